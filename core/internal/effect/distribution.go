package effect

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
)

var distribution = &Effect{
	Name: "distribution", Usual: true, Linear: true,
	Words: Words{
		Title: "Distribution", Feature: "the distribution of {y}", YLabel: "Change in P({y} ≤ y)",
		Point: "y", Row: "Outcome ≤", AtValues: true, XLabel: "y, a value of {y}",
		At: "the share with {y} at or below {at} by {size}", Share: true,
		About: "The distribution gives the share of rows with an outcome at or below each value. " +
			"A negative effect means that the treatment lifts some of them above that value.",
		Note: "Distribution effects are on the probability of an outcome at or below each value.",
		Rise: "That is a shift toward lower values.", Fall: "That is a shift toward higher values.",
	},
	Grid:    quantiles,
	Formula: distributionFormula,
}

// distributionFormula returns the effect on P(Y ≤ y) at the spec's thresholds, or else at the quantiles taus at the kink.
func distributionFormula(f Fits, taus []float64) (_ []fit.Point, err error) {
	m := f.Model()
	reason := m.WarnOfThresholds("The distribution effect is at observed values, and points that split the rows alike are merged.")
	grid := m.Spec.Thresholds
	fitted := len(grid) == 0
	if fitted {
		if grid, err = f.Intercepts(taus); err != nil {
			return nil, err
		}
	}
	l, trend, err := f.ThresholdWindow()
	if err != nil {
		return nil, err
	}
	atMost := func(w *local.Window, y float64) local.Outcome { return m.AtMost(w, y, trend) }
	points, err := f.Means(l, atMost, m.Thresholds(grid, fitted))
	for i := range points {
		points[i].Threshold = &fit.Threshold{At: points[i].At, Trend: trend}
		shape := fit.Shape{Threshold: points[i].Threshold}
		if len(m.Heaps) > 0 {
			shape = shareBelow(points[i].At, 1)
		}
		points[i].Describe(shape)
	}
	return withhold(explain(points, fit.OneSided), reason), err
}
