package calls

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
)

var (
	stataName     = regexp.MustCompile(`^\pL[\pL\d_]{0,31}$`)
	stataReserved = regexp.MustCompile(`^(byte|double|float|if|in|int|long|str\d+|strL|using|with)$`)
)

var stataDialect = dialect{
	canName: func(name string) bool { return stataName.MatchString(name) && !stataReserved.MatchString(name) },
	// Stata expands macros inside quotes.
	canQuote: func(text string) bool {
		return !strings.ContainsAny(text, "\"`$\\") && !strings.ContainsFunc(text, unicode.IsControl)
	},
	quote:    func(text string) string { return `"` + text + `"` },
	refer:    func(name string) string { return name },
	function: func(f formula.Spellings) string { return f.Stata },
}

func stataCall(r *core.Result) string {
	s := newScript(stataDialect, r)
	q := s.request()
	lines := s.comments("*", "The file is in memory, with these names and its numbers as doubles.")
	// A missing value is larger than any number, and so would pass a condition.
	complete := "!missing(" + strings.Join(s.used, ", ") + ")"
	lines = append(lines, "preserve", "keep if "+strings.Join(append([]string{complete}, q.conditions...), " & "))

	covariates := slices.Clone(q.numbers)
	for i, variable := range q.categories {
		prefix := fmt.Sprintf("rkd_is%d_", i+1)
		lines = append(lines, fmt.Sprintf("quietly tabulate %s, generate(%s)", variable, prefix), "drop "+prefix+"1")
		covariates = append(covariates, prefix+"*")
	}
	command := fmt.Sprintf("rdrobust %s %s,", q.outcome, q.running)
	add := func(name, value string) {
		if value != "" {
			command += " " + name + "(" + value + ")"
		}
	}
	for _, option := range q.options {
		add(option[0], option[1])
	}
	add("kernel", r.Spec.Kernel)
	add("fuzzy", q.treatment)
	add("covs", strings.Join(covariates, " "))
	if q.cluster != "" {
		lines = append(lines, "egen long rkd_cluster = group("+q.cluster+")")
		add("vce", "cluster rkd_cluster")
	}
	add("weights", q.weights)
	return strings.Join(append(lines, command, "restore"), "\n")
}
