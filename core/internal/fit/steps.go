package fit

import (
	"slices"
	"sort"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// Steps is the distribution of a heaped outcome at the kink.
//
// Each value owns a cell that reaches halfway to its neighbours, and as far
// outward at the ends. Spread evenly over those cells, the outcome has a density.
type Steps struct {
	// Values are the window's distinct outcomes, ascending, and F is level(1{Y ≤ value}), sorted and held in [0, 1].
	Values, F []float64
}

// Steps returns the distribution on this window.
func (l *Local) Steps() *Steps {
	if l.steps != nil {
		return l.steps
	}
	a := l.Job.Floats(l.Len())
	weights := l.Weights(local.Level)
	rows := make([]int32, l.Len())
	for b := range l.Blocks() {
		weights.Plain(b.Of(a), b)
		for i := b.Lo; i < b.Hi; i++ {
			rows[i] = int32(i)
		}
	}
	y := slices.Clone(l.Outcomes)
	order.Sort(l.Job, y, rows)
	s := &Steps{}
	sum := 0.0
	for lo, hi := range l.Job.Chunks(0, len(y)) {
		for i := lo; i < hi; i++ {
			sum += a[rows[i]]
			if i+1 == len(y) || y[i+1] != y[i] {
				s.Values = append(s.Values, y[i])
				s.F = append(s.F, min(max(sum, 0), 1))
			}
		}
	}
	order.Sort(l.Job, s.F, rows[:len(s.F)])
	s.F[len(s.F)-1] = 1
	l.steps = s
	return s
}

// Reaching returns the position of the value at which F reaches tau.
func (s *Steps) Reaching(tau float64) int { return sort.SearchFloat64s(s.F, tau) }

// Mass returns a value's share, which is 0 past either end.
func (s *Steps) Mass(k int) float64 {
	switch {
	case k < 0 || k >= len(s.F):
		return 0
	case k == 0:
		return s.F[0]
	}
	return s.F[k] - s.F[k-1]
}

// Below returns the share of its cell that lies below the spread-out outcome's τ-quantile, for the value k that reaches tau.
func (s *Steps) Below(k int, tau float64) float64 { return 1 - (s.F[k]-tau)/s.Mass(k) }

// Spread returns the τ-quantile of the spread-out outcome.
func (s *Steps) Spread(tau float64) float64 {
	k := s.Reaching(tau)
	last := len(s.Values) - 1
	if last == 0 {
		return s.Values[0]
	}
	down := (s.Values[max(k, 1)] - s.Values[max(k, 1)-1]) / 2
	up := (s.Values[min(k+1, last)] - s.Values[min(k+1, last)-1]) / 2
	return s.Values[k] - down + s.Below(k, tau)*(down+up)
}
