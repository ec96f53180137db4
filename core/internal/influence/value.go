// Package influence carries each estimate together with its influence values ψ.
//
// Arithmetic on a Value applies the delta method, so an effect is written as its
// formula and gets its standard error with it. ψ is kept as a recipe, and is
// only ever evaluated a block of rows at a time.
package influence

import (
	"math"
	"slices"

	"rkdlab/core/internal/local"
)

// Source is a fit whose contrasts have influence values.
type Source interface {
	// Span returns the rows that have influence.
	Span() local.Span
	// Influence returns a function that writes a contrast's ψ on a block of those rows.
	Influence(contrast local.Curve) func(dst []float64, b local.Block)
}

// Term is one contrast of one fit.
type Term struct {
	Source   Source
	Contrast local.Curve
}

// Value is an estimate whose ψ is the sum of its terms'.
type Value struct {
	Estimate float64
	Terms    []Term
}

// Of returns a contrast of a fitted curve.
func Of(source Source, curve, contrast local.Curve) Value {
	return Value{curve.Dot(contrast), []Term{{source, contrast}}}
}

// Known returns a value that has no sampling error.
func Known(v float64) Value { return Value{Estimate: v} }

// Plus returns v + scale·other.
func (v Value) Plus(scale float64, other Value) Value {
	sum := Value{v.Estimate + scale*other.Estimate, slices.Clone(v.Terms)}
	for _, term := range other.Terms {
		i := slices.IndexFunc(sum.Terms, func(t Term) bool { return t.Source == term.Source })
		if i < 0 {
			i, sum.Terms = len(sum.Terms), append(sum.Terms, Term{Source: term.Source})
		}
		sum.Terms[i].Contrast = sum.Terms[i].Contrast.Plus(scale, term.Contrast)
	}
	return sum
}

// Smooth returns the value of a function that has this gradient in its inputs.
func Smooth(estimate float64, gradient []float64, inputs ...Value) (v Value) {
	for i, input := range inputs {
		if gradient[i] != 0 {
			v = v.Plus(gradient[i], input)
		}
	}
	v.Estimate = estimate
	return v
}

// Times returns v·other.
func (v Value) Times(other Value) Value {
	return Smooth(v.Estimate*other.Estimate, []float64{other.Estimate, v.Estimate}, v, other)
}

// Over returns v/other.
func (v Value) Over(other Value) Value {
	ratio := v.Estimate / other.Estimate
	return Smooth(ratio, []float64{1 / other.Estimate, -ratio / other.Estimate}, v, other)
}

// Sqrt returns √v.
func (v Value) Sqrt() Value {
	root := math.Sqrt(v.Estimate)
	return Smooth(root, []float64{0.5 / root}, v)
}
