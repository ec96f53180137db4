package robust

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
)

// shareNoise is the rounding error of a Lorenz share.
const shareNoise = 1e-11

// Lorenz returns the effect on the Lorenz curve, (kink(Z) − L·kink(Y))/μ.
//
// Z = τ·q + min(Y − q, 0) has mean ∫₀^τ Q(u | x) du, and is insensitive to error
// in the fitted quantile q. So no density and no tail quantile is needed.
func (p *Procedure) Lorenz(taus []float64) ([]fit.Point, error) {
	l, err := p.quantileFits()
	if err != nil {
		return nil, err
	}
	kink := l.Kink(p.SlopeChange)
	mean := fit.Regress(l.Design, l.Column(p.Y))
	mu := mean.Value(local.Level)
	reason := p.RefuseLorenz(l.Least(), mu.Estimate)
	points := make([]fit.Point, len(taus))
	for i, tau := range taus {
		points[i] = l.Point(tau)
		if points[i].Reason = reason; reason != "" {
			continue
		}
		q, err := l.Quantile(tau)
		if err != nil {
			return nil, err
		}
		partial := fit.Regress(l.Design, func(z []float64, b local.Block) []float64 {
			q.Curve[b.Side].Eval(z, b.Of(l.U))
			partialMean(z, b.Of(l.Y), tau)
			return z
		})
		share := partial.Value(local.Level).Over(mu)
		points[i].Value = partial.Value(kink).Plus(-1, share.Times(mean.Value(kink))).Over(mu)
		points[i].Baseline, points[i].Noise = share, shareNoise/math.Abs(l.H*p.SlopeChange)
	}
	return points, nil
}

// partialMean turns each fitted quantile q into τ·q + min(y − q, 0).
func partialMean(q, y []float64, tau float64) {
	y = y[:len(q)]
	for i, fitted := range q {
		gap := y[i] - fitted
		q[i] = tau*fitted + 0.5*(gap-math.Abs(gap))
	}
}

// Gini returns the effect on the Gini coefficient.
func (p *Procedure) Gini() (fit.Point, error) {
	lorenz, err := p.Lorenz(fit.Percentiles)
	if err != nil {
		return fit.Point{}, err
	}
	return fit.Gini(lorenz), nil
}
