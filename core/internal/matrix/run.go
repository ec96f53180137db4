package matrix

import (
	"context"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
)

// Limit is the most often that a cell may find an effect at the 5% level.
const Limit = 0.08

// Two fates of an effect that gives no plain answer. The third is a critical warning, named by its code.
const (
	Refused  = "refused"
	Withheld = "withheld"
)

// Tally counts what one effect came to over a cell's samples.
type Tally struct {
	Effect  string
	Samples int
	// Found counts the false findings that come with no critical warning.
	Found int
	fates map[string]int
}

// Rate returns the share of samples with such a finding.
func (t Tally) Rate() float64 { return float64(t.Found) / float64(t.Samples) }

// Fate returns what keeps most samples from a plain answer, if anything does.
func (t Tally) Fate() string {
	for fate, samples := range t.fates {
		if 2*samples > t.Samples {
			return fate
		}
	}
	return ""
}

// Run estimates some effects on so many samples of n rows, from the seed first on.
func (c Cell) Run(ctx context.Context, effects []string, n, first, samples int) ([]Tally, error) {
	if len(effects) == 0 {
		return nil, nil // the method does not take the cell's setting
	}
	results := make([]*core.Result, samples)
	err := job.Each(ctx, samples, func(ctx context.Context, i int) {
		results[i] = c.estimate(ctx, effects, n, first+i)
	})
	if err != nil {
		return nil, err
	}
	var tallies []Tally
	for k, name := range effects {
		tally := Tally{Effect: name, Samples: samples, fates: map[string]int{}}
		for _, result := range results {
			tally.add(result, k)
		}
		tallies = append(tallies, tally)
	}
	return tallies, nil
}

// estimate returns nil for a refusal.
func (c Cell) estimate(ctx context.Context, effects []string, n, seed int) *core.Result {
	spec := c.Spec()
	spec.Effects = effects
	spec.Seed = new(int64(seed))
	result, _ := core.Estimate(analysis.Brief(ctx), c.Sample(n, uint64(seed)), spec)
	return result
}

func (t *Tally) add(result *core.Result, position int) {
	if result == nil {
		t.fates[Refused]++
		return
	}
	test := result.Effects[position].Tests.Significance
	alarm := slices.IndexFunc(result.Warnings, func(w core.Warning) bool {
		return w.Critical && (len(w.Effects) == 0 || slices.Contains(w.Effects, t.Effect))
	})
	switch {
	case test == nil:
		t.fates[Withheld]++
	case alarm >= 0:
		t.fates["critical `"+result.Warnings[alarm].Code+"`"]++
	case test.P <= 0.05:
		t.Found++
	}
}
