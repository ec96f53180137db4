package effect

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
)

var sd = &Effect{
	Name:    "sd",
	Words:   Words{Title: "Standard deviation", Feature: "the standard deviation of {y}", YLabel: "Change in the sd of {y}", InUnits: true},
	Formula: sdFormula,
}

// sdFormula returns kink(Z)/(2√level(Z)), where Z is the squared residual of the mean.
func sdFormula(f Fits, _ []float64) ([]fit.Point, error) {
	l := f.Main().Plain()
	y := f.Model().Sample.Y
	variance, err := f.Wald(l, func(l *fit.Local) local.Outcome { return l.Fit(l.Column(y)).Squared() })
	if err != nil {
		return nil, err
	}
	variance.Describe(fit.Shape{Kind: fit.Variance})
	point := variance
	point.Baseline = variance.Baseline.Sqrt()
	point.Value = variance.Value.Over(point.Baseline.Times(influence.Known(2)))
	if l.Fit(l.Column(y)).Exact() {
		point.Reason = fit.NoScatter
	} else if point.Reason == nil && !(variance.Baseline.Estimate > 0) {
		point.Reason = notice.Reason(notice.NotPositive, "The fitted variance at the kink is not positive.", "")
	}
	return []fit.Point{point}, nil
}
