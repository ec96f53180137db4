package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/local"
)

// The values of the setting errors. HC3 divides each residual by 1 − leverage, and HC1 takes it raw.
const (
	HC3 = "hc3"
	HC1 = "hc1"
)

// setErrors gives a new design the spec's kind of standard error.
//
// HC1 multiplies Σ by n/(n − k), or with clusters by (n − 1)/(n − k) beside the usual G/(G − 1). Each ψ takes the root of that.
func (m *Model) setErrors(d *local.Design) {
	if m.Spec.Errors != HC1 {
		return
	}
	n := float64(d.AllRows())
	free := max(n-float64(d.Terms()), 1)
	if m.Sample.Groups != nil {
		n--
	}
	floats.ScaleTo(d.Inflated, math.Sqrt(n/free), d.K)
}
