package effect

import (
	"cmp"

	"rkdlab/core/internal/fit"
)

var iqr = &Effect{
	Name: "iqr",
	Words: Words{
		Title: "Interquartile range", Feature: "the interquartile range of {y}", YLabel: "Change in the IQR of {y}",
		InUnits: true, OnHeaps: spreadOut,
	},
	Formula: iqrFormula,
}

// iqrFormula returns the effect at the upper quartile less that at the lower.
func iqrFormula(f Fits, _ []float64) ([]fit.Point, error) {
	quartiles, err := quantileFormula(f, []float64{0.25, 0.75})
	if err != nil {
		return nil, err
	}
	lower, upper := quartiles[0], quartiles[1]
	point := upper
	if lower.H > upper.H {
		point = lower
	}
	point.Reason = cmp.Or(upper.Reason, lower.Reason)
	point.Value = upper.Value.Plus(-1, lower.Value)
	point.Baseline = upper.Baseline.Plus(-1, lower.Baseline)
	return []fit.Point{point}, nil
}
