package local

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/job"
)

// maxLeverage keeps a row that its own fit nearly interpolates from dominating a variance.
const maxLeverage = 0.9

// Design is one weighted least-squares problem, factorised once for any number of outcomes.
type Design struct {
	*Window
	Gram *Gram

	// Inflated is k/(1 − leverage), a row's weight in an HC3 variance. A caller that wants another kind may overwrite it.
	Inflated []float64

	absorber   *absorber // nil without factors
	gap        *gap      // nil unless factors fix the side
	covariates []covariate
	numeric    int
	// Collinear lists the numeric covariates, by position, that the others explain.
	Collinear []int
	// UnnestedLevels counts the factors' indicators that add something to a constant and to the nested factors.
	UnnestedLevels int

	absorbsJump bool
}

// Outcome writes a pseudo-outcome's values on a block to scratch and returns
// them, or returns values that it already holds.
type Outcome func(scratch []float64, b Block) []float64

// Column returns the Outcome that reads a column of the sample.
func (w *Window) Column(column []float64) Outcome { return held(w.Cut(column)) }

// held returns the Outcome that reads a column of the window.
func held(values []float64) Outcome {
	return func(_ []float64, b Block) []float64 { return b.Of(values) }
}

// Design factorises the window's design. The covariates are columns of the window.
func (w *Window) Design(basis Basis, covariates ...[]float64) (*Design, error) {
	return w.Absorbing(basis, nil, covariates)
}

// Absorbing is Design with factors too. Only the first may have more than a thousand or so levels.
func (w *Window) Absorbing(basis Basis, factors []Factor, covariates [][]float64) (*Design, error) {
	c := controls{factors: factors, numeric: covariates}
	if len(factors) > 0 {
		c.absorber = newAbsorber(w, factors)
	}
	d, err := w.factorise(basis, c, sided{})
	if err != nil {
		return nil, err
	}
	if d.mayFixSide() {
		if d, err = d.bySide(c); err != nil {
			return nil, err
		}
	}
	d.Inflated = d.form(factors)
	w.EachBlock(func(b Block) {
		variance := b.Of(d.Inflated)
		for _, c := range d.covariates {
			addSquares(variance, b.Of(c.values))
		}
		inflate(variance, b.Of(w.K))
	})
	return d, nil
}

// controls are what a design holds beside its polynomial.
type controls struct {
	factors  []Factor
	absorber *absorber // nil without factors
	numeric  [][]float64
}

// factorise returns a design that can fit, and has no leverages yet.
func (w *Window) factorise(basis Basis, c controls, s sided) (*Design, error) {
	gram, err := w.Gram(basis, w.K)
	if err != nil {
		return nil, err
	}
	d := &Design{Window: w, Gram: gram, absorber: c.absorber, numeric: len(c.numeric)}
	if d.absorber != nil {
		d.gap = d.newGap(c.factors, s.factors)
		if err := d.addPolynomial(); err != nil {
			return nil, err
		}
	}
	for i, column := range c.numeric {
		values, mix := CopyOver(w.Span, column), make([]float64, len(c.numeric))
		mix[i] = 1
		var own Curve
		if slices.Contains(s.numeric, i) {
			own = w.sideMeans(values)
		}
		if !d.addCovariate(values, own, mix) {
			d.Collinear = append(d.Collinear, i)
		}
	}
	return d, nil
}

// On returns the same design, ticking another job. It must have no factors.
func (d *Design) On(j *job.Job) *Design {
	other := *d
	other.Window = d.Window.On(j)
	return &other
}

// form returns each row's leverage over its k, before the covariates.
func (d *Design) form(factors []Factor) []float64 {
	if d.absorber != nil {
		return d.factorsForm(factors)
	}
	values, form := d.Job.Floats(d.Len()), d.Gram.Form()
	d.EachBlock(func(b Block) { form.Eval(b.Of(values), b.Side, b.Of(d.U)) })
	return values
}

// factorsForm is form for factors, and counts their terms. A cluster that is left out takes
// the intercepts of nested factors with it, so the leverage of a projection on those is taken off.
func (d *Design) factorsForm(factors []Factor) []float64 {
	nested := slices.DeleteFunc(slices.Clone(factors), func(f Factor) bool { return !f.Nested })
	if len(nested) == len(factors) {
		return d.Job.Floats(d.Len())
	}
	form := d.absorber.form()
	d.UnnestedLevels = d.absorber.terms()
	if len(nested) > 0 {
		own := newAbsorber(d.Window, nested)
		floats.Sub(form, own.form())
		d.UnnestedLevels -= own.terms()
	}
	return form
}

// FreeLevels returns, by factor, the number of its indicators that the earlier factors do not explain.
func (d *Design) FreeLevels() []int {
	if d.absorber == nil {
		return nil
	}
	return d.absorber.free
}

// solve returns the curve for sums of the form Σ z·r. With factors, only a constant stands before the covariates.
func (d *Design) solve(sums Curve) Curve {
	if d.absorber != nil {
		return constant.Times(sums.Dot(constant) / d.Gram.Mass)
	}
	return d.Gram.Solve(sums)
}

// Terms counts the fit's coefficients, without those of nested factors.
func (d *Design) Terms() int {
	if d.absorber == nil {
		return d.Gram.Size() + len(d.covariates)
	}
	return 1 + len(d.covariates) + d.UnnestedLevels // the polynomial's other terms are among the covariates
}

// HasCovariates reports whether any covariate enters the fits.
func (d *Design) HasCovariates() bool { return len(d.covariates) > 0 }

// inflate turns each rᵀG⁻¹r into k/(1 − leverage).
//
//go:noinline
func inflate(form, k []float64) {
	k = k[:len(form)]
	for i, v := range form {
		leverage := v * k[i]
		if leverage > maxLeverage {
			leverage = maxLeverage
		}
		form[i] = k[i] / (1 - leverage)
	}
}
