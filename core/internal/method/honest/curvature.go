package honest

import (
	"fmt"
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A gauge measures curvature: it fits a curve again, two orders higher, on nearly all rows with a flat kernel.
type gauge struct {
	model *fit.Model // of those wide fits
	reach float64
	order int
	wide  *fit.Local // once needed
	known map[any]local.Curve
}

func newGauge(m *fit.Model, reach float64) *gauge {
	g := &gauge{model: m.Quiet(), reach: reach, order: m.Spec.Order, known: map[any]local.Curve{}}
	g.model.Kernel = local.Uniform
	g.model.Spec.Order += 2
	return g
}

// refit returns a recipe's curve on the wide window.
func (g *gauge) refit(r fit.Recipe) (curve local.Curve, err error) {
	if curve, ok := g.known[r.Key]; ok {
		return curve, nil
	}
	if g.wide == nil {
		if g.wide, err = g.model.At(g.reach); err != nil {
			cause := fmt.Sprintf("Curvature is measured with a fit of order %d, "+
				"and %s has too few distinct values on a side for one.",
				g.order+2, words.Quote(g.model.Spec.Running))
			remedy := "State the curvature and ask for the mean alone, lower the order, or use the robust method."
			return local.Curve{}, notice.Refuse(notice.TooFewRows, cause, remedy, "method")
		}
	}
	l := g.wide
	if r.Window.HasCovariates() {
		if l, err = l.Adjusted(); err != nil {
			return local.Curve{}, err
		}
	}
	if curve, err = r.Refit(l); err == nil && r.Key != nil {
		g.known[r.Key] = curve
	}
	return curve, err
}

// derivative returns a wide curve's derivative p + 1 on a side, from u = 0 at the kink to 1 at the farthest row.
func (g *gauge) derivative(c local.Curve, side int, u float64) float64 {
	n := g.order + 1
	inU := factorial(n)*c[side][n] + factorial(n+1)*c[side][n+1]*u
	return inU / math.Pow(g.wide.Scale[side], float64(n))
}

// largest returns that derivative's largest size. It is linear on each side, and so peaks at an end.
func (g *gauge) largest(c local.Curve) (most float64) {
	for side := range c {
		most = max(most, math.Abs(g.derivative(c, side, 0)), math.Abs(g.derivative(c, side, 1)))
	}
	return most
}

func factorial(n int) float64 { return math.Gamma(float64(n + 1)) }
