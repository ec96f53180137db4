package local

import "rkdlab/core/internal/job"

// maxLeverage keeps a row that its own fit nearly interpolates from dominating a variance.
const maxLeverage = 0.9

// Design is one weighted least-squares problem, factorised once for any number of outcomes.
type Design struct {
	*Window
	Gram *Gram

	// Inflated is k/(1 − leverage), a row's weight in an HC3 variance.
	Inflated []float64

	absorber   *absorber // nil without factors
	covariates []covariate
	numeric    int
	// Collinear lists the numeric covariates, by position, that the others explain.
	Collinear []int
}

// Outcome writes a pseudo-outcome's values on a block to scratch and returns
// them, or returns values that it already holds.
type Outcome func(scratch []float64, b Block) []float64

// Column returns the Outcome that reads a column of the sample.
func (w *Window) Column(column []float64) Outcome {
	z := w.Cut(column)
	return func(_ []float64, b Block) []float64 { return b.Of(z) }
}

// Design factorises the window's design. The covariates are columns of the
// window, which it overwrites.
func (w *Window) Design(basis Basis, covariates ...[]float64) (*Design, error) {
	return w.Absorbing(basis, nil, covariates)
}

// Absorbing is Design with factors too. Only the first may have more than a thousand or so levels.
func (w *Window) Absorbing(basis Basis, factors []Factor, covariates [][]float64) (*Design, error) {
	gram, err := w.Gram(basis, w.K)
	if err != nil {
		return nil, err
	}
	d := &Design{Window: w, Gram: gram, numeric: len(covariates)}
	if len(factors) > 0 {
		d.absorber = newAbsorber(w, factors)
		if err := d.addPolynomial(); err != nil {
			return nil, err
		}
	}
	for i, column := range covariates {
		mix := make([]float64, len(covariates))
		if mix[i] = 1; !d.addCovariate(column, Curve{}, mix) {
			d.Collinear = append(d.Collinear, i)
		}
	}
	d.Inflated = d.form()
	w.eachBlock(func(b Block) {
		variance := b.Of(d.Inflated)
		for _, c := range d.covariates {
			for i, q := range b.Of(c.values) {
				variance[i] += q * q
			}
		}
		inflate(variance, b.Of(w.K))
	})
	return d, nil
}

// On returns the same design, ticking another job. It must have no factors.
func (d *Design) On(j *job.Job) *Design {
	other := *d
	other.Window = d.Window.On(j)
	return &other
}

// form returns each row's leverage over its k, before the covariates.
func (d *Design) form() []float64 {
	if d.absorber != nil {
		return d.absorber.form()
	}
	values, form := d.Job.Floats(d.Len()), d.Gram.Form()
	d.eachBlock(func(b Block) { form.Eval(b.Of(values), b.Side, b.Of(d.U)) })
	return values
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

// HasCovariates reports whether any covariate enters the fits.
func (d *Design) HasCovariates() bool { return len(d.covariates) > 0 }

// inflate turns each rᵀG⁻¹r into k/(1 − leverage).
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
