package cct

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
)

const (
	// maxTerms bounds the normal equations, whose cost grows with the cube of their number.
	maxTerms = 1024
	// collinearShare is the part of a term's sum of squares that the earlier ones must leave. Less may be rounding error.
	collinearShare = 1e-11
)

// adjust returns Y − Wγ on the rows [lo, hi), and then the same of the treatment if it is wanted.
// Each has one γ, from least squares on the fits' rows with a polynomial for each fit.
//
// It is the one place where this method partials out covariates. local.Design cannot
// serve: γ may come from one side alone, and applies to rows outside its window.
func adjust(m *fit.Model, fits []*sideFit, lo, hi int, treatment bool) (adjusted []column, _ error) {
	targets := [][]float64{m.Sample.Y}
	if treatment {
		targets = append(targets, m.Sample.B)
	}
	for _, z := range targets {
		adjusted = append(adjusted, column{lo, z[lo:hi]})
	}
	if len(m.Sample.Controls) == 0 {
		return adjusted, nil
	}
	equations, err := newEquations(m, fits, targets)
	if err != nil {
		return nil, err
	}
	for i, gamma := range equations.solve() {
		adjusted[i].values = slices.Clone(adjusted[i].values)
		for _, c := range equations.covariates {
			c.subtract(adjusted[i], gamma[c.first:c.first+c.size])
			m.Job.Tick(hi - lo)
		}
	}
	return adjusted, nil
}

// A covariate takes size terms from first on: one for a number, or one for each category on the fits' rows.
type covariate struct {
	sample.Control
	first, size int
	// origin is taken from a number, so that its sums lose no digits.
	origin float64
	// terms gives each category's term, from 0, or −1 if the fits' rows lack it.
	terms []int
	// base is the sample's first category in alphabetical order.
	base int
}

func newCovariate(control sample.Control, first, lo, hi int) covariate {
	c := covariate{Control: control, first: first, size: 1}
	if c.Codes == nil {
		c.origin = c.Values[(lo+hi)/2]
		return c
	}
	alphabetical := func(a, b int) int { return strings.Compare(c.Levels[a], c.Levels[b]) }
	present := slices.SortedFunc(slices.Values(c.Present(lo, hi)), alphabetical)
	c.size, c.terms = len(present), slices.Repeat([]int{-1}, len(c.Levels))
	for term, level := range present {
		c.terms[level] = term
	}
	c.base = slices.MinFunc(c.Present(0, len(c.Codes)), alphabetical)
	return c
}

// entry returns the one term that is not zero on a row of the fits, and its value.
func (c *covariate) entry(row int) (term int, value float64) {
	if c.Codes == nil {
		return c.first, c.Values[row] - c.origin
	}
	return c.first + c.terms[c.Codes[row]], 1
}

// subtract takes the covariate's part from z. A category that the fits' rows lack counts as
// the base, or as the mean of the others if they lack that too: the least γ on all indicators but the base's.
func (c *covariate) subtract(z column, gamma []float64) {
	if c.Codes == nil {
		for i := range z.values {
			z.values[i] -= gamma[0] * (c.Values[z.first+i] - c.origin)
		}
		return
	}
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

// equations are the normal equations of the polynomials and the covariates, as an upper triangle. The targets' sums end each row.
type equations struct {
	model      *fit.Model
	covariates []covariate
	targets    [][]float64
	sums       [][]float64
}

func newEquations(m *fit.Model, fits []*sideFit, targets [][]float64) (*equations, error) {
	e := &equations{model: m, targets: targets}
	lo, hi, powers := fits[0].lo, fits[len(fits)-1].hi, fits[0].order+1
	size := len(fits) * powers
	for _, control := range m.Sample.Controls {
		c := newCovariate(control, size, lo, hi)
		e.covariates, size = append(e.covariates, c), size+c.size
		if size > maxTerms || size >= hi-lo {
			return nil, fmt.Errorf("with the covariate %s, a fit has %s, too many for its %s unless that is dropped or its values grouped",
				words.Quote(c.Name), words.Count(size, "term"), words.Count(hi-lo, "row"))
		}
	}
	for range size {
		e.sums = append(e.sums, make([]float64, size+len(targets)))
	}
	for i, f := range fits {
		e.add(f, i*powers, lo)
	}
	return e, nil
}

// add adds the rows of a fit whose polynomial starts at the term first. The targets are taken about their values on the row origin.
func (e *equations) add(f *sideFit, first, origin int) {
	var terms []int
	var values []float64
	for i, k := range f.k {
		terms, values = terms[:0], values[:0]
		for j, power := 0, 1.0; j <= f.order; j, power = j+1, power*f.t[i] {
			terms, values = append(terms, first+j), append(values, power)
		}
		for c := range e.covariates {
			term, value := e.covariates[c].entry(f.lo + i)
			terms, values = append(terms, term), append(values, value)
		}
		regressors := len(terms)
		for j, z := range e.targets {
			terms, values = append(terms, len(e.sums)+j), append(values, z[f.lo+i]-z[origin])
		}
		for a, term := range terms[:regressors] {
			sums, weighted := e.sums[term], k*values[a]
			for b := a; b < len(terms); b++ {
				sums[terms[b]] += weighted * values[b]
			}
		}
		e.model.Job.Tick(regressors)
	}
}

// solve returns each target's coefficients, by elimination. A term that the earlier ones explain gets 0.
func (e *equations) solve() (coefficients [][]float64) {
	size := len(e.sums)
	squares := make([]float64, size)
	for i, row := range e.sums {
		squares[i] = row[i]
	}
	var kept []int
	for i, row := range e.sums {
		if !(row[i] > collinearShare*squares[i]) {
			continue
		}
		kept = append(kept, i)
		for k := i + 1; k < size; k++ {
			floats.AddScaled(e.sums[k][k:], -row[k]/row[i], row[k:])
		}
		e.model.Job.Tick((size - i) * (size - i) / 8)
	}
	for target := range e.targets {
		gamma := make([]float64, size)
		for _, i := range slices.Backward(kept) {
			row := e.sums[i]
			gamma[i] = (row[size+target] - floats.Dot(row[i+1:size], gamma[i+1:])) / row[i]
		}
		coefficients = append(coefficients, gamma)
	}
	return coefficients
}
