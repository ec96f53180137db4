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
	l, err := p.quantileFits()
	if err != nil {
		return nil, err
	}
	median, err := l.Quantile(0.5)
	if err != nil {
		return nil, err
	}
	slopes := [2]float64{median.Curve.Dot(l.Slope(local.Left)), median.Curve.Dot(l.Slope(local.Right))}
	trend := 0.0
	if len(p.heaps) == 0 {
		trend = (slopes[0] + slopes[1]) / 2
	}
	grid := thresholds
	if thresholds == nil {
		if grid, err = intercepts(l, taus); err != nil {
			return nil, err
		}
	}
	grid = p.Thresholds(grid, thresholds == nil, p.heaps)
	h := p.Bandwidth
	if h == 0 {
		steepness := max(math.Abs(slopes[0]-trend), math.Abs(slopes[1]-trend))
		if h, err = p.distributionBandwidth(l, median, trend, steepness); err != nil {
			return nil, err
		}
	}
	return p.waldAt(h, grid, p.indicators(grid, trend), fit.OneSided)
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
func (p *Procedure) distributionBandwidth(l *fit.Local, median *quantreg.Fit, trend, steepness float64) (float64, error) {
	deciles, err := intercepts(l, fit.Deciles)
	if err != nil {
		return 0, err
	}
	h := p.Choose(bandwidth.LeastSquares(p.Groups, p.indicators(p.Thresholds(deciles, true, p.heaps), trend)))
	spread := deciles[7] - deciles[1]
	limit := maxSweep * spread / normalRange / steepness
	if !(spread > median.Resolution() && limit < h) {
		return h, nil
	}
	floor := p.rule.Floor
	if floor == 0 {
		floor = h
	}
	if limit < floor {
		p.Warnings.Add(notice.SteepOutcome, "%s moves so fast with %s that the distribution effect needs a bandwidth under %s, which holds too few rows. "+
			"It may be biased; prefer the quantile effect.", words.Quote(p.Outcome), words.Quote(p.Running), words.Number(limit, 3))
	}
	return max(limit, floor), nil
}
