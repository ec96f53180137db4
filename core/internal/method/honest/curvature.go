package honest

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/words"
)

// A gauge measures curvature: it fits a curve again, two orders higher, on nearly all rows with a flat kernel.
type gauge struct {
	model *fit.Model // of those wide fits
	reach float64
	order int
	wide  *fit.Local // once needed
}

func newGauge(m *fit.Model, reach float64) *gauge {
	g := &gauge{model: m.Quiet(), reach: reach, order: m.Spec.Order}
	g.model.Kernel = local.Uniform
	g.model.Spec.Order += 2
	return g
}

// refit returns a recipe's curve on the wide window.
func (g *gauge) refit(r fit.Recipe) (_ local.Curve, err error) {
	if g.wide == nil {
		if g.wide, err = g.model.At(g.reach); err != nil {
			return local.Curve{}, fmt.Errorf("the honest method measures curvature with a fit of order %d, and %s has too few distinct values on a side for one. "+
				"State the curvature and ask for the mean alone, lower the order, or use the robust method", g.order+2, words.Quote(g.model.Spec.Running))
		}
	}
	l := g.wide
	if r.Window.HasCovariates() {
		if l, err = l.Adjusted(); err != nil {
			return local.Curve{}, err
		}
	}
	return r.Refit(l)
}

// largest returns the largest size of a wide curve's derivative p + 1. That is linear on each side, and so peaks at an end.
func (g *gauge) largest(c local.Curve) (most float64) {
	n := g.order + 1
	for side, poly := range c {
		near, far := poly[n], poly[n]+float64(n+1)*poly[n+1]
		size := max(math.Abs(near), math.Abs(far)) * factorial(n)
		most = max(most, size/math.Pow(math.Abs(g.wide.Scale[side]), float64(n)))
	}
	return most
}

func factorial(n int) float64 { return math.Gamma(float64(n + 1)) }

// A part is all of a point's fits that share one design and one role. Their weighted sum is the curve whose kink they add to it.
type part struct {
	window    *fit.Local
	treatment bool
	terms     []influence.Term
}

type recipe interface{ Made() fit.Recipe }

func split(v influence.Value) (parts []part) {
	for _, term := range v.Terms {
		r := term.Source.(recipe).Made()
		i := slices.IndexFunc(parts, func(p part) bool { return p.window.Design == r.Window.Design && p.treatment == r.Treatment })
		if i < 0 {
			i, parts = len(parts), append(parts, part{window: r.Window, treatment: r.Treatment})
		}
		parts[i].terms = append(parts[i].terms, term)
	}
	return parts
}

// weight returns the multiple of its fit's change of slope that a term holds.
func (p part) weight(term influence.Term) float64 {
	return term.Contrast[local.Right][1] * p.window.Scale[local.Right]
}

// measure returns the curvature of a part. Points share fits, whose wide curves are kept in known.
func (g *gauge) measure(p part, known map[influence.Source]local.Curve) (_ float64, err error) {
	var sum local.Curve
	for _, term := range p.terms {
		curve, ok := known[term.Source]
		if !ok {
			if curve, err = g.refit(term.Source.(recipe).Made()); err != nil {
				return 0, err
			}
			known[term.Source] = curve
		}
		sum = sum.Plus(p.weight(term), curve)
	}
	return g.largest(sum), nil
}

// bound gives each point that is not withheld its Bound.
func (g *gauge) bound(e *effect.Effect, points []fit.Point, scale float64) error {
	known, units := map[influence.Source]local.Curve{}, map[*local.Design]float64{}
	stated := g.model.Spec.Curvature
	for i, point := range points {
		if point.Reason != "" {
			continue
		}
		b := &fit.Bound{Scale: scale}
		for _, p := range split(point.Value) {
			design, divisor := p.window.Design, math.Abs(p.window.Divisor().Estimate)
			if units[design] == 0 {
				units[design] = unitBias(design, g.order)
			}
			var curvature float64
			var err error
			if stated != nil && e.Located && !p.treatment {
				curvature = *stated / divisor
			} else if curvature, err = g.measure(p, known); err != nil {
				return err
			}
			bias := curvature * units[design]
			b.Unscaled += bias
			if !p.treatment {
				b.Curvature += scale * curvature * divisor
				b.Outcome += scale * bias * divisor
			} else if weight := math.Abs(p.weight(p.terms[0])); weight > 0 {
				b.Treatment = scale * bias / weight
			}
		}
		b.Bias, points[i].Bound = scale*b.Unscaled, b
	}
	return nil
}
