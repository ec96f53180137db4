package reading

import (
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
	// Interval reads "1.0 to 1.2", and is empty if the method gives none.
	Interval string `json:"interval"`
	// Assumption is at most ten plain words.
	Assumption string `json:"assumption"`
	// Caveat says why there is no estimate, or gives the critical warning that it carries.
	Caveat string `json:"caveat,omitempty"`
}

// DescribeMethods puts each method's mean effect into a result's words.
func DescribeMethods(r *core.Result, d *diagnose.Dependence) []MethodView {
	h := newHeadline(r)
	n := NamesOf(r)
	decimals := ownDecimals(r, d, h)
	views := []MethodView{}
	for _, row := range d.Methods {
		m := analysis.FindMethod(row.Method)
		v := MethodView{Method: row.Method, Title: m.Title, Assumption: m.Assumption}
		if m == honest.Method {
			v.Assumption = "The" + strings.TrimPrefix(boundInWords(r.Spec), "the")
		}
		if row.Estimate != nil && row.Interval != nil {
			v.Estimate, v.Interval = h.spell(*row.Estimate, shownEnds(r, row), decimals)
		}
		if row.Why != nil {
			v.Caveat = n.Cause(*row.Why)
		}
		if row.Why != nil && row.Why.Code == notice.WeakFirstStage {
			v.Caveat = "The policy bends too little for an ordinary interval."
		}
		if row.Alarm != nil {
			v.Caveat = Sentences(v.Caveat, n.Cause(*row.Alarm))
		}
		views = append(views, v)
	}
	return views
}

// shownEnds returns a row's interval. That of the result's own method is the Answer's.
func shownEnds(r *core.Result, row diagnose.MethodInterval) [2]float64 {
	set := MainEffect(r).AndersonRubin
	if row.Method == r.Spec.Method && set != nil && set.Shape == "between" {
		return *set.Bounds
	}
	return *row.Interval
}

// ownDecimals returns the decimals of the result's own method. No other has fewer, so that their figures compare.
func ownDecimals(r *core.Result, d *diagnose.Dependence, h headline) int {
	for _, row := range d.Methods {
		if row.Method == r.Spec.Method && row.Interval != nil {
			ends := shownEnds(r, row)
			return decimalsFor(ends[0]*h.factor, ends[1]*h.factor)
		}
	}
	return 0
}
