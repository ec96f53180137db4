// Package calls writes what repeats an estimate in another program: the rkd command, and rdrobust in R and Stata.
package calls

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Call is code that asks another package for a Result's numbers.
type Call struct {
	// Language is "R" or "Stata".
	Language string `json:"language"`
	Code     string `json:"code"`
}

// Rdrobust returns the calls behind a bias-corrected result, and none for any other.
func Rdrobust(r *core.Result) []Call {
	if !slices.ContainsFunc(r.Effects, hasCorrection) {
		return nil
	}
	return []Call{{"R", rCall(r)}, {"Stata", stataCall(r)}}
}

func hasCorrection(e core.Effect) bool {
	return slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Corrected != nil })
}

const callsCaveat = "Written for rdrobust 4.0.0, and not run by RKD Lab."

// A dialect says how a language spells what a script needs.
type dialect struct {
	// canName and canQuote report whether it can hold a column's name, and a text.
	canName, canQuote func(string) bool
	refer, quote      func(string) string
	// function picks its own name for a function.
	function func(formula.Spellings) string
}

// A script turns a Result's columns and conditions into a language's variables.
type script struct {
	dialect
	result *core.Result
	// header has the columns that the estimate read, and no rows.
	header table.Table
	// used are the variables that every row must have, and wanted asks the user to make those that the data lack.
	used, wanted []string
}

func newScript(d dialect, r *core.Result) *script {
	s := &script{dialect: d, result: r}
	for _, name := range r.Sample.Columns {
		s.header.Columns = append(s.header.Columns, table.Column{Name: name})
	}
	return s
}

// variable returns the code for a setting that names a column. Whatever is not a column that
// the language can name, such as a formula, is never translated: the user is asked to make it.
func (s *script) variable(name string) string {
	if slices.Contains(s.result.Sample.Columns, name) && s.canName(name) {
		return s.use(name)
	}
	return s.standIn("the values of " + commented(name))
}

func (s *script) standIn(meaning string) string {
	name := "rkd_" + strconv.Itoa(len(s.wanted)+1)
	s.wanted = append(s.wanted, fmt.Sprintf("First make a variable %s that holds %s.", name, meaning))
	return s.use(name)
}

func (s *script) use(name string) string {
	if !slices.Contains(s.used, name) {
		s.used = append(s.used, name)
	}
	return s.refer(name)
}

// commented quotes text so that nothing in it ends a comment, opens another, or expands as a Stata macro.
func commented(text string) string {
	return strings.NewReplacer("/*", `/\x2a`, "//", `/\x2f`, "`", `\x60`, "$", `\x24`).Replace(strconv.Quote(text))
}

// A request is what both languages pass to rdrobust, as code.
type request struct {
	outcome, running, treatment, cluster, weights string
	numbers, categories                           []string
	conditions                                    []string
	// options are named alike in both.
	options [][2]string
}

func (s *script) request() (q request) {
	spec := s.result.Spec
	q.outcome = s.variable(spec.Outcome)
	q.running = s.variable(spec.Running)
	if spec.Fuzzy() {
		q.treatment = s.variable(spec.Treatment)
	} else if spec.Treatment != "" {
		s.variable(spec.Treatment) // rows that lack it are dropped
	}
	for _, c := range s.result.Sample.Covariates {
		if c.Categories == 0 {
			q.numbers = append(q.numbers, s.variable(c.Name))
		} else {
			q.categories = append(q.categories, s.variable(c.Name))
		}
	}
	if spec.Cluster != "" {
		q.cluster = s.variable(spec.Cluster)
	}
	for _, text := range spec.Where {
		q.conditions = append(q.conditions, s.condition(text))
	}
	if spec.Weights != "" {
		q.weights = s.variable(spec.Weights)
		q.conditions = append(q.conditions, q.weights+" > 0")
	}
	if spec.Donut > 0 {
		q.conditions = append(q.conditions, outsideDonut(q.running, *spec.Kink, spec.Donut))
	}
	q.options = rdrobustOptions(spec)
	return q
}

// outsideDonut compares with the two edges, since a subtraction's rounding would decide the rows that are on them.
func outsideDonut(running string, kink, donut float64) string {
	return fmt.Sprintf("(%[1]s <= %[2]s | %[1]s >= %[3]s)", running, rounded(kink-donut), rounded(kink+donut))
}

// rounded spells the result of arithmetic on a user's numbers, without its rounding error.
func rounded(v float64) string { return strconv.FormatFloat(v, 'g', 14, 64) }

func rdrobustOptions(s core.Spec) [][2]string {
	options := [][2]string{{"c", words.Exact(*s.Kink)}, {"deriv", "1"}, {"p", strconv.Itoa(s.Order)}}
	if !s.Fuzzy() {
		options = append(options, [2]string{"scalepar", rounded(1 / (*s.SlopeRight - *s.SlopeLeft))})
	}
	if s.Bandwidth > 0 {
		options = append(options, [2]string{"h", words.Exact(s.Bandwidth)}, [2]string{"b", words.Exact(s.Bandwidth)})
	}
	return append(options, [2]string{"level", rounded(100 * s.Level)})
}

// comments returns the lines that open a script.
func (s *script) comments(mark, data string) (lines []string) {
	for _, line := range append([]string{callsCaveat, data}, s.wanted...) {
		lines = append(lines, mark+" "+line)
	}
	return lines
}
