package effect

import "rkdlab/core/internal/fit"

// Mean is the effect that chooses the main window.
var Mean = &Effect{
	Name: "mean", Usual: true, Linear: true, Average: true, Located: true,
	Words: Words{Title: "Mean", Feature: "the mean of {y}", YLabel: "Change in mean {y}", InUnits: true},
	Formula: func(f Fits, _ []float64) ([]fit.Point, error) {
		point, err := f.Wald(f.Main(), fit.Column(f.Model().Sample.Y))
		point.Describe(fit.Shape{Kind: fit.Average})
		return []fit.Point{point}, err
	},
}
