package cct

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
)

// A keeper says whether to keep a numeric covariate, by its position among those and the share of its length that the earlier terms leave.
type keeper func(position int, share float64) bool

// independent is the default method's rule.
func independent(_ int, share float64) bool { return share > local.CollinearShare }

// adjust returns Y − Wγ on the rows [lo, hi), and then the same of the treatment if it is wanted.
// Each has one γ, from least squares on the fits' rows with a polynomial for each fit.
//
// It is the one place where this method partials out covariates. local.Design cannot
// serve: γ may come from one side alone, and applies to rows outside its window.
func adjust(m *fit.Model, fits []*sideFit, lo, hi int, treatment bool, keeps keeper) (adjusted []column, _ error) {
	adjusted = []column{{lo, m.Sample.Y[lo:hi]}}
	if treatment {
		adjusted = append(adjusted, column{lo, m.Sample.B[lo:hi]})
	}
	if len(m.Sample.Controls) == 0 {
		return adjusted, nil
	}
	e, err := newEquations(m, fits)
	if err != nil {
		return nil, err
	}
	n := newNumbers(e, keeps)
	for i := range adjusted {
		adjusted[i].values = slices.Clone(adjusted[i].values)
		n.subtract(adjusted[i])
		e.subtract(adjusted[i])
	}
	return adjusted, nil
}

// numbers are the numeric covariates. They stay out of the normal equations, which
// would square a near collinearity such as that of a year's powers.
type numbers struct {
	equations  *equations
	columns    [][]float64 // of the sample
	means      []float64
	remainders []remainder
}

// A remainder is what the equations' terms leave of a mix of the numbers, on the fits' rows.
// The remainders are orthonormal, so each has its own one-variable regression.
type remainder struct{ values, mix []float64 }

func newNumbers(e *equations, keeps keeper) *numbers {
	n := &numbers{equations: e}
	for _, control := range e.model.Sample.Controls {
		if control.Codes == nil {
			n.columns = append(n.columns, control.Values)
			n.means = append(n.means, stat.Mean(control.Values[e.lo:e.hi], e.k))
		}
	}
	for position := range n.columns {
		n.add(position, keeps)
	}
	return n
}

// add gives a number its remainder, unless it is collinear.
func (n *numbers) add(position int, keeps keeper) {
	e := n.equations
	r := remainder{slices.Clone(n.columns[position][e.lo:e.hi]), make([]float64, len(n.columns))}
	if floats.Min(r.values) == floats.Max(r.values) {
		return
	}
	r.mix[position] = 1
	floats.AddConst(-n.means[position], r.values)
	length := math.Sqrt(e.dot(r.values, r.values))
	left := length
	for range 2 { // a second pass restores the orthogonality that cancellation costs the first
		e.remove(r.values)
		for _, earlier := range n.remainders {
			loading := e.dot(r.values, earlier.values)
			floats.AddScaled(r.values, -loading, earlier.values)
			floats.AddScaled(r.mix, -loading, earlier.mix)
		}
		left = math.Sqrt(e.dot(r.values, r.values))
		if left > local.SoundShare*length {
			break
		}
	}
	if left > 0 && keeps(position, left/length) {
		floats.Scale(1/left, r.values)
		floats.Scale(1/left, r.mix)
		n.remainders = append(n.remainders, r)
	}
}

// subtract takes the numbers' part from z.
func (n *numbers) subtract(z column) {
	e := n.equations
	target := e.target(z)
	gamma := make([]float64, len(n.columns))
	for _, r := range n.remainders {
		floats.AddScaled(gamma, e.dot(target, r.values), r.mix)
	}
	for position, values := range n.columns {
		for i := range z.values {
			z.values[i] -= gamma[position] * (values[z.first+i] - n.means[position])
		}
		e.model.Job.Tick(len(z.values))
	}
}
