// Package infer turns draws of an estimator's error into uniform bands and tests.
package infer

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/order"
)

// Law is the distribution, given the data, of the errors on a grid.
type Law struct {
	SE []float64
	// Scale divides each error before the maximum is taken, and Centred each
	// error less the grid's mean. A zero in Centred leaves that point out.
	Scale, Centred []float64
	// Draw calls visit with each draw, whose slice it may reuse.
	Draw func(j *job.Job, random *rand.Rand, draws int, visit func([]float64))
	// Published selects the paper's conventions: p is the plain share of
	// exceedances, and it and the band come from the draws even at a single point.
	Published bool
}

// Test is a statistic and its p-value.
type Test struct {
	Statistic float64 `json:"statistic"`
	P         float64 `json:"p"`
}

// The tests, in the order of Inference.Tests.
const (
	Significance = iota
	Homogeneity
	Nonnegative
	Nonpositive
	tests
)

// Inference is a band and the tests.
type Inference struct {
	// Critical times Law.Scale is the band's half-width.
	Critical float64
	// Tests has no Homogeneity when the grid has one point, or none that can differ.
	Tests [tests]*Test
}

// Z returns the normal critical value of a two-sided interval.
func Z(level float64) float64 { return distuv.UnitNormal.Quantile((1 + level) / 2) }

// P returns the two-sided normal p-value of a t statistic.
func P(t float64) float64 { return math.Erfc(math.Abs(t) / math.Sqrt2) }

// pointwise returns the tests of a lone point that has these statistics. They allow for its bias and rivals, so the tails are normal.
func pointwise(observed [tests]float64) (exact [tests]*Test) {
	exact[Significance] = &Test{observed[Significance], P(observed[Significance])}
	for _, t := range []int{Nonnegative, Nonpositive} {
		exact[t] = &Test{observed[t], distuv.UnitNormal.CDF(-observed[t])}
	}
	return exact
}

// Infer compares the estimates' scaled maxima with those of the draws. A lone point needs no draws.
func (law Law) Infer(j *job.Job, estimates []Estimate, level float64, draws int, seed int64) Inference {
	observed := law.observe(estimates)
	lone := Inference{Critical: Z(level), Tests: pointwise(observed)}
	if len(estimates) == 1 && !law.Published {
		return lone
	}
	var exceeded [tests]int
	maxima := make([]order.Item, 0, draws)
	law.Draw(j, rand.New(rand.NewPCG(uint64(seed), 0)), draws, func(draw []float64) {
		drawn := law.statistics(draw)
		maxima = append(maxima, order.Item{Key: drawn[Significance], Weight: 1})
		for t := range tests {
			if drawn[t] > observed[t] {
				exceeded[t]++
			}
		}
	})
	own := 1 // the estimate counts as one more draw
	if law.Published {
		own = 0
	}
	var result Inference
	for t := range tests {
		if t != Homogeneity || len(estimates) > 1 && floats.Max(law.Centred) > 0 {
			result.Tests[t] = &Test{observed[t], float64(own+exceeded[t]) / float64(own+draws)}
		}
	}
	critical, _ := order.Select(j, maxima, min(float64(draws), level*float64(own+draws)-1e-9))
	result.Critical = critical.Key
	if !law.Published {
		result.atLeast(lone)
	}
	return result
}

// atLeast raises the critical value and p-values to a lone point's. A maximum exceeds each of its terms,
// so only noise in the draws can put them lower.
func (inference *Inference) atLeast(lone Inference) {
	inference.Critical = max(inference.Critical, lone.Critical)
	for t, exact := range lone.Tests {
		if exact != nil {
			inference.Tests[t].P = max(inference.Tests[t].P, exact.P)
		}
	}
}

// statistics is observe for a draw.
func (law Law) statistics(v []float64) (s [tests]float64) {
	mean := floats.Sum(v) / float64(len(v))
	low, high := math.Inf(1), math.Inf(-1)
	for i, value := range v {
		t := value / law.Scale[i]
		low = min(low, t)
		high = max(high, t)
		if law.Centred[i] > 0 {
			s[Homogeneity] = max(s[Homogeneity], math.Abs(value-mean)/law.Centred[i])
		}
	}
	s[Significance], s[Nonnegative], s[Nonpositive] = max(-low, high), -low, high
	return s
}
