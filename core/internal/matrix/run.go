package matrix

import (
	"context"
	"math"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
)

// Limit is the most often that a cell may find an effect at the 5% level.
const Limit = 0.08

// Tally counts what one effect came to over a cell's samples.
type Tally struct {
	Effect  string
	Samples int
	// Refused counts the samples that give no result, Withheld those that give no point, and Warned the others that carry a critical warning.
	Refused, Withheld, Warned int
	// Found counts the false findings that come with no such warning.
	Found int
}

// Rate returns the share of samples with a false finding.
func (t Tally) Rate() float64 { return float64(t.Found) / float64(t.Samples) }

// Excess returns how far the rate lies above the limit, in Monte Carlo errors.
func (t Tally) Excess() float64 {
	return (t.Rate() - Limit) / math.Sqrt(Limit*(1-Limit)/float64(t.Samples))
}

// Run estimates so many samples of n rows, from the seed first on.
func (c Cell) Run(ctx context.Context, n, first, samples int) ([]Tally, error) {
	results := make([]*core.Result, samples)
	failures := make([]error, samples)
	err := job.Each(ctx, samples, func(ctx context.Context, i int) {
		results[i], failures[i] = c.estimate(ctx, n, first+i)
	})
	if err != nil {
		return nil, err
	}
	var tallies []Tally
	for k, name := range c.Spec().Effects {
		tally := Tally{Effect: name, Samples: samples}
		for i, result := range results {
			if failures[i] != nil {
				tally.Refused++
				continue
			}
			tally.add(result.Effects[k], result.Warnings)
		}
		tallies = append(tallies, tally)
	}
	return tallies, nil
}

func (c Cell) estimate(ctx context.Context, n, seed int) (*core.Result, error) {
	t, err := c.Sample(n, uint64(seed))
	if err != nil {
		return nil, err
	}
	spec := c.Spec()
	spec.Seed = new(int64(seed))
	return core.Estimate(analysis.Brief(ctx), t, spec)
}

func (t *Tally) add(e core.Effect, warnings []core.Warning) {
	concerns := func(w core.Warning) bool {
		return w.Critical && (len(w.Effects) == 0 || slices.Contains(w.Effects, e.Name))
	}
	switch {
	case e.Tests.Significance == nil:
		t.Withheld++
	case slices.ContainsFunc(warnings, concerns):
		t.Warned++
	case e.Tests.Significance.P <= 0.05:
		t.Found++
	}
}
