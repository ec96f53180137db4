package honest

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// A sweep is how the outcome's median moves at the kink, and so carries its distribution G past a threshold.
//
// An indicator flattens at 0 and 1, so a fit across the data can miss how it bends near
// the kink. The median does not flatten, and the chain rule gives the bend from it.
type sweep struct {
	window    *fit.Local
	residuals []float64 // from the median's fit
	centre    float64
	// slopes, less the trend, and bends, of order n, are the median's derivatives on each side.
	slopes, bends [2]float64
	n             int
	step          float64 // of the differences of G
}

// stepShare of the interquartile range is short enough to follow a skewed density, and long enough for little noise.
const stepShare = 1.0 / 3

// sweep leaves out the median's own bend unless bent is set, since a stated bound covers it.
func (g *gauge) sweep(l *fit.Local, trend float64, bent bool) (*sweep, error) {
	median, err := l.Quantile(0.5)
	if err != nil {
		return nil, err
	}
	s := &sweep{window: l, centre: median.Curve.Dot(local.Level), n: g.order + 1}
	s.residuals = l.Residuals(l.Job.Floats(l.Len()), l.Outcomes, median.Curve)
	quartiles := order.Weighted(l.Job, s.residuals, l.K, 0.25, 0.75)
	if spread := quartiles[1] - quartiles[0]; spread > median.Resolution() {
		s.step = stepShare * spread
	}
	for side := range 2 {
		s.slopes[side] = median.Curve.Dot(l.Slope(side)) - trend
	}
	if !bent {
		return s, nil
	}
	wide, err := g.refit(fit.Recipe{Window: l, Refit: fit.QuantileCurve(0.5)})
	if err != nil {
		return nil, err
	}
	for side := range 2 {
		s.bends[side] = g.derivative(wide, side, 0)
	}
	return s, nil
}

// curvature returns the larger size, over the sides, of derivative n of G(y − median(x)) at the kink.
// That is (−slope)ⁿ·G⁽ⁿ⁾ − bend·G′, exactly for n = 2, and otherwise without the mixed terms.
func (s *sweep) curvature(y float64) (most float64) {
	if s.step == 0 {
		return 0
	}
	density := s.difference(y, 1)
	highest := s.difference(y, s.n)
	for side, slope := range s.slopes {
		most = max(most, math.Abs(math.Pow(-slope, float64(s.n))*highest-s.bends[side]*density))
	}
	return most
}

// difference returns G⁽ⁿ⁾ at y, by central differences.
func (s *sweep) difference(y float64, n int) (sum float64) {
	l := s.window
	marks := make([]float64, job.Chunk)
	for k := range n + 1 {
		limit, below := y-s.centre+(float64(k)-float64(n)/2)*s.step, 0.0
		for b := range l.Blocks() {
			markUpTo(marks, b.Of(s.residuals), limit)
			below += local.Dot(b.Of(l.K), marks)
		}
		sum = float64(combin.Binomial(n, k))*below/l.Gram.Mass - sum
	}
	return sum / math.Pow(s.step, float64(n))
}

// markUpTo sets dst to 1{value ≤ limit}.
//
//go:noinline
func markUpTo(dst, values []float64, limit float64) {
	dst = dst[:len(values)]
	for i, v := range values {
		dst[i] = 0.5 + math.Copysign(0.5, limit-v)
	}
}
