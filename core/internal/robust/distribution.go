package robust

import (
	"math"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/quantreg"
	"rkdlab/core/internal/words"
)

// Distribution returns the effect on P(Y ≤ y) at the thresholds, or else at the
// quantiles taus at the kink.
//
// It fits 1{Y − s·x ≤ y}, where s is the median's mean slope. A smooth trend
// adds the same to the slopes on both sides, and left in it sweeps the outcome
// past y faster than a polynomial can follow.
func (p *Procedure) Distribution(taus, thresholds []float64) ([]fit.Point, error) {
	p.WarnOfHeaps(p.heaps, fit.MergedPoints)
	l, err := p.quantileFits()
	if err != nil {
		return nil, err
	}
	median, err := p.medianOn(l)
	if err != nil {
		return nil, err
	}
	grid := thresholds
	if thresholds == nil {
		if grid, err = intercepts(l, taus); err != nil {
			return nil, err
		}
	}
	grid = p.Thresholds(grid, thresholds == nil, p.heaps)
	h, err := p.distributionBandwidth()
	if err != nil {
		return nil, err
	}
	return p.waldAt(h, grid, p.indicators(grid, median.trend), fit.OneSided)
}

// A median is the median's fit, with the trend s that is removed and the steeper of the slopes that remain.
type median struct {
	*quantreg.Fit
	trend, steepness float64
}

// medianOn fits the median. A heaped outcome keeps its trend, since thresholds that move would cross its steps.
func (p *Procedure) medianOn(l *fit.Local) (m median, err error) {
	if m.Fit, err = l.Quantile(0.5); err != nil {
		return m, err
	}
	left, right := m.Curve.Dot(l.Slope(local.Left)), m.Curve.Dot(l.Slope(local.Right))
	if len(p.heaps) == 0 {
		m.trend = (left + right) / 2
	}
	m.steepness = max(math.Abs(left-m.trend), math.Abs(right-m.trend))
	return m, nil
}

func (p *Procedure) indicators(grid []float64, trend float64) func(*local.Window) []local.Outcome {
	return func(w *local.Window) (zs []local.Outcome) {
		for _, y := range grid {
			zs = append(zs, p.AtMost(w, y, trend))
		}
		return zs
	}
}

func intercepts(l *fit.Local, taus []float64) ([]float64, error) {
	values := make([]float64, len(taus))
	for i, tau := range taus {
		q, err := l.Quantile(tau)
		if err != nil {
			return nil, err
		}
		values[i] = q.Curve.Dot(local.Level)
	}
	return values, nil
}

// The window may carry the outcome's centre maxSweep standard deviations, and
// normalRange is the distance from the 0.2 to the 0.8 quantile of N(0, 1).
const (
	maxSweep    = 1.5
	normalRange = 1.683
)

// distributionBandwidth chooses h over the deciles, and caps it where the outcome's remaining slope is steep.
func (p *Procedure) distributionBandwidth() (float64, error) {
	if p.rule == nil {
		return p.Bandwidth, nil
	}
	l, err := p.quantileFits()
	if err != nil {
		return 0, err
	}
	median, err := p.medianOn(l)
	if err != nil {
		return 0, err
	}
	deciles, err := intercepts(l, fit.Deciles)
	if err != nil {
		return 0, err
	}
	if p.distributionH == 0 {
		p.distributionH = p.Choose(bandwidth.LeastSquares(p.Groups, p.indicators(p.Thresholds(deciles, true, p.heaps), median.trend)))
	}
	h, spread := p.distributionH, deciles[7]-deciles[1]
	limit := maxSweep * spread / normalRange / median.steepness
	if !(spread > median.Resolution() && limit < h) {
		return h, nil
	}
	floor := p.rule.Floor
	if floor == 0 {
		floor = h
	}
	if limit < floor {
		p.Warnings.Add(notice.SteepOutcome, "%s moves so fast with %s that the distribution effect needs a bandwidth under %s, which holds too few rows. "+
			"It may be biased, and so may any effect that goes through it.", words.Quote(p.Outcome), words.Quote(p.Running), words.Number(limit, 3))
	}
	return max(limit, floor), nil
}
