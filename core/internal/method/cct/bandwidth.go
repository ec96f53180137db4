package cct

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
)

// pilotConstants are those of the kernels' rules of thumb.
var pilotConstants = map[local.Kernel]float64{local.Triangular: 2.576, local.Epanechnikov: 2.34, local.Uniform: 1.843}

const (
	// When one in repeatsOneIn of a side's x repeats another, the pilots reach
	// floorValues distinct ones on each side, and floorMargin past the last.
	repeatsOneIn = 5
	floorValues  = 10
	floorMargin  = 1e-8
)

// A selector chooses the bandwidths that minimise mean squared error, each from a pilot for its bias.
type selector struct {
	model *fit.Model
	// rows have no slack, which could be wider than floorMargin.
	rows local.Rows
	// ranges are how far each side extends, and floor is the least pilot.
	ranges       [2]float64
	floor, pilot float64
	// ratio says that the errors are those of a fuzzy design's ratio, not the outcome's.
	ratio bool
}

// chooseBandwidths returns the h of the estimate and the b of its bias.
func chooseBandwidths(m *fit.Model) (h, b float64, err error) {
	if h, b, err = newSelector(m).choose(); err != nil {
		return 0, 0, cannot("choose a bandwidth", err, "Give a bandwidth, or use the robust method.")
	}
	return h, b, nil
}

func newSelector(m *fit.Model) *selector {
	x := m.Sample.X
	s := &selector{model: m, rows: local.Rows{X: x}, ranges: [2]float64{-x[0], x[len(x)-1]}, ratio: m.Spec.Fuzzy()}
	all := s.rows.Span(local.Uniform, math.Inf(1))
	distinct, repeats, reach := 0, false, 0.0
	for side := range s.ranges {
		rows := sideOf(all, side)
		count, tenth := distinctValues(m, rows)
		distinct += count
		reach = max(reach, tenth)
		repeats = repeats || repeatsOneIn*(rows.len()-count) >= rows.len()
		if s.ratio {
			least, most := order.Range(m.Job, m.Sample.B[rows.lo:rows.hi])
			s.ratio = least < most
		}
	}
	if repeats {
		s.floor = reach + floorMargin
	}
	spread := min(stat.StdDev(x, nil), (quartile(x, 3)-quartile(x, 1))/1.349)
	s.pilot = max(s.capped(pilotConstants[m.Kernel]*spread*math.Pow(float64(distinct), -0.2)), s.floor)
	return s
}

// distinctValues counts a side's distinct x, and returns the distance of the tenth nearest, or of the last if there are fewer.
func distinctValues(m *fit.Model, rows stretch) (count int, tenth float64) {
	x, nearest, step := m.Sample.X, rows.lo, 1
	if rows.side == local.Left {
		nearest = rows.hi - 1
		step = -1
	}
	for lo, hi := range m.Job.Chunks(0, rows.len()) {
		for n := lo; n < hi; n++ {
			if i := nearest + n*step; n == 0 || x[i] != x[i-step] {
				count++
				if count <= floorValues {
					tenth = math.Abs(x[i])
				}
			}
		}
	}
	return count, tenth
}

// quartile returns quartile k of the sorted x, by R's type 2.
func quartile(x []float64, k int) float64 {
	i := k * len(x) / 4
	if k*len(x)%4 == 0 {
		return (x[i-1] + x[i]) / 2
	}
	return x[i]
}

func (s *selector) capped(g float64) float64 {
	return min(g, max(s.ranges[local.Left], s.ranges[local.Right]))
}

func (s *selector) choose() (h, b float64, err error) {
	m, p := s.model, s.model.Spec.Order
	d, err := s.optimal(p+2, p+2, s.ranges, false)
	if err != nil {
		return 0, 0, err
	}
	d = max(d, s.floor)
	if b, err = s.optimal(p+1, p+1, [2]float64{d, d}, true); err != nil {
		return 0, 0, err
	}
	if h, err = s.optimal(p, 1, [2]float64{b, b}, true); err != nil {
		return 0, 0, err
	}
	if lack := m.Lack(m.Sample.Span(m.Kernel, h), p); lack != "" {
		cause := fmt.Sprintf("Its rule gives %s, within which %s.", words.Number(h, 3), lack)
		return 0, 0, notice.Refuse(notice.TooFewRows, cause, "")
	}
	return h, b, nil
}

