package simulate

import (
	"math"

	"rkdlab/core"
	"rkdlab/core/internal/fit"
)

// Truth returns a built-in effect's true value at τ, or at y for the distribution
// effect. It is NaN for any other name.
func (d Design) Truth(effect string, at float64) float64 {
	switch {
	case effect == "gini":
		sum := 0.0
		for _, tau := range fit.Percentiles {
			sum -= 0.02 * d.Truth("lorenz", tau)
		}
		return sum
	case effect == "iqr":
		return d.Truth("quantile", 0.75) - d.Truth("quantile", 0.25)
	case d.whole != nil:
		return d.whole.truth(effect, at)
	}
	change := d.slopeChange()
	e := d.noise.distribution
	m := d.location(0)
	s := d.scale(0)
	dm := d.locationKink / change
	ds := d.scaleKink / change
	switch effect {
	case "mean":
		return dm + ds*e.Mean()
	case "quantile":
		return dm + ds*e.Quantile(at)
	case "distribution":
		z := (at - m) / s
		return -e.Prob(z) / s * (dm + ds*z)
	case "lorenz":
		partial := d.noise.partialMean(e.Quantile(at))
		mu := d.mean(0)
		return (at*dm + ds*partial - (at*m+s*partial)/mu*d.Truth("mean", 0)) / mu
	case "sd":
		return ds * e.StdDev()
	}
	return math.NaN()
}

// Truths returns the true effect at each of an estimated effect's points.
func (d Design) Truths(e core.Effect) []float64 {
	truths := make([]float64, len(e.Points))
	for i, p := range e.Points {
		at := 0.0
		if p.At != nil {
			at = *p.At
		}
		truths[i] = d.Truth(e.Name, at)
	}
	return truths
}

// mean returns E[Y | x].
func (d Design) mean(x float64) float64 {
	return d.location(x) + d.scale(x)*d.noise.distribution.Mean()
}

// Identifies reports whether a spec estimates the design's own effects, so that its truth applies.
func (d Design) Identifies(spec core.Spec) bool {
	names := d.names()
	policy := spec.Fuzzy() && spec.Treatment == names[2] ||
		spec.SlopeLeft != nil && spec.SlopeRight != nil && *spec.SlopeRight-*spec.SlopeLeft == d.slopeChange()
	return policy && spec.Running == names[0] && spec.Outcome == names[1] && spec.Kink != nil && *spec.Kink == d.kink &&
		len(spec.Where) == 0 && len(spec.Covariates) == 0 && spec.Weights == ""
}
