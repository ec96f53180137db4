package reading

import (
	"slices"

	"rkdlab/core"
)

// PerStep returns a copy of an effect for step units of the treatment.
// Baselines, curvature, elasticities and tests do not depend on that.
func PerStep(e core.Effect, step float64) core.Effect {
	one := func(v *float64) *float64 {
		if v == nil {
			return nil
		}
		return new(*v * step)
	}
	two := func(ends *[2]float64) *[2]float64 {
		if ends == nil {
			return nil
		}
		return &[2]float64{ends[0] * step, ends[1] * step}
	}
	e.Points = slices.Clone(e.Points)
	for i := range e.Points {
		p := &e.Points[i]
		p.Estimate = one(p.Estimate)
		p.SE = one(p.SE)
		p.Bias = one(p.Bias)
		p.Detectable = one(p.Detectable)
		p.Interval = two(p.Interval)
		p.Band = two(p.Band)
		c := p.Corrected
		if c != nil {
			p.Corrected = &core.Corrected{Estimate: c.Estimate * step, SE: c.SE * step, Bandwidth: c.Bandwidth}
		}
	}
	e.AndersonRubin = SetPerStep(e.AndersonRubin, step)
	return e
}

// SetPerStep is [PerStep] for an Anderson–Rubin set, which may be nil.
func SetPerStep(set *core.ConfidenceSet, step float64) *core.ConfidenceSet {
	if set == nil || set.Bounds == nil {
		return set
	}
	return &core.ConfidenceSet{Shape: set.Shape, Bounds: &[2]float64{step * set.Bounds[0], step * set.Bounds[1]}}
}
