package quantreg

import (
	"math"

	"rkdlab/core/internal/order"
)

// gapRoom is how many times the likely distance of a gap's ends from the fit is searched for them.
const gapRoom = 1.4

// Gap returns the distance between the weighted τ ± δ quantiles of the
// residuals of the solver's fit at τ, or 0 if it is no more than rounding.
func (s *Solver) Gap(f *Fit, tau, delta float64) float64 {
	ends, found := s.quantilesNear(f, gapRoom*delta/f.density, tau-delta, tau+delta)
	if !found {
		w := s.window
		ends = order.Weighted(w.Job, w.Residuals(w.Job.Floats(w.Len()), s.y, f.Curve), w.K, tau-delta, tau+delta)
	}
	if gap := ends[1] - ends[0]; gap > f.Resolution() {
		return gap
	}
	return 0
}

// quantilesNear finds quantiles of the residuals among those within reach of 0. It reports false if one is not.
func (s *Solver) quantilesNear(f *Fit, reach float64, shares ...float64) (quantiles []float64, found bool) {
	near := s.near
	if near == nil || !order.Finite(reach) {
		return nil, false
	}
	heights := func(c *column) (low, high float64) {
		low, high = c.heights(&f.centred)
		return low - reach, high + reach
	}
	items := near.items[:0]
	below := 0.0
	for slab := range near.grid.slabs(near.job, heights) {
		residuals := near.residual[:len(slab.u)]
		f.centred[slab.Side].Subtract(residuals, slab.y, slab.u)
		below += slab.below[0]
		for i, r := range residuals {
			if math.Abs(r) <= reach {
				items = append(items, order.Item{Key: r, Weight: slab.w[i], Row: slab.row(i)})
			} else if r < 0 {
				below += slab.w[i]
			}
		}
	}
	near.items = items
	for _, share := range shares {
		target := (share-order.TieShare)*s.simplex.mass - below
		item, reached := order.Select(near.job, items, target)
		if target <= 0 || !reached {
			return nil, false
		}
		row := int(item.Row)
		quantiles = append(quantiles, s.y[row]-f.Curve[s.side(row)].At(s.u[row]))
	}
	return quantiles, true
}
