package bandwidth

import (
	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// Estimate is a contrast of a pilot fit, and its variance.
type Estimate struct{ Value, Variance float64 }

// Pilot is a design that serves to estimate one contrast. The design has lost its Inflated to the weights.
type Pilot struct {
	*local.Design
	Contrast local.Curve
	weights  []float64 // a/(1 − leverage)
}

// newPilot writes the contrast's weights over the design's Inflated, which nothing else needs.
func newPilot(d *local.Design, contrast local.Curve) *Pilot {
	p := &Pilot{Design: d, Contrast: contrast, weights: d.Inflated}
	weights := d.Weights(contrast)
	d.EachBlock(func(b local.Block) { weights.Inflated(b.Of(p.weights), b) })
	d.Inflated = nil
	return p
}

// Squares returns the contrast's variance for independent errors of variance 1.
func (p *Pilot) Squares() float64 { return floats.Dot(p.weights, p.weights) }

// Measure estimates a pilot's contrast, once for each point of an effect's grid.
type Measure func(p *Pilot) ([]Estimate, error)

// LeastSquares measures pseudo-outcomes with HC3 variances, clustered if there are groups.
func LeastSquares(groups []int32, outcomes func(*local.Window) []local.Outcome) Measure {
	return leastSquares(groups, outcomes, false)
}

// Concurrent is LeastSquares for outcomes that may be evaluated at the same time, as a program's own may not.
func Concurrent(groups []int32, outcomes func(*local.Window) []local.Outcome) Measure {
	return leastSquares(groups, outcomes, true)
}

func leastSquares(groups []int32, outcomes func(*local.Window) []local.Outcome, concurrent bool) Measure {
	return func(p *Pilot) ([]Estimate, error) {
		sandwich := NewSandwich(p, groups)
		zs := outcomes(p.Window)
		estimates := make([]Estimate, len(zs))
		measure := func(j *job.Job, lo, hi int) error {
			for i := lo; i < hi; i++ {
				fit := p.On(j).Fit(zs[i])
				estimates[i] = Estimate{fit.Curve.Dot(p.Contrast), sandwich.Variance(j, fit.Residuals)}
			}
			return nil
		}
		if concurrent {
			return estimates, p.Job.Halves(len(zs), p.Len(), measure)
		}
		return estimates, measure(p.Job, 0, len(zs))
	}
}

// Column measures one column of the sample.
func Column(groups []int32, y []float64) Measure {
	return LeastSquares(groups, func(w *local.Window) []local.Outcome { return []local.Outcome{w.Column(y)} })
}

// Sandwich gives the variance of a pilot's contrast for any number of error columns.
type Sandwich struct {
	pilot    *Pilot
	groups   []int32
	slots    []int32
	clusters int
}

// NewSandwich returns a pilot's sandwich. groups may be nil.
func NewSandwich(p *Pilot, groups []int32) *Sandwich {
	s := &Sandwich{pilot: p}
	if groups != nil {
		s.groups = groups[p.Lo:p.Hi]
		s.slots, s.clusters = influence.Clusters(groups, p.Span)
	}
	return s
}

// Variance returns Σ (weight·error)², with the products first summed within any clusters.
func (s *Sandwich) Variance(j *job.Job, errors func(dst []float64, b local.Block)) (sum float64) {
	scratch := make([]float64, min(job.Chunk, s.pilot.Len()))
	sums := make([]float64, s.clusters)
	for b := range s.pilot.Window.On(j).Blocks() {
		psi := scratch[:b.Len()]
		errors(psi, b)
		local.Multiply(psi, b.Of(s.pilot.weights))
		if s.groups == nil {
			sum += local.Dot(psi, psi)
		} else {
			addByCluster(sums, s.slots, s.groups[b.Lo:b.Hi], psi)
		}
	}
	return sum + floats.Dot(sums, sums)
}

//go:noinline
func addByCluster(sums []float64, slots, groups []int32, psi []float64) {
	for i, v := range psi {
		sums[slots[groups[i]]] += v
	}
}
