package bandwidth

import (
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// Estimate is a contrast of a pilot fit, and its variance.
type Estimate struct{ Value, Variance float64 }

// Measure estimates a contrast on a design, once for each point of an effect's grid.
type Measure func(d *local.Design, contrast local.Curve) ([]Estimate, error)

// LeastSquares measures pseudo-outcomes with HC3 variances, clustered if there are groups.
func LeastSquares(groups []int32, outcomes func(*local.Window) []local.Outcome) Measure {
	return leastSquares(groups, outcomes, false)
}

// Concurrent is LeastSquares for outcomes that may be evaluated at the same time, as a program's own may not.
func Concurrent(groups []int32, outcomes func(*local.Window) []local.Outcome) Measure {
	return leastSquares(groups, outcomes, true)
}

func leastSquares(groups []int32, outcomes func(*local.Window) []local.Outcome, concurrent bool) Measure {
	return func(d *local.Design, contrast local.Curve) ([]Estimate, error) {
		sandwich := NewSandwich(d, contrast, groups)
		zs := outcomes(d.Window)
		estimates := make([]Estimate, len(zs))
		measure := func(j *job.Job, lo, hi int) error {
			for i := lo; i < hi; i++ {
				fit := d.On(j).Fit(zs[i])
				estimates[i] = Estimate{fit.Curve.Dot(contrast), sandwich.Variance(j, fit.Residuals)}
			}
			return nil
		}
		if concurrent {
			return estimates, d.Job.Halves(len(zs), d.Len(), measure)
		}
		return estimates, measure(d.Job, 0, len(zs))
	}
}

// Column measures one column of the sample.
func Column(groups []int32, y []float64) Measure {
	return LeastSquares(groups, func(w *local.Window) []local.Outcome { return []local.Outcome{w.Column(y)} })
}

// Sandwich gives the variance of one contrast for any number of error columns.
type Sandwich struct {
	design   *local.Design
	weights  []float64 // a/(1 − leverage)
	groups   []int32
	slots    []int32
	clusters int
}

// NewSandwich returns the sandwich of a contrast. groups may be nil.
func NewSandwich(d *local.Design, contrast local.Curve, groups []int32) *Sandwich {
	s := &Sandwich{design: d, weights: d.Job.Floats(d.Len())}
	weights := d.On(nil).Weights(contrast)
	d.EachBlock(func(b local.Block) { weights.Inflated(b.Of(s.weights), b) })
	if groups != nil {
		slots, clusters := influence.Clusters(groups, d.Span)
		s.groups, s.slots, s.clusters = groups[d.Lo:d.Hi], slots, clusters
	}
	return s
}

// Variance returns Σ (weight·error)², with the products first summed within any clusters.
func (s *Sandwich) Variance(j *job.Job, errors func(dst []float64, b local.Block)) (sum float64) {
	scratch := make([]float64, min(job.Chunk, len(s.weights)))
	sums := make([]float64, s.clusters)
	for b := range s.design.Window.On(j).Blocks() {
		psi := scratch[:b.Len()]
		errors(psi, b)
		local.Multiply(psi, b.Of(s.weights))
		if s.groups == nil {
			sum += local.Dot(psi, psi)
		} else {
			addByCluster(sums, s.slots, s.groups[b.Lo:b.Hi], psi)
		}
	}
	return sum + local.Dot(sums, sums)
}

//go:noinline
func addByCluster(sums []float64, slots, groups []int32, psi []float64) {
	for i, v := range psi {
		sums[slots[groups[i]]] += v
	}
}

// Squares returns a contrast's variance for independent errors of variance 1.
func Squares(d *local.Design, contrast local.Curve) float64 {
	weights := d.On(nil).Weights(contrast)
	sums := local.InHalves(d.Window, func(sum *float64, scratch []float64, b local.Block) {
		weights.Inflated(scratch, b)
		*sum += local.Dot(scratch, scratch)
	})
	return sums[0] + sums[1]
}
