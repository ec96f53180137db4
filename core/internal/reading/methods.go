package reading

import (
	"cmp"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/method/honest"
	"rkdlab/core/internal/notice"
)

// MethodView is the mean effect under one method, in the units of the Answer.
type MethodView struct {
	// Method is its key.
	Method string `json:"method"`
	Title  string `json:"title"`
	// Estimate reads "+1.1", and is empty if the method gives none.
	Estimate string `json:"estimate"`
	// Interval reads "1.0 to 1.2", and is empty if the method gives none. It is the Anderson–Rubin set where the method has one.
	Interval string `json:"interval"`
	// Assumption is at most ten plain words. They follow the units, if the result has no Answer to give those.
	Assumption string `json:"assumption"`
	// Caveat says why there is no estimate, or gives the critical warning that it carries.
	Caveat string `json:"caveat,omitempty"`
}

// DescribeMethods puts each method's mean effect into a result's words.
func DescribeMethods(r *core.Result, d *diagnose.Dependence) []MethodView {
	h := newHeadline(r)
	n := NamesOf(r)
	mean := answered(r)
	// No method has fewer decimals than the Answer, so that their figures compare.
	decimals := 0
	if mean != nil {
		decimals = h.decimals(shownEnds(mean.Points[0].Band, mean.AndersonRubin))
	}
	views := []MethodView{}
	for _, row := range d.Methods {
		m := analysis.FindMethod(row.Method)
		v := MethodView{Method: row.Method, Title: m.Title, Assumption: m.Assumption, Caveat: methodCaveat(row, n)}
		if m == honest.Method {
			v.Assumption = "The" + strings.TrimPrefix(boundInWords(r.Spec), "the")
		}
		v.Estimate, v.Interval = spellMethod(h, row, decimals)
		if mean == nil && v.Interval != "" { // no Answer gives the units
			v.Assumption = "In " + cmp.Or(h.unit.Unit, "the outcome's units") + " " + h.per + ". " + v.Assumption
		}
		views = append(views, v)
	}
	return views
}

// spellMethod gives a method's figure and range as its own Answer would, or "" for what it lacks.
func spellMethod(h headline, row diagnose.MethodInterval, decimals int) (figure, span string) {
	set := row.AndersonRubin
	if row.Interval == nil && set == nil {
		return "", ""
	}
	ends := shownEnds(row.Interval, set)
	if row.Estimate != nil {
		figure, _ = h.spell(*row.Estimate, ends, decimals)
	}
	_, between := h.spell(0, ends, decimals)
	return figure, spellSet(set, between)
}

func methodCaveat(row diagnose.MethodInterval, n Names) (caveat string) {
	switch {
	case row.Why != nil && row.Why.Code == notice.WeakFirstStage:
		caveat = "The policy bends too little to trust a figure."
	case row.Why != nil:
		caveat = n.Cause(*row.Why)
	case isUnbounded(row.AndersonRubin):
		caveat = "It puts no limit on the effect: the policy's own bend could be mere curvature."
	}
	if row.Alarm != nil {
		caveat = Sentences(caveat, n.Cause(*row.Alarm))
	}
	return caveat
}
