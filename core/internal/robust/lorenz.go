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
	curve, err := p.lorenzCurve()
	if err != nil {
		return nil, err
	}
	points, err := curve.points(taus)
	if err != nil || curve.steps == nil || curve.reason != "" {
		return points, err
	}
	for i, tau := range taus {
		if curve.steps.Reaching(tau) == 0 {
			points[i].Reason = "These rows all have the outcome's least value, so their total cannot bend."
			continue
		}
		values, err := p.rivalValues(curve.steps, tau)
		if err != nil {
			return nil, err
		}
		for _, q := range values {
			points[i].Rivals = append(points[i].Rivals, curve.point(tau, level(q)).Value)
		}
	}
	return points, nil
}

// A lorenzCurve holds what the points of a Lorenz effect share.
type lorenzCurve struct {
	local  *fit.Local
	steps  *fit.Steps // nil without heaps
	kink   local.Curve
	mean   *fit.Regression
	noise  float64
	reason string
}

func (p *Procedure) lorenzCurve() (c *lorenzCurve, err error) {
	c = &lorenzCurve{}
	if len(p.heaps) == 0 {
		c.local, err = p.quantileFits()
	} else if c.steps, err = p.stepsAtKink(); err == nil {
		c.local = c.steps.Local
		p.WarnOfHeaps(p.heaps, steppedLorenz)
	}
	if err != nil {
		return nil, err
	}
	l := c.local
	c.kink, c.mean = l.Kink(p.SlopeChange), fit.Regress(l.Design, l.Column(p.Y))
	c.noise = shareNoise / math.Abs(l.H*p.SlopeChange)
	c.reason = p.RefuseLorenz(l.Least(), c.mean.Curve.Dot(local.Level))
	return c, nil
}

func level(q float64) local.Curve { return local.Curve{{q}, {q}} }

func (c *lorenzCurve) points(taus []float64) ([]fit.Point, error) {
	points := make([]fit.Point, len(taus))
	for i, tau := range taus {
		switch {
		case c.reason != "":
			points[i] = c.local.Point(tau)
			points[i].Reason = c.reason
		case c.steps != nil:
			points[i] = c.point(tau, level(c.steps.Values[c.steps.Reaching(tau)]))
		default:
			q, err := c.local.Quantile(tau)
			if err != nil {
				return nil, err
			}
			points[i] = c.point(tau, q.Curve)
		}
	}
	return points, nil
}

// point returns the effect at tau, given that quantile's curve.
func (c *lorenzCurve) point(tau float64, q local.Curve) fit.Point {
	l := c.local
	partial := fit.Regress(l.Design, func(z []float64, b local.Block) []float64 {
		q[b.Side].Eval(z, b.Of(l.U))
		partialMean(z, b.Of(l.Y), tau)
		return z
	})
	mu := c.mean.Value(local.Level)
	share := partial.Value(local.Level).Over(mu)
	point := l.Point(tau)
	point.Value = partial.Value(c.kink).Plus(-1, share.Times(c.mean.Value(c.kink))).Over(mu)
	point.Baseline, point.Noise = share, c.noise
	return point
}

// partialMean turns each fitted quantile q into τ·q + min(y − q, 0).
func partialMean(q, y []float64, tau float64) {
	y = y[:len(q)]
	for i, fitted := range q {
		gap := y[i] - fitted
		q[i] = tau*fitted + 0.5*(gap-math.Abs(gap))
	}
}

// Gini returns the effect on the Gini coefficient. An integral has no steps, and so no rivals.
func (p *Procedure) Gini() (fit.Point, error) {
	curve, err := p.lorenzCurve()
	if err != nil {
		return fit.Point{}, err
	}
	lorenz, err := curve.points(fit.Percentiles)
	if err != nil {
		return fit.Point{}, err
	}
	return fit.Gini(lorenz), nil
}
