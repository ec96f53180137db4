package robust

import (
	"cmp"
	"fmt"
	"math"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/quantreg"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// The window may carry the outcome's centre maxSweep standard deviations, and
// normalRange is the distance from the 0.2 to the 0.8 quantile of N(0, 1).
const (
	maxSweep    = 1.5
	normalRange = 1.683
)

// ThresholdWindow implements effect.Fits.
//
// The trend is the median's mean slope. It adds the same to the slopes on both sides,
// and left in it sweeps the outcome past y faster than a polynomial can follow.
// A heaped outcome keeps its trend, since thresholds that move would cross its steps.
func (p *Procedure) ThresholdWindow() (_ *fit.Local, trend float64, err error) {
	l, err := p.QuantileWindow()
	if err != nil {
		return nil, 0, err
	}
	median, err := l.Quantile(0.5)
	if err != nil {
		return nil, 0, err
	}
	left := median.Curve.Dot(l.Slope(local.Left))
	right := median.Curve.Dot(l.Slope(local.Right))
	if len(p.model.Heaps) == 0 {
		trend = (left + right) / 2
	}
	if p.threshold == nil {
		steepness := max(math.Abs(left-trend), math.Abs(right-trend))
		h, err := p.thresholdBandwidth(median, trend, steepness)
		if err != nil {
			return nil, 0, err
		}
		if p.threshold, err = p.at(h); err != nil {
			return nil, 0, err
		}
	}
	if p.steep > 0 {
		p.model.Warnings.Warn(p.model.Named(message.Message{
			Code:     notice.SteepOutcome,
			Settings: []string{"bandwidth"},
			Cause: fmt.Sprintf("%s moves so fast with %s that the distribution effect needs a bandwidth under %s, "+
				"which holds too few rows. It may be biased, and so may any effect that goes through it.",
				naming.Outcome, naming.Running, words.Number(p.steep, 3)),
		}))
	}
	return p.threshold, trend, nil
}

// thresholdBandwidth chooses h over the deciles, and caps it where the outcome's remaining slope is steep.
func (p *Procedure) thresholdBandwidth(median *quantreg.Fit, trend, steepness float64) (float64, error) {
	m := p.model
	if p.rule == nil {
		return p.given, nil
	}
	deciles, err := p.Intercepts(fit.Deciles)
	if err != nil {
		return 0, err
	}
	atMost := fit.Family(func(w *local.Window, y float64) local.Outcome { return m.AtMost(w, y, trend) })
	h := p.Choose(bandwidth.Concurrent(m.Sample.Groups, atMost.Over(m.Thresholds(deciles, true))))
	spread := deciles[7] - deciles[1]
	limit := maxSweep * spread / normalRange / steepness
	if !(spread > median.Resolution() && limit < h) {
		return h, nil
	}
	floor := cmp.Or(p.rule.Floor, h)
	if limit < floor {
		p.steep = limit
	}
	return max(limit, floor), nil
}
