// Package calls writes what repeats an estimate in another program: the rkd command, and rdrobust in R and Stata.
package calls

import (
	"fmt"
	"slices"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/words"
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

// A request is what both languages pass to rdrobust. Its parts are variables, and its conditions code.
type request struct {
	outcome, running, treatment, weights string
	cluster, numbers                     []string
	categories                           []category
	conditions                           []string
	// options holds the names and values of the arguments that R and Stata name alike.
	options [][2]string
}

// A category is the combinations of its parts. base is a condition, or empty if the Result does not give it.
type category struct {
	parts []string
	base  string
}

func (s *script) request() (q request) {
	spec := s.result.Spec
	q.outcome = s.variable(spec.Outcome)
	q.running = s.running()
	if spec.Fuzzy() {
		q.treatment = s.variable(spec.Treatment)
	} else if spec.Treatment != "" {
		s.variable(spec.Treatment) // rows that lack it are dropped
	}
	for _, c := range s.result.Sample.Covariates {
		s.addCovariate(&q, c)
	}
	if spec.Cluster != "" {
		q.cluster, _ = s.parts(spec.Cluster)
	}
	for _, text := range spec.Where {
		q.conditions = append(q.conditions, s.condition(text))
	}
	if spec.Weights != "" {
		q.weights = s.variable(spec.Weights)
		q.conditions = append(q.conditions, q.weights+" > 0")
	}
	steps := float64(max(1, s.facts.Grid))
	if spec.Donut > 0 {
		q.conditions = append(q.conditions, outsideDonut(q.running, steps**spec.Kink, steps*spec.Donut))
	}
	q.options = rdrobustOptions(spec, steps)
	return q
}

// running counts a running variable on a grid in whole steps, since rdrobust compares distances exactly.
func (s *script) running() string {
	x := s.variable(s.result.Spec.Running)
	if s.facts.Grid == 0 {
		return x
	}
	s.note(fmt.Sprintf("The running variable and the bandwidths are in steps of 1/%d, so that rounding breaks no ties.", s.facts.Grid))
	return s.require(s.define(fmt.Sprintf("round(%d * %s)", s.facts.Grid, x)))
}

// addCovariate adds a covariate to the request. One with a single value is left out, though rows that lack it are still dropped.
func (s *script) addCovariate(q *request, c core.Covariate) {
	varies := !slices.Contains(s.facts.Constant, c.Name)
	base := s.facts.Bases[c.Name]
	if c.Categories == 0 && base == nil {
		variable := s.variable(c.Name)
		if varies {
			q.numbers = append(q.numbers, variable)
		}
		return
	}
	parts, isText := s.parts(c.Name)
	if varies {
		q.categories = append(q.categories, category{parts, s.isBase(parts, isText, base)})
	}
}

// outsideDonut compares with the two edges, since a subtraction's rounding would decide the rows that are on them.
func outsideDonut(running string, kink, donut float64) string {
	return fmt.Sprintf("(%[1]s <= %[2]s | %[1]s >= %[3]s)", running, rounded(kink-donut), rounded(kink+donut))
}

// rounded spells the result of arithmetic on a user's numbers, without its rounding error.
func rounded(v float64) string { return strconv.FormatFloat(v, 'g', 14, 64) }

// rdrobustOptions spells the settings for a running variable that has been multiplied by steps.
func rdrobustOptions(s core.Spec, steps float64) [][2]string {
	inSteps := func(v float64) string {
		if steps == 1 {
			return words.Exact(v)
		}
		return rounded(steps * v)
	}
	options := [][2]string{{"c", inSteps(*s.Kink)}, {"deriv", "1"}, {"p", strconv.Itoa(s.Order)}}
	if !s.Fuzzy() {
		options = append(options, [2]string{"scalepar", rounded(steps / (*s.SlopeRight - *s.SlopeLeft))})
	}
	if s.Bandwidth > 0 {
		options = append(options, [2]string{"h", inSteps(s.Bandwidth)}, [2]string{"b", inSteps(s.Bandwidth)})
	}
	return append(options, [2]string{"level", rounded(100 * s.Level)})
}
