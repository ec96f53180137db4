package effect

import "rkdlab/core/internal/fit"

var mean = &Effect{
	Name: "mean", Usual: true, Linear: true, Average: true,
	Words: Words{Title: "Mean", Feature: "the mean of {y}", YLabel: "Change in mean {y}"},
	Formula: func(f Fits, _ []float64) ([]fit.Point, error) {
		l := f.Main()
		point, err := f.Wald(l, l.Column(f.Model().Sample.Y))
		return []fit.Point{point}, err
	},
}
