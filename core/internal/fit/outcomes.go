package fit

import (
	"math"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// AtMost returns the pseudo-outcome 1{Y − trend·x ≤ y} on a window.
func (m *Model) AtMost(w *local.Window, y, trend float64) local.Outcome {
	outcomes, x := w.Cut(m.Y), w.Cut(m.X)
	if y == 0 {
		y = 0 // −0 would turn the sign of a tie
	}
	return func(z []float64, b local.Block) []float64 {
		indicate(z, b.Of(outcomes), b.Of(x), y, trend)
		return z
	}
}

func indicate(z, outcomes, x []float64, y, trend float64) {
	outcomes, x = outcomes[:len(z)], x[:len(z)]
	for i := range z {
		z[i] = 0.5 + math.Copysign(0.5, y-(outcomes[i]-trend*x[i]))
	}
}

// Transformed returns the pseudo-outcome φ(Y, θ) on a window.
func (m *Model) Transformed(w *local.Window, phi func(y, theta float64) float64, theta float64) local.Outcome {
	outcomes := w.Cut(m.Y)
	return func(z []float64, b local.Block) []float64 {
		for i, y := range b.Of(outcomes) {
			z[i] = phi(y, theta)
		}
		return z
	}
}

// Least returns the window's least outcome.
func (l *Local) Least() float64 {
	least, _ := order.Range(l.Job, l.Y)
	return least
}
