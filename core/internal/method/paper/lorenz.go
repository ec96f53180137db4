package paper

import (
	"cmp"
	"fmt"
	"math"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

// Lorenz returns the plug-in Lorenz effect. Every part of a point is fitted at that point's bandwidth.
func (p *Procedure) Lorenz(taus []float64) (points []fit.Point, err error) {
	for _, tau := range taus {
		point, err := p.lorenzAt(tau, []float64{tau})
		if err != nil {
			return nil, err
		}
		points = append(points, point...)
	}
	return points, nil
}

// WholeLorenz implements effect.OwnLorenz, at the bandwidth of the curve's midpoint.
func (p *Procedure) WholeLorenz() ([]fit.Point, error) { return p.lorenzAt(0.5, fit.Percentiles) }

// lorenzAt returns (∫₀^τ QRKD − L(τ)·MRKD)/μ for each τ, at the bandwidth of the point chosenFor.
func (p *Procedure) lorenzAt(chosenFor float64, taus []float64) ([]fit.Point, error) {
	warnOfHeaps(p.model)
	l, err := p.at(func() (float64, error) { return p.selector.forLorenz(chosenFor) })
	if err != nil {
		return nil, err
	}
	mean, err := p.Wald(l, fit.Column(p.model.Sample.Y))
	if err != nil {
		return nil, err
	}
	quantiles, err := p.quantilesOn(fit.Percentiles, func(float64) (*fit.Local, error) { return l, nil }, nil)
	if err != nil {
		return nil, err
	}
	// The paper's own design has negative outcomes far out in its wide windows. Its
	// estimate needs only the quantiles at the kink, so those decide.
	least := l.Least()
	if least < 0 && quantiles[0].Baseline.Estimate >= 0 {
		least = 0
		p.model.Warnings.Warn(p.model.Named(message.Message{
			Code:     notice.NegativeOutcome,
			Settings: []string{"outcome"},
			Cause: fmt.Sprintf("%s has negative values in the window, though its fitted percentiles at the kink are not. "+
				"The Lorenz curve is meaningful only if it cannot be negative there.", naming.Outcome),
		}))
	}
	reason := cmp.Or(effect.RefuseLorenz(p.model, least, mean.Baseline.Estimate), mean.Reason)
	points := make([]fit.Point, len(taus))
	for i, tau := range taus {
		points[i] = l.Point(tau)
		points[i].Reason = reason
		if reason != nil {
			continue
		}
		weights := integralWeights(tau)
		effects := make([]influence.Value, len(weights))
		area := 0.0
		total := 0.0
		for k, w := range weights {
			effects[k] = quantiles[k].Value
			area += w * quantiles[k].Baseline.Estimate
			total += w * effects[k].Estimate
		}
		share := area / mean.Baseline.Estimate
		points[i].Value = influence.Smooth(total, weights, effects...).Plus(-share, mean.Value).Over(mean.Baseline)
		points[i].Baseline = influence.Known(share)
	}
	return points, nil
}

// integralWeights returns the weights on g(0.01), g(0.02) … of ∫₀^τ g, where g is
// linear between those points and level beyond the first and the last.
func integralWeights(tau float64) []float64 {
	const step = 0.01
	position := tau / step
	if nearest := math.Round(position); math.Abs(position-nearest) < 1e-9 {
		position = nearest
	}
	last := len(fit.Percentiles)
	weights := make([]float64, max(1, min(last, int(math.Ceil(position)))))
	weights[0] = step * min(position, 1)
	for k := 1; k < len(weights); k++ {
		part := min(position-float64(k), 1)
		weights[k-1] += step * (part - part*part/2)
		weights[k] += step * part * part / 2
	}
	weights[len(weights)-1] += step * max(0, position-float64(last))
	return weights
}
