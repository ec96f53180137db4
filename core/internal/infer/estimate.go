package infer

import "math"

// Estimate is a point's value, with any others that the data cannot rule out for it.
type Estimate struct {
	Value  float64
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

// Span returns the value ± critical·se, widened to hold the same around each rival.
func (e Estimate) Span(se, critical float64) [2]float64 {
	span := [2]float64{e.Value - critical*se, e.Value + critical*se}
	for _, r := range e.Rivals {
		span = [2]float64{min(span[0], r.Value-critical*r.SE), max(span[1], r.Value+critical*r.SE)}
	}
	return span
}

// score returns the critical value at which the span reaches zero from above, with sign 1, or from below, with −1.
func (e Estimate) score(se, sign float64) float64 {
	score := sign * e.Value / se
	for _, r := range e.Rivals {
		if r.SE > 0 {
			score = min(score, sign*r.Value/r.SE)
		} else if sign*r.Value <= 0 {
			score = min(score, 0)
		}
	}
	return score
}

// doubt returns how far the value may be off, apart from noise.
func (e Estimate) doubt() (doubt float64) {
	for _, r := range e.Rivals {
		doubt = max(doubt, math.Abs(r.Value-e.Value))
	}
	return doubt
}

// observe returns the tests' statistics, each as small as the estimates' doubts allow, so that the tests agree with the band.
func (law Law) observe(estimates []Estimate) (s [tests]float64) {
	var sum, doubts float64
	for _, e := range estimates {
		sum, doubts = sum+e.Value, doubts+e.doubt()
	}
	n := float64(len(estimates))
	s[Nonnegative], s[Nonpositive] = math.Inf(-1), math.Inf(-1)
	for i, e := range estimates {
		s[Nonnegative] = max(s[Nonnegative], e.score(law.Scale[i], -1))
		s[Nonpositive] = max(s[Nonpositive], e.score(law.Scale[i], 1))
		if law.Centred[i] > 0 {
			gap := math.Abs(e.Value-sum/n) - e.doubt() - doubts/n
			s[Homogeneity] = max(s[Homogeneity], gap/law.Centred[i])
		}
	}
	s[Significance] = max(0, s[Nonnegative], s[Nonpositive])
	return s
}
