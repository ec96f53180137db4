package local

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// sided lists, by position, the controls that together fix a row's side.
//
// No row on the left is like their mean over the window, so a Broken fit has no level there.
// Each side's curve holds them at that side's own means instead.
type sided struct{ factors, numeric []int }

// sideRounding is the size under which a part of the indicator of a side is rounding error.
const sideRounding = 1e-6

// mayFixSide reports whether the design has lost a term, as it must if its controls hold its jump.
func (d *Design) mayFixSide() bool {
	return d.Gram.Broken && (d.absorbsJump || len(d.Collinear) > 0)
}

// bySide returns the design with any controls that fix the side at each side's means.
func (d *Design) bySide(c controls) (*Design, error) {
	continuous, err := d.factorise(Basis{Order: d.Gram.Order}, c, sided{})
	if err != nil {
		return nil, err
	}
	side := d.Job.Floats(d.Len())
	floats.AddConst(1, side[d.Count(Left):])
	f := continuous.Fit(held(side))
	if math.Sqrt(f.MeanSquare()) > sideRounding {
		return d, nil
	}
	var s sided
	rest := d.Residuals(side, side, f.Curve)
	for i, coefficient := range f.Coefficients() {
		values := CopyOver(d.Span, c.numeric[i])
		if math.Abs(coefficient)*spread(values) > sideRounding {
			s.numeric = append(s.numeric, i)
			addScaled(rest, -coefficient, values)
		}
	}
	byLevel := continuous.Fit(held(rest)).effects
	for i := range c.factors {
		if spread(byLevel.of(c.factors, i)) > sideRounding {
			s.factors = append(s.factors, i)
		}
	}
	return d.factorise(d.Gram.Basis, c, s)
}

func spread(values []float64) float64 { return floats.Max(values) - floats.Min(values) }

// sideMeans returns the curve that is a column's weighted mean on each side.
func (w *Window) sideMeans(values []float64) Curve {
	mid := w.Count(Left)
	return Curve{Left: {stat.Mean(values[:mid], w.K[:mid])}, Right: {stat.Mean(values[mid:], w.K[mid:])}}
}

// A gap is the mean effect of some factors on the right, less that on the left.
type gap struct {
	// weights give it as Σ k·weight·z.
	weights []float64
	// step is a gap of 1, as a curve whose mean over the window is 0.
	step Curve
}

// newGap returns the gap of the factors at some positions, or nil if there are none.
func (d *Design) newGap(factors []Factor, positions []int) *gap {
	if len(positions) == 0 {
		return nil
	}
	mid := d.Count(Left)
	left, right := floats.Sum(d.K[:mid]), floats.Sum(d.K[mid:])
	shares := d.absorber.zero() // each level's on the left, less its share on the right
	for _, position := range positions {
		own := shares.of(factors, position)
		for i, level := range factors[position].Codes {
			if i < mid {
				own[level] += d.K[i] / left
			} else {
				own[level] -= d.K[i] / right
			}
		}
	}
	g := &gap{weights: d.Job.Floats(d.Len()), step: Curve{Left: {-right / d.Gram.Mass}, Right: {left / d.Gram.Mass}}}
	solved := d.absorber.solve(shares)
	for b := range d.Blocks() {
		d.absorber.subtract(b.Of(g.weights), solved, b)
	}
	return g
}
