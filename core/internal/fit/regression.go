package fit

import (
	"slices"

	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

// Regression is a least-squares fit with the default procedure's influence values, ψ = a·e/(1 − leverage).
type Regression struct {
	*local.Fit
	Design *local.Design

	block     local.Block // the last whose residuals were needed
	residuals []float64
}

// Regress fits a pseudo-outcome.
func Regress(d *local.Design, z local.Outcome) *Regression {
	return &Regression{Fit: d.Fit(z), Design: d}
}

// Value returns a contrast of the fit.
func (r *Regression) Value(contrast local.Curve) influence.Value {
	return influence.Of(r, r.Curve, contrast)
}

// Span implements influence.Source.
func (r *Regression) Span() local.Span { return r.Design.Span }

// Influence implements influence.Source.
func (r *Regression) Influence(contrast local.Curve) func([]float64, local.Block) {
	weights := r.Design.Weights(contrast)
	return func(dst []float64, b local.Block) {
		// Many points can share one fit, as all of the Lorenz curve shares the mean.
		if b != r.block {
			r.block, r.residuals = b, slices.Grow(r.residuals[:0], b.Len())[:b.Len()]
			r.Residuals(r.residuals, b)
		}
		weights.Inflated(dst, b)
		local.Multiply(dst, r.residuals)
	}
}

// Wald returns the Type 1 effect kink(Z)/Δb, with the treatment's fitted kink for Δb in a fuzzy design.
func (l *Local) Wald(z local.Outcome) Point {
	divisor := influence.Known(l.Model.SlopeChange)
	if l.Model.Spec.Fuzzy() {
		divisor = l.treatmentFit().Value(l.Kink(1))
	}
	r, point := Regress(l.Design, z), l.Point(0)
	point.Value = r.Value(l.Kink(1)).Over(divisor)
	point.Baseline = r.Value(local.Level)
	if r.Exact() {
		point.Reason = NoScatter
	}
	return point
}

func (l *Local) treatmentFit() *Regression {
	if l.treatment == nil {
		l.treatment = Regress(l.Design, l.Column(l.Model.Sample.B))
	}
	return l.treatment
}
