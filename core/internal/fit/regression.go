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
	// Recipe is set on the fits behind effects.
	Recipe

	block     local.Block // the last whose residuals were needed
	residuals []float64
}

// Regress fits a pseudo-outcome.
func Regress(d *local.Design, z local.Outcome) *Regression {
	return &Regression{Fit: d.Fit(z), Design: d}
}

// Fitter gives a curve on any window.
type Fitter func(l *Local) (local.Curve, error)

// Recipe says how a curve was fitted, so that it can be fitted again on another window.
type Recipe struct {
	Window *Local
	Refit  Fitter
	// Key, if not nil, is equal for recipes that give the same curve.
	Key any
	// Treatment marks the denominator of a fuzzy design.
	Treatment bool
	Shape     Shape
}

// Made returns the recipe. Through it, a source that embeds one offers it.
func (r Recipe) Made() Recipe { return r }

// Regress fits a target.
func (l *Local) Regress(z Target) *Regression {
	r := Regress(l.Design, z(l))
	r.Recipe = Recipe{Window: l, Refit: func(other *Local) (local.Curve, error) { return other.Fit(z(other)).Curve, nil }}
	return r
}

// Value returns a contrast of the fit.
func (r *Regression) Value(contrast local.Curve) influence.Value {
	return influence.Of(r, r.Curve, contrast)
}

// Span implements influence.Source.
func (r *Regression) Span() local.Span { return r.Design.Span }

// Influence implements influence.Source.
func (r *Regression) Influence(contrast local.Curve) func([]float64, local.Block) {
	return r.influence(r.Design.Weights(contrast))
}

func (r *Regression) influence(weights *local.Weights) func([]float64, local.Block) {
	return func(dst []float64, b local.Block) {
		// Many points can share one fit, as all of the Lorenz curve shares the mean.
		if b != r.block {
			r.block = b
			r.residuals = slices.Grow(r.residuals[:0], b.Len())[:b.Len()]
			r.Residuals(r.residuals, b)
		}
		weights.Inflated(dst, b)
		local.Multiply(dst, r.residuals)
	}
}

// Divisor returns Δb, which in a fuzzy design is the treatment's fitted kink.
func (l *Local) Divisor() influence.Value {
	if l.Model.Spec.Fuzzy() {
		return l.treatmentFit().Value(l.Kink(1))
	}
	return influence.Known(l.Model.SlopeChange)
}

// Wald returns the Type 1 effect kink(Z)/Δb.
func (l *Local) Wald(z Target) Point {
	r := l.Regress(z)
	point := l.Point(0)
	point.Value = r.Value(l.Kink(1)).Over(l.Divisor())
	point.Baseline = r.Value(local.Level)
	if r.Exact() {
		point.Reason = NoScatter
	}
	return point
}

func (l *Local) treatmentFit() *Regression {
	if l.treatment == nil {
		l.treatment = l.Regress(Column(l.Model.Sample.B))
		l.treatment.Treatment = true
	}
	return l.treatment
}
