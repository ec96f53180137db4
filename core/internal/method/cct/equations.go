package cct

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
)

const (
	// maxTerms bounds the normal equations, whose cost grows with the cube of their number.
	maxTerms = 1024
	// pivotShare is the part of a term's sum of squares that the earlier ones must leave. Less may be rounding error.
	pivotShare = 1e-11
)

// A category takes size terms from first on: one for each of its values on the fits' rows.
type category struct {
	sample.Control
	first, size int
	// terms gives each value's term, from 0, or −1 if the fits' rows lack it.
	terms []int
	// base is the sample's first value in alphabetical order.
	base int
}

func newCategory(control sample.Control, first, lo, hi int) category {
	c := category{Control: control, first: first}
	alphabetical := func(a, b int) int { return strings.Compare(c.Levels[a], c.Levels[b]) }
	present := slices.SortedFunc(slices.Values(c.Present(lo, hi)), alphabetical)
	c.size = len(present)
	c.terms = slices.Repeat([]int{-1}, len(c.Levels))
	for term, level := range present {
		c.terms[level] = term
	}
	c.base = slices.MinFunc(c.Present(0, len(c.Codes)), alphabetical)
	return c
}

// term returns the one that is not zero on a row of the fits.
func (c *category) term(row int) int { return c.first + c.terms[c.Codes[row]] }

// subtract takes the category's part from z. A value that the fits' rows lack counts as
// the base, or as the mean of the others if they lack that too: the least γ on all indicators but the base's.
func (c *category) subtract(z column, gamma []float64) {
	unseen := floats.Sum(gamma) / float64(len(gamma))
	if term := c.terms[c.base]; term >= 0 {
		unseen = gamma[term]
	}
	for i := range z.values {
		if term := c.terms[c.Codes[z.first+i]]; term >= 0 {
			z.values[i] -= gamma[term] - unseen
		}
	}
}

// equations are the normal equations of the fits' polynomials and the categories, on the rows [lo, hi).
type equations struct {
	model      *fit.Model
	fits       []*sideFit
	lo, hi     int
	k          []float64
	powers     int // in each polynomial
	categories []category
	// sums is an upper triangle, after elimination. kept are the terms that the earlier ones do not explain.
	sums [][]float64
	kept []int
}

func newEquations(m *fit.Model, fits []*sideFit) (*equations, error) {
	e := &equations{model: m, fits: fits, lo: fits[0].lo, hi: fits[len(fits)-1].hi, powers: fits[0].order + 1}
	size, numeric := len(fits)*e.powers, 0
	for _, control := range m.Sample.Controls {
		if control.Codes == nil {
			numeric++
		} else {
			c := newCategory(control, size, e.lo, e.hi)
			e.categories = append(e.categories, c)
			size += c.size
		}
		if terms := size + numeric; terms > maxTerms || terms >= e.hi-e.lo {
			cause := fmt.Sprintf("With the covariate %s, a fit has %s, too many for its %s.",
				words.Quote(control.Name), words.Count(terms, "term"), words.Count(e.hi-e.lo, "row"))
			return nil, notice.Refuse(notice.TooManyCovariates, cause, "Drop it, or group its values.")
		}
	}
	for range size {
		e.sums = append(e.sums, make([]float64, size))
	}
	for i, f := range fits {
		e.k = append(e.k, f.k...)
		e.add(f, i*e.powers)
	}
	e.eliminate()
	return e, nil
}

// add adds the rows of a fit whose polynomial starts at the term first.
func (e *equations) add(f *sideFit, first int) {
	var terms []int
	var values []float64
	for i, k := range f.k {
		terms, values = terms[:0], values[:0]
		for j, power := 0, 1.0; j <= f.order; j, power = j+1, power*f.t[i] {
			terms = append(terms, first+j)
			values = append(values, power)
		}
		for c := range e.categories {
			terms = append(terms, e.categories[c].term(f.lo+i))
			values = append(values, 1)
		}
		for a, term := range terms {
			sums, weighted := e.sums[term], k*values[a]
			for b := a; b < len(terms); b++ {
				sums[terms[b]] += weighted * values[b]
			}
		}
		e.model.Job.Tick(len(terms))
	}
}

func (e *equations) eliminate() {
	size := len(e.sums)
	squares := make([]float64, size)
	for i, row := range e.sums {
		squares[i] = row[i]
	}
	for i, row := range e.sums {
		if !(row[i] > pivotShare*squares[i]) {
			continue
		}
		e.kept = append(e.kept, i)
		for k := i + 1; k < size; k++ {
			floats.AddScaled(e.sums[k][k:], -row[k]/row[i], row[k:])
		}
		e.model.Job.Tick((size - i) * (size - i) / 8)
	}
}

// solve returns the coefficients of z, which is on the fits' rows. A term that is not kept gets 0.
func (e *equations) solve(z []float64) (gamma []float64) {
	weighted := floats.MulTo(make([]float64, len(z)), z, e.k)
	sums := make([]float64, len(e.sums))
	for c := range e.categories {
		for i, v := range weighted {
			sums[e.categories[c].term(e.lo+i)] += v
		}
	}
	for i, f := range e.fits {
		var moments polynomial
		moments.addMoments(column{e.lo, weighted}.on(f.stretch), f.t)
		copy(sums[i*e.powers:], moments[:e.powers])
	}
	for _, i := range e.kept {
		row := e.sums[i]
		floats.AddScaled(sums[i+1:], -sums[i]/row[i], row[i+1:])
	}
	gamma = make([]float64, len(sums))
	for _, i := range slices.Backward(e.kept) {
		row := e.sums[i]
		gamma[i] = (sums[i] - floats.Dot(row[i+1:], gamma[i+1:])) / row[i]
	}
	e.model.Job.Tick(len(z) * (1 + len(e.categories)))
	return gamma
}

// remove turns z, which is on the fits' rows, into its residuals.
func (e *equations) remove(z []float64) {
	gamma := e.solve(z)
	for c := range e.categories {
		for i := range z {
			z[i] -= gamma[e.categories[c].term(e.lo+i)]
		}
	}
	for i, f := range e.fits {
		var curve polynomial
		copy(curve[:e.powers], gamma[i*e.powers:])
		values := column{e.lo, z}.on(f.stretch)
		for row, t := range f.t {
			values[row] -= curve.at(t)
		}
	}
}

// subtract takes the categories' part from z.
func (e *equations) subtract(z column) {
	if len(e.categories) == 0 {
		return
	}
	gamma := e.solve(e.target(z))
	for _, c := range e.categories {
		c.subtract(z, gamma[c.first:c.first+c.size])
		e.model.Job.Tick(len(z.values))
	}
}

// target copies z on the fits' rows, about its first value there, so that its sums lose no digits.
func (e *equations) target(z column) []float64 {
	values := slices.Clone(z.on(stretch{lo: e.lo, hi: e.hi}))
	floats.AddConst(-values[0], values)
	return values
}

// dot returns Σ k·a·b.
func (e *equations) dot(a, b []float64) (sum float64) {
	for i, k := range e.k {
		sum += k * a[i] * b[i]
	}
	e.model.Job.Tick(len(a))
	return sum
}
