package reading

import (
	"slices"
	"strings"
	"unicode"

	"rkdlab/core"
	"rkdlab/core/internal/words"
)

const maxStem = 80

// Stem makes a file's name, without its ending, that every system takes.
func Stem(parts ...string) string {
	isBreak := func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) }
	text := strings.ToLower(strings.Join(parts, " "))
	runes := []rune(strings.Join(strings.FieldsFunc(text, isBreak), "-"))
	for len(string(runes)) > maxStem {
		runes = runes[:min(len(runes)-1, maxStem)]
	}
	return strings.Trim(string(runes), "-")
}

// KinkStem is the part of a file's name that gives the kink.
func KinkStem(s core.Spec) string {
	return "at " + s.Running + " " + strings.Replace(words.Exact(*s.Kink), "-", "minus ", 1)
}

// ComparisonStem is the [Stem] of a comparison's files.
func ComparisonStem(c *core.Comparison) string {
	parts := []string{listed(Distinct(c, func(r *core.Result) string { return r.Spec.Outcome }))}
	kinks := Distinct(c, func(r *core.Result) string { return KinkStem(r.Spec) })
	if len(kinks) == 1 {
		parts = append(parts, kinks[0])
	}
	var splits []string
	for _, setting := range core.Settings() {
		varied := func(column core.StudyColumn) bool {
			_, given := column.Spec[setting.Key]
			return given
		}
		if setting.Key != "outcome" && !setting.Wording && slices.ContainsFunc(c.Study.Columns, varied) {
			splits = append(splits, setting.Flag)
		}
	}
	for _, each := range c.Study.Each {
		if each.Key != "outcome" {
			splits = AppendNew(splits, SettingOf(each.Key).Flag)
		}
	}
	if c.Study.By != "" {
		splits = append(splits, c.Study.By)
	}
	if splits != nil {
		parts = append(parts, "by", words.List(splits, "and"))
	}
	return Stem(parts...)
}
