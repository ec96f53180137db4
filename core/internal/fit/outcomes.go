package fit

import (
	"math"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// Target gives a pseudo-outcome on any window.
type Target func(l *Local) local.Outcome

// Column is the target that is a column of the sample.
func Column(column []float64) Target {
	return func(l *Local) local.Outcome { return l.Column(column) }
}

// Family gives a pseudo-outcome on a window for each point of a grid.
type Family func(w *local.Window, at float64) local.Outcome

// At returns one member of the family.
func (z Family) At(at float64) Target {
	return func(l *Local) local.Outcome { return z(l.Window, at) }
}

// Over returns the family's outcomes at the points of a grid.
func (z Family) Over(grid []float64) func(*local.Window) []local.Outcome {
	return func(w *local.Window) (zs []local.Outcome) {
		for _, at := range grid {
			zs = append(zs, z(w, at))
		}
		return zs
	}
}

// AtMost returns the pseudo-outcome 1{Y − trend·x ≤ y} on a window.
func (m *Model) AtMost(w *local.Window, y, trend float64) local.Outcome {
	outcomes := w.Cut(m.Sample.Y)
	x := w.Cut(m.Sample.X)
	if y == 0 {
		y = 0 // −0 would turn the sign of a tie
	}
	return func(z []float64, b local.Block) []float64 {
		indicate(z, b.Of(outcomes), b.Of(x), y, trend)
		return z
	}
}

//go:noinline
func indicate(z, outcomes, x []float64, y, trend float64) {
	outcomes, x = outcomes[:len(z)], x[:len(z)]
	for i := range z {
		z[i] = 0.5 + math.Copysign(0.5, y-(outcomes[i]-trend*x[i]))
	}
}

// Least returns the window's least outcome.
func (l *Local) Least() float64 {
	least, _ := order.Range(l.Job, l.Outcomes)
	return least
}
