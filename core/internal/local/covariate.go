package local

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// collinearShare is the part of a centred covariate's length that must be left
// once the other regressors are removed. It is the tolerance of R's lm.
const collinearShare = 1e-7

// A covariate is a mix of the centred covariates, split into the part that the
// polynomial explains and a remainder. The remainders are orthonormal under the
// window's weights, so each has its own one-variable regression (Frisch–Waugh–Lovell).
type covariate struct {
	explained Curve
	values    []float64
}

// addCovariate orthonormalises a column in place, and reports false if it is collinear.
func (d *Design) addCovariate(values []float64) bool {
	if floats.Min(values) == floats.Max(values) {
		return false
	}
	floats.AddConst(-stat.Mean(values, d.K), values)
	length := math.Sqrt(weightedDot(d.K, values, values))
	var explained Curve
	for range 2 { // the second pass restores the orthogonality that rounding costs the first
		fit := d.Fit(func(_ []float64, b Block) []float64 { return b.Of(values) })
		explained = explained.Plus(1, fit.Curve)
		for b := range d.Blocks() {
			fit.Residuals(b.Of(values), b)
			d.Job.Tick(b.Len() * len(d.covariates))
		}
	}
	left := math.Sqrt(weightedDot(d.K, values, values))
	if !(left > collinearShare*length) {
		return false
	}
	floats.Scale(1/left, values)
	d.covariates = append(d.covariates, covariate{explained.Times(1 / left), values})
	return true
}
