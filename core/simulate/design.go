// Package simulate draws samples from kink designs whose true effects are known,
// and measures how the estimates and bands do on them.
package simulate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Design is Y = m(x) + s(x)·e, with x the running variable less the kink.
type Design struct {
	name            string
	running         func(*rand.Rand) float64
	location, scale func(x float64) float64
	noise           noise
	// locationKink and scaleKink are the right slopes of m and s less their left ones.
	locationKink, scaleKink float64

	slopes       [2]float64
	policyAtKink float64
	policyNoise  float64 // makes the design fuzzy
	policyCurve  float64 // the policy's coefficient on x²
	clusterSize  int
	rows         int // the sample size that a random design comes with
	// most is the cap of an outcome that is recorded in whole numbers, and otherwise 0.
	most  int
	whole *recording

	kink    float64
	columns []string // running, outcome, treatment; x, y and b by default
}

// Rows in a cluster lie within clusterSpread of each other in x, like one unit's
// years. shared is e's correlation with their common shock, or with the policy's noise.
const (
	clusterSpread = 0.05
	shared        = 0.7
)

const maxRows = 100_000_000

func (d Design) names() []string {
	if d.columns == nil {
		return []string{"x", "y", "b"}
	}
	return d.columns
}

// slopeChange is the policy's right slope less its left one.
func (d Design) slopeChange() float64 { return d.slopes[1] - d.slopes[0] }

// Rows returns the sample size that a random design comes with, and 0 for any other.
func (d Design) Rows() int { return d.rows }

// Spec returns the spec that estimates the design's effects on its samples.
func (d Design) Spec() core.Spec { return d.applyTo(core.Spec{}) }

// applyTo gives a spec the design's columns, kink and slopes.
func (d Design) applyTo(spec core.Spec) core.Spec {
	names := d.names()
	spec.Running = names[0]
	spec.Outcome = names[1]
	spec.Kink = new(d.kink)
	if d.policyNoise > 0 {
		spec.Treatment = names[2]
	} else {
		spec.SlopeLeft, spec.SlopeRight = new(d.slopes[0]), new(d.slopes[1])
	}
	if d.clusterSize > 0 {
		spec.Cluster = "cluster"
	}
	return spec
}

// Sample draws n rows. Each pair of seed and index gives its own sample, always the same.
func (d Design) Sample(ctx context.Context, n int, seed int64, index int) (*table.Table, error) {
	if n < 1 || n > maxRows {
		cause := fmt.Sprintf("The number of rows must be from 1 to %s.", words.Int(maxRows))
		return nil, notice.Refuse(notice.OutOfRange, cause, "", "n")
	}
	return job.Run(ctx, func(j *job.Job) (*table.Table, error) {
		// Stream 0 is the bootstrap's, whose draws must be independent of the data.
		random := rand.New(rand.NewPCG(uint64(seed), uint64(index+1)*0x9e3779b97f4a7c15))
		x := make([]float64, n)
		y := make([]float64, n)
		b := make([]float64, n)
		var groups []float64
		var centre, shock float64
		own := math.Sqrt(1 - shared*shared)
		j.Stage("Drawing the sample", 1, 16*n)
		for i := range n {
			at := d.running(random)
			e := d.noise.draw(random)
			if d.clusterSize > 0 {
				if i%d.clusterSize == 0 {
					centre = at
					shock = random.NormFloat64()
				}
				at = centre + clusterSpread*(random.Float64()-0.5)
				e = shared*shock + own*e
				groups = append(groups, float64(i/d.clusterSize+1))
			}
			x[i] = d.kink + at
			y[i] = d.location(at) + d.scale(at)*e
			if d.whole != nil {
				y[i] = d.whole.record(y[i])
			}
			b[i] = d.policyAtKink + d.slopes[0]*min(at, 0) + d.slopes[1]*max(at, 0) + d.policyCurve*at*at
			if d.policyNoise > 0 {
				b[i] += d.policyNoise * (shared*e + own*random.NormFloat64())
			}
			j.Tick(16)
		}
		if groups != nil {
			return table.New(append(d.names(), "cluster"), x, y, b, groups)
		}
		return table.New(d.names(), x, y, b)
	})
}
