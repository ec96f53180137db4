package fit

import (
	"fmt"

	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Point is an effect at one point of its grid.
type Point struct {
	At float64
	// Value is the effect, and Baseline the functional's own value at the kink.
	Value, Baseline influence.Value
	// Rivals are the effect's other values, when the point may lie on either side of a step.
	Rivals []influence.Value
	local.Span
	H float64
	// Reason says why the point is withheld, and is otherwise empty.
	Reason string
	// Noise is the standard error that rounding alone could give.
	Noise float64
}

// Reasons for withholding a point.
const (
	NoScatter = "The outcome does not vary around the fit here, so there is no standard error."
	OneSided  = "Every row in the window falls on one side of this point."
	NotFinite = "The transformed outcome is not finite, or does not vary around the fit."
)

// Deciles is the default grid, and the one over which bandwidths are chosen.
var Deciles = []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}

// Percentiles is the grid 0.01 … 0.99 of integrals over quantiles.
var Percentiles = func() (grid []float64) {
	for i := 1; i < 100; i++ {
		grid = append(grid, float64(i)/100)
	}
	return grid
}()

// Point returns an empty point on this window.
func (l *Local) Point(at float64) Point { return Point{At: at, Span: l.Span, H: l.H} }

// RefuseLorenz says why the Lorenz curve is not defined, if so, given the
// outcome's least value and its mean at the kink.
func (m *Model) RefuseLorenz(least, mu float64) (reason string) {
	name := words.Quote(m.Outcome)
	switch {
	case least < 0:
		reason = fmt.Sprintf("A Lorenz curve needs outcomes of zero or more, and %s has negative values near the kink.", name)
	case !(mu > 0):
		reason = fmt.Sprintf("A Lorenz curve needs a positive mean, and the fitted mean of %s at the kink is not.", name)
	default:
		return ""
	}
	m.Warnings.Add(notice.NegativeOutcome, "%s This effect is withheld; the quantile, sd and iqr effects describe the spread without that need.", reason)
	return reason
}

// Gini returns the effect on the Gini coefficient, 1 − 2∫L, from the Lorenz effect at the Percentiles.
func Gini(lorenz []Point) Point {
	gini := lorenz[0]
	gini.Value, gini.Baseline = influence.Known(0), influence.Known(0.99) // the trapezoid's end at L(1) = 1 takes 0.01
	for _, p := range lorenz {
		gini.Value, gini.Baseline = gini.Value.Plus(-0.02, p.Value), gini.Baseline.Plus(-0.02, p.Baseline)
	}
	return gini
}

// SD turns the effect on the variance into that on the standard deviation.
func SD(variance Point) Point {
	sd := variance
	if !(variance.Baseline.Estimate > 0) && sd.Reason == "" {
		sd.Reason = "The fitted variance at the kink is not positive."
	}
	sd.Baseline = variance.Baseline.Sqrt()
	sd.Value = variance.Value.Over(sd.Baseline.Times(influence.Known(2)))
	return sd
}

// IQR returns the effect at the upper quartile less that at the lower.
func IQR(lower, upper Point) Point {
	iqr := upper
	if lower.H > upper.H {
		iqr.Span, iqr.H = lower.Span, lower.H
	}
	if iqr.Reason == "" {
		iqr.Reason = lower.Reason
	}
	iqr.Value, iqr.Baseline = upper.Value.Plus(-1, lower.Value), upper.Baseline.Plus(-1, lower.Baseline)
	return iqr
}