// optimal returns the bandwidth for the coefficient on x^ν in fits of order o, with their bias estimated at g:
//
//	((V₊ + V₋) / (2(o+1−ν)·((B₊ − B₋)² + R₊ + R₋)))^(1/(2o+3))
func (s *selector) optimal(o, nu int, g [2]float64, regularised bool) (float64, error) {
	var sides [2]terms
	for side := range sides {
		var err error
		if sides[side], err = s.measure(side, o, nu, g[side], regularised); err != nil {
			return 0, err
		}
	}
	left, right := sides[local.Left], sides[local.Right]
	bias := right.bias - left.bias
	ratio := (left.variance + right.variance) / (2 * float64(o+1-nu) * (bias*bias + left.regulariser + right.regulariser))
	if !(ratio > 0) {
		cause := fmt.Sprintf("Within %s of the kink, %s has no scatter that can be measured.",
			words.Number(s.pilot, 3), words.Quote(s.model.Spec.Outcome))
		return 0, notice.Refuse(notice.NoScatter, cause, "")
	}
	return s.capped(s.pilot * math.Pow(ratio, 1/float64(2*o+3))), nil
}

// terms are one side's V, B and R, with x in units of the pilot.
type terms struct{ variance, bias, regulariser float64 }

// measure returns V = (2ν+1)·Var(Σ α·Z), B = κ·Σ δ·Z and R = 3κ²·Var(Σ δ·Z), where κ = Σ α·x^(o+1).
// α gives the coefficient on x^ν at the pilot, and δ the one on x^(o+1), one order higher, at g.
func (s *selector) measure(side, o, nu int, g float64, regularised bool) (t terms, _ error) {
	m := s.model
	near, err := newSideFit(m, sideOf(s.rows.Span(m.Kernel, s.pilot), side), o, s.pilot)
	if err != nil {
		return t, err
	}
	far, err := newSideFit(m, sideOf(s.rows.Span(m.Kernel, g), side), o+1, g)
	if err != nil {
		return t, err
	}
	alpha := near.weights(nu, s.pilot)
	delta := far.weights(o+1, s.pilot)
	columns, err := adjust(m, []*sideFit{near}, min(near.lo, far.lo), max(near.hi, far.hi), s.ratio, independent)
	if err != nil {
		return t, err
	}
	z := columns[0]
	if s.ratio {
		if z, err = linearised(near, alpha, columns[0], columns[1]); err != nil {
			return t, err
		}
	}
	variance, err := near.variance(alpha, z)
	if err != nil {
		return t, err
	}
	kappa := near.leak(alpha, s.pilot)
	t = terms{variance: float64(2*nu+1) * variance, bias: kappa * far.coefficient(delta, z)}
	if regularised {
		variance, err = far.variance(delta, z)
		t.regulariser = 3 * kappa * kappa * variance
	}
	return t, err
}

// linearised returns (Y − (t_Y/t_B)·B)/t_B, where t_Z = Σ α·Z. It refuses a t_B that is only rounding error.
func linearised(f *sideFit, alpha []float64, y, b column) (column, error) {
	m := f.model
	ty := f.coefficient(alpha, y)
	tb := f.coefficient(alpha, b)
	least, most := order.Range(m.Job, m.Sample.B[f.lo:f.hi])
	if least == most || !(math.Abs(tb) > fit.Rounding*(most-least)) {
		cause := fmt.Sprintf("Its fuzzy rule divides by the treatment's curvature, and %s has none near the kink on the %s.",
			words.Quote(m.Spec.Treatment), local.SideNames[f.side])
		return y, notice.Refuse(notice.NoBandwidth, cause, "A known schedule is a sharp design, which needs slopeLeft and slopeRight.")
	}
	z := combine(y, -ty/tb, b)
	floats.Scale(1/tb, z.values)
	return z, nil
}
