package calls

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
)

var (
	rName     = regexp.MustCompile(`^[A-Za-z][\w.]*$`)
	rReserved = regexp.MustCompile(`^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\w+_)$`)
)

// R reads every escape that strconv.Quote writes, so it can hold any name or text.
var rDialect = dialect{
	canName:  func(string) bool { return true },
	canQuote: func(string) bool { return true },
	quote:    strconv.Quote,
	function: func(f formula.Spellings) string { return f.R },
	refer: func(name string) string {
		if rName.MatchString(name) && !rReserved.MatchString(name) {
			return "d$" + name
		}
		return "d[[" + strconv.Quote(name) + "]]"
	},
}

func rCall(r *core.Result) string {
	s := newScript(rDialect, r)
	q := s.request()
	var names []string
	for _, name := range s.used {
		names = append(names, s.quote(name))
	}
	lines := s.comments("#", "The file is in the data frame data, with these names and NA for what is missing.")
	lines = append(lines, "library(rdrobust)", fmt.Sprintf("d <- na.omit(data[c(%s)])", strings.Join(names, ", ")))
	if len(q.conditions) > 0 {
		lines = append(lines, fmt.Sprintf("d <- d[%s, ]", strings.Join(q.conditions, " & ")))
	}

	covariates := slices.Clone(q.numbers)
	for _, variable := range q.categories {
		covariates = append(covariates, fmt.Sprintf("outer(%[1]s, sort(unique(%[1]s))[-1], \"==\") + 0", variable))
	}
	arguments := []string{q.outcome, q.running}
	add := func(name, value string) {
		if value != "" {
			arguments = append(arguments, name+" = "+value)
		}
	}
	for _, option := range q.options {
		add(option[0], option[1])
	}
	add("kernel", s.quote(r.Spec.Kernel))
	add("fuzzy", q.treatment)
	if len(covariates) > 0 {
		add("covs", "cbind("+strings.Join(covariates, ", ")+")")
	}
	add("cluster", q.cluster)
	add("weights", q.weights)
	return strings.Join(append(lines, "summary(rdrobust("+strings.Join(arguments, ", ")+"))"), "\n")
}
