package report

import (
	"regexp"
	"slices"
	"strings"

	"rkdlab/core"
)

// RefusalView is an error's message as a form shows it.
type RefusalView struct {
	// Settings holds the keys of the fields to correct, if it concerns any.
	Settings []string `json:"settings,omitempty"`
	// Message calls them by their labels.
	Message string `json:"message"`
}

// openings lists the messages that concern a setting and do not open with its key.
var openings = []struct{ text, key string }{
	{"the kink at ", "kink"},
	{"the outcome ", "outcome"},
	{"the treatment ", "treatment"},
	{"the bandwidth ", "bandwidth"},
	{"at the bandwidth ", "bandwidth"},
	{"within the bandwidth ", "bandwidth"},
	{"the cct method ", "method"},
	{"the honest method ", "method"},
	{"the paper method ", "method"},
	{"no rows are left after where ", "where"},
	{"no rows are left outside the donut", "donut"},
}

var (
	columnOpening = regexp.MustCompile(`^column \d+: `)
	slopesOpening = regexp.MustCompile(`^(give both of the policy's slopes, )?slopeLeft and slopeRight`)
	keyOpening    = regexp.MustCompile(`^([a-zA-Z]+)[: ]`)
)

// DescribeRefusal finds the settings that an error's message concerns. It reads only the opening,
// where a message names its setting, so the user's own text is never taken for a key.
func DescribeRefusal(message string) RefusalView {
	if column := columnOpening.FindString(message); column != "" {
		return RefusalView{Message: column + DescribeRefusal(message[len(column):]).Message}
	}
	if slopesOpening.MatchString(message) {
		labels := fieldLabel("slopeLeft") + " and " + fieldLabel("slopeRight")
		return RefusalView{[]string{"slopeLeft", "slopeRight"}, slopesOpening.ReplaceAllString(message, "${1}"+labels)}
	}
	for _, opening := range openings {
		if strings.HasPrefix(message, opening.text) {
			return RefusalView{[]string{opening.key}, message}
		}
	}
	match := keyOpening.FindStringSubmatch(message)
	if match == nil {
		return RefusalView{Message: message}
	}
	key, rest := match[1], message[len(match[1]):]
	switch key {
	case "by":
		return RefusalView{Message: "Split by" + rest}
	case "covariate":
		key = "covariates"
	}
	if label := fieldLabel(key); label != "" {
		return RefusalView{[]string{key}, label + rest}
	}
	return RefusalView{Message: message}
}

// fieldLabel is empty for a word that is no key.
func fieldLabel(key string) string {
	settings := core.Settings()
	i := slices.IndexFunc(settings, func(s core.Setting) bool { return s.Key == key })
	if i < 0 {
		return ""
	}
	return strings.TrimSuffix(settings[i].Field.Label, " (optional)")
}
