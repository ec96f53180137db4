package infer

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a point's value, with any others that the data cannot rule out for it.
type Estimate struct {
	Value float64
	// Bias is the most that it, or a rival, can have.
	Bias   float64
	Rivals []Rival
}

// Rival is the estimate on the other side of a step. Its SE may be 0.
type Rival struct{ Value, SE float64 }

// Plain returns estimates that have no rivals.
func Plain(values []float64) []Estimate {
	estimates := make([]Estimate, len(values))
	for i, v := range values {
		estimates[i].Value = v
	}
	return estimates
}

// Span returns the value ± critical·se, widened for bias and to hold the same around each rival.
func (e Estimate) Span(se, critical float64) [2]float64 {
	margin := Margin(se, e.Bias, critical)
	span := [2]float64{e.Value - margin, e.Value + margin}
	for _, r := range e.Rivals {
		margin = Margin(r.SE, e.Bias, critical)
		span = [2]float64{min(span[0], r.Value-margin), max(span[1], r.Value+margin)}
	}
	return span
}

// power is the chance of finding an effect that is called detectable.
const power = 0.8

// Detectable returns the least effect whose span excludes zero with that chance, however the bias falls.
func (e Estimate) Detectable(se, critical float64) float64 {
	return Margin(se, e.Bias, critical) + e.Bias + distuv.UnitNormal.Quantile(power)*se
}

// least returns the least score of the value and its rivals, each turned by sign.
func (e Estimate) least(se, sign float64, score func(value, se, bias float64) float64) float64 {
	least := score(sign*e.Value, se, e.Bias)
	for _, r := range e.Rivals {
		if r.SE > 0 {
			least = min(least, score(sign*r.Value, r.SE, e.Bias))
		} else if sign*r.Value <= e.Bias {
			least = min(least, 0)
		}
	}
	return least
}

// Doubt returns how far the value may be off, apart from noise.
func (e Estimate) Doubt() (doubt float64) {
	for _, r := range e.Rivals {
		doubt = max(doubt, math.Abs(r.Value-e.Value))
	}
	return doubt + e.Bias
}

// observe returns the tests' statistics, each as small as the estimates' doubts allow, so that the tests agree with the band.
func (law Law) observe(estimates []Estimate) (s [tests]float64) {
	var sum, doubts float64
	for _, e := range estimates {
		sum += e.Value
		doubts += e.Doubt()
	}
	n := float64(len(estimates))
	s[Nonnegative], s[Nonpositive] = math.Inf(-1), math.Inf(-1)
	for i, e := range estimates {
		s[Nonnegative] = max(s[Nonnegative], e.least(law.Scale[i], -1, oneSided))
		s[Nonpositive] = max(s[Nonpositive], e.least(law.Scale[i], 1, oneSided))
		s[Significance] = max(s[Significance], e.least(law.Scale[i], -1, twoSided), e.least(law.Scale[i], 1, twoSided))
		if law.Centred[i] > 0 {
			gap := math.Abs(e.Value-sum/n) - e.Doubt() - doubts/n
			s[Homogeneity] = max(s[Homogeneity], gap/law.Centred[i])
		}
	}
	return s
}
