package fit

import (
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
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
	// Reason says why the point is withheld, and is otherwise nil.
	Reason *message.Message
	// Noise is the standard error that rounding alone could give.
	Noise float64
	// Threshold is present on the effect on an indicator.
	Threshold *Threshold
	// Bound is present when the bands allow for bias.
	Bound *Bound
	// Uncorrected is present when Value has been corrected for bias.
	Uncorrected *Uncorrected
}

// Threshold is the indicator 1{Y − Trend·x ≤ At}.
type Threshold struct{ At, Trend float64 }

// Bound is a limit on the curve, and the bias that it allows.
type Bound struct {
	// Curvature is in the units of the curve that is fitted. A difference of two has NaN.
	Curvature float64
	// TreatmentCurvature is the limit on the treatment's curve, in a fuzzy design.
	TreatmentCurvature float64
	// Bias is in the effect's units. In a fuzzy design it follows from Outcome and Treatment, the biases of their kinks.
	Bias, Outcome, Treatment float64
	// Unscaled is Bias at a curvatureScale of 1.
	Unscaled float64
	// Measured holds the rows on which a curvature was measured, and is empty if none was.
	Measured local.Span
}

// Uncorrected is an estimate before its bias, estimated at BiasBandwidth, is removed.
type Uncorrected struct{ Estimate, SE, BiasBandwidth float64 }

// Bias returns the most bias that the point's bands allow for.
func (p Point) Bias() float64 {
	if p.Bound == nil {
		return 0
	}
	return p.Bound.Bias
}

// Reasons for withholding a point.
var (
	NoScatter = notice.Reason(notice.NoScatter, "The outcome does not vary around the fit here, so there is no standard error.", "")
	OneSided  = notice.Reason(notice.OneSided, "Every row in the window falls on one side of this point.", "")
	Overflow  = notice.Reason(notice.NotFinite, "The standard error overflows.", "Rescale the outcome or the running variable.")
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
