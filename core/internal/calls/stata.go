package calls

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"rkdlab/core"
	"rkdlab/core/internal/sample"
)

var (
	stataName     = regexp.MustCompile(`^\pL[\pL\d_]{0,31}$`)
	stataReserved = regexp.MustCompile(`^(byte|double|float|if|in|int|long|str\d+|strL|using|with)$`)
)

// Stata's arithmetic gives a missing value for all that is not finite.
var stataDialect = dialect{
	canName: func(name string) bool { return stataName.MatchString(name) && !stataReserved.MatchString(name) },
	// Stata expands macros inside quotes.
	canQuote: func(text string) bool {
		return !strings.ContainsAny(text, "\"`$\\") && !strings.ContainsFunc(text, unicode.IsControl)
	},
	quote:  func(text string) string { return `"` + text + `"` },
	refer:  func(name string) string { return name },
	define: "generate double $1 = $2",
	day:    func(iso string) string { return `daily("` + iso + `", "YMD")` },
	forms: map[string]string{
		"log/1": "ln($1)", "exp/1": "exp($1)", "sqrt/1": "sqrt($1)", "abs/1": "abs($1)", "asinh/1": "asinh($1)", "floor/1": "floor($1)",
		"log1p/1": "ln1p($1)", "log10/1": "log10($1)", "log2/1": "(ln($1) / ln(2))",
		"ceiling/1": "ceil($1)", "trunc/1": "int($1)", "sign/1": "sign($1)", "ifelse/4": "cond($1, $2, cond($3, $4, .))", "none/0": ".",
		// Stata rounds halves up, and its min and max pass over missing values.
		"round/1": "cond(mod($1, 1) == 0.5, 2 * round(($1) / 2), round($1))",
		"min/1":   "cond(missing($1), ., min($1))", "max/1": "cond(missing($1), ., max($1))",
		"whole mean": "egen double $1 = mean($2)", "whole sd": "egen double $1 = sd($2)", "whole scale": "egen double $1 = std($2)",
		"finite/1": "$1", "power/2": "cond(missing($1, $2), ., $1 ^ $2)",
		"missing/1": "missing($1)", "present/1": "!missing($1)", "indicator/2": "cond($1, 1, cond($2, 0, .))",
		"number/1": "real($1)", "days/1": `daily($1, "YMD")`, "float/1": "float($1)",
	},
}

// stataDecimal replaces each float in $1 by the decimal that gives it, if one has $2 digits after the first.
const stataDecimal = `quietly replace $1 = real(strofreal($1, "%20.$2e")) if float(real(strofreal($1, "%20.$2e"))) == $1 & $1 != floor($1)`

func stataCall(r *core.Result) string {
	s := newScript(stataDialect, r)
	q := s.request()
	keep := append([]string{"!missing(" + strings.Join(s.required, ", ") + ")"}, q.conditions...)
	lines := slices.Concat([]string{"preserve"}, s.stataInputs(), s.definitions, []string{
		"keep if " + strings.Join(keep, " & "),
		fmt.Sprintf("assert _N == %d", r.Sample.Used),
	})
	covariates, making := stataCovariates(q)
	lines = append(lines, making...)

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
	if q.cluster != nil {
		lines = append(lines, "egen long rkd_cluster = group("+strings.Join(q.cluster, " ")+")")
		add("vce", "cluster rkd_cluster")
	}
	add("weights", q.weights)
	opening := s.comments("*", "Written for rdrobust 11, which needs Stata 16, and not run by RKD Lab.",
		"The file is in memory, with these names. Import a text file with asdouble, and true and false as 1 and 0.")
	return strings.Join(slices.Concat(opening, lines, []string{command + " all", "restore"}), "\n")
}

// stataInputs gives each column the values that we read.
func (s *script) stataInputs() []string {
	var numbers, lines []string
	for _, in := range s.inputs {
		switch {
		case sample.HoldsText(in.Kind):
			lines = append(lines, fill("quietly replace $1 = ustrtrim($1)", in.name))
			for _, text := range in.Missing {
				if text != "" {
					// The spellings of a missing cell hold no macro, so all can be quoted.
					lines = append(lines, fill(`quietly replace $1 = "" if $1 == $2`, in.name, s.quote(text)))
				}
			}
		case in.Kind == sample.KindFloat && in.isCounted:
			lines = append(lines, "recast double "+in.name)
			for _, digits := range []string{"5", "6", "7"} {
				lines = append(lines, fill(stataDecimal, in.name, digits))
			}
		case in.isNumber:
			numbers = append(numbers, in.name)
		}
	}
	if numbers == nil {
		return lines
	}
	return append([]string{"quietly destring " + strings.Join(numbers, " ") + ", replace force"}, lines...)
}

// stataCovariates returns scaled numbers and indicators, with the lines that make them.
func stataCovariates(q request) (covariates, lines []string) {
	for i, variable := range q.numbers {
		name := fmt.Sprintf("rkd_z%d", i+1)
		lines = append(lines, fmt.Sprintf("egen double %s = std(%s)", name, variable))
		covariates = append(covariates, name)
	}
	for i, c := range q.categories {
		group := fmt.Sprintf("rkd_group%d", i+1)
		prefix := fmt.Sprintf("rkd_is%d_", i+1)
		if c.base == "" {
			c.base = group + " == 1"
		}
		lines = append(lines,
			fmt.Sprintf("egen long %s = group(%s)", group, strings.Join(c.parts, " ")),
			fmt.Sprintf("quietly tabulate %s if !(%s), generate(%s)", group, c.base, prefix),
			fmt.Sprintf("quietly mvencode %s*, mv(0) override", prefix))
		covariates = append(covariates, prefix+"*")
	}
	return covariates, lines
}
