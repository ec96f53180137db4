package local

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// CollinearShare is the part of a centred covariate's length that must be left
// once the other regressors are removed. It is the tolerance of R's lm.
const CollinearShare = 1e-7

// SoundShare of its length left means that cancellation cost at most three digits.
const SoundShare = 1e-3

// A covariate is a mix of the centred covariates, split into the part that the
// polynomial explains and a remainder. The remainders are orthonormal under the
// window's weights, so each has its own one-variable regression (Frisch–Waugh–Lovell).
//
// With factors, those come first, and the polynomial's own terms are among the covariates.
type covariate struct {
	explained Curve
	values    []float64
	mix       []float64 // by position among the numeric covariates
}

// addCovariate orthonormalises a column in place, and reports false if it is collinear.
// A numeric covariate comes with its own mix. own is the part of the column that stays in a fit's curve: all of a term of the polynomial.
func (d *Design) addCovariate(values []float64, own Curve, mix []float64) bool {
	if !slices.ContainsFunc(values, func(v float64) bool { return v != values[0] }) {
		return false
	}
	mean := stat.Mean(values, d.K)
	Shift(values, values, -mean)
	length := math.Sqrt(weightedDot(d.K, values, values))
	var explained Curve
	if own != (Curve{}) {
		explained = constant.Times(mean).Plus(-1, own)
	}
	left := length
	for range 2 { // a second pass restores the orthogonality that cancellation costs the first
		fit := d.Fit(held(values))
		explained = explained.Plus(1, fit.Curve)
		floats.Sub(mix, fit.Coefficients())
		for b := range d.Blocks() {
			fit.Residuals(b.Of(values), b)
			d.Job.Tick(b.Len() * len(d.covariates))
		}
		left = math.Sqrt(weightedDot(d.K, values, values))
		if left > SoundShare*length {
			break
		}
	}
	if !(left > CollinearShare*length) {
		return false
	}
	scale(values, 1/left)
	scale(mix, 1/left)
	d.covariates = append(d.covariates, covariate{explained.Times(1 / left), values, mix})
	return true
}

// ErrAbsorbed says that the factors leave nothing of the running variable.
var ErrAbsorbed = errors.New("the categories take up all of the running variable's variation")

// addPolynomial adds every term but the constant. A jump that the factors already hold is left to them.
func (d *Design) addPolynomial() error {
	basis := d.Gram.Basis
	for index := 1; index < basis.Size(); index++ {
		unit := make([]float64, basis.Size())
		unit[index] = 1
		term, values := basis.Unpack(unit), d.Job.Floats(d.Len())
		for b := range d.Blocks() {
			term[b.Side].Eval(b.Of(values), b.Of(d.U))
		}
		if d.addCovariate(values, term, make([]float64, d.numeric)) {
			continue
		}
		if term.Dot(Jump) == 0 {
			return ErrAbsorbed
		}
		d.absorbsJump = true
	}
	return nil
}

// Coefficients returns those of the numeric covariates, with 0 for a collinear one.
func (f *Fit) Coefficients() []float64 {
	coefficients := make([]float64, f.design.numeric)
	for i, c := range f.design.covariates {
		addScaled(coefficients, f.loadings[i], c.mix)
	}
	return coefficients
}

// CoefficientWeights returns the weights that give a numeric covariate's coefficient.
func (d *Design) CoefficientWeights(position int) *Weights {
	w := &Weights{design: d}
	for _, c := range d.covariates {
		w.loadings = append(w.loadings, -c.mix[position])
	}
	return w
}
