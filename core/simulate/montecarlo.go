package simulate

import (
	"context"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

// Summary is the outcome of a Monte Carlo study.
type Summary struct {
	Schema  int       `json:"schema"`
	Design  string    `json:"design"`
	N       int       `json:"n"`
	Samples int       `json:"samples"`
	Spec    core.Spec `json:"spec"`
	// Refused counts the samples that gave no result, and Refusal is the first reason.
	Refused int    `json:"refused"`
	Refusal string `json:"refusal,omitempty"`
	// Why is the same refusal as a value.
	Why     *message.Message `json:"why,omitempty"`
	Effects []EffectSummary  `json:"effects"`
}

// Run estimates a spec, which starts from [Design.Spec], on so many samples of n
// rows. It uses every core, and its result depends only on its arguments.
func (d Design) Run(ctx context.Context, spec core.Spec, n, samples int) (*Summary, error) {
	spec, err := spec.Complete()
	switch {
	case err != nil:
		return nil, err
	case samples < 2 || samples > 1_000_000:
		return nil, notice.Refuse(notice.OutOfRange, "The number of samples must be from 2 to 1,000,000.", "", "samples")
	case !d.Identifies(spec):
		cause := "The spec changes the design's columns, kink, slopes or rows, so its true effects would not apply."
		return nil, notice.Refuse(notice.NotIdentified, cause, "")
	}
	results := make([][]core.Effect, samples)
	failures := make([]error, samples)
	err = job.Each(ctx, samples, func(ctx context.Context, i int) {
		results[i], failures[i] = d.replicate(ctx, spec, n, i)
	})
	if err != nil {
		return nil, err
	}
	summary := &Summary{Schema: 1, Design: d.name, N: n, Samples: samples, Spec: spec}
	if first := slices.IndexFunc(failures, func(err error) bool { return err != nil }); first >= 0 {
		summary.Refusal = failures[first].Error()
		summary.Why = notice.ReasonOf(failures[first])
	}
	results = slices.DeleteFunc(results, func(r []core.Effect) bool { return r == nil })
	summary.Refused = samples - len(results)
	if len(results) == 0 {
		refusal := notice.AsRefusal(failures[0])
		refusal.Cause = "No sample gave a result. " + refusal.Cause
		return nil, refusal
	}
	for k, name := range spec.Effects {
		var effects []core.Effect
		for _, result := range results {
			effects = append(effects, result[k])
		}
		summary.Effects = append(summary.Effects, d.summarise(name, estimated(effects), 1-spec.Level))
	}
	return summary, nil
}

func (d Design) replicate(ctx context.Context, spec core.Spec, n, index int) ([]core.Effect, error) {
	t, err := d.Sample(ctx, n, *spec.Seed, index)
	if err != nil {
		return nil, err
	}
	spec.Seed = new((*spec.Seed + int64(index)) % 1e15) // fresh draws, so that their error averages out too
	result, err := core.Estimate(analysis.Brief(ctx), t, spec)
	if err != nil {
		return nil, err
	}
	return result.Effects, nil
}

// estimated keeps the samples that have a point which is not withheld.
func estimated(effects []core.Effect) []core.Effect {
	return slices.DeleteFunc(effects, func(e core.Effect) bool { return e.Tests.Significance == nil })
}
