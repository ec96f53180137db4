// Package core estimates the effects of a policy from a kink in its schedule,
// after Wang and Zhang (arXiv 2506.11663).
//
//	t, err := table.Read(ctx, data, table.Options{})
//	…
//	result, err := core.Estimate(ctx, t, core.Spec{
//		Outcome: "weeks", Running: "wage", Kink: new(4575.0),
//		SlopeLeft: new(0.04), SlopeRight: new(0.0),
//	})
//
// Input that cannot be used gives a [rkdlab/core/message.Refusal], with a code,
// a cause and a remedy. All work stops soon after its context is cancelled.
package core

import (
	"context"
	"slices"
	"sync/atomic"

	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// WithProgress returns a context under which reading, estimating and diagnosing
// call report often, with the stage's name and the share of the work that is done.
func WithProgress(ctx context.Context, report func(stage string, fraction float64)) context.Context {
	return job.WithProgress(ctx, report)
}

// Estimate estimates the spec's effects, which may include custom ones.
func Estimate(ctx context.Context, t *table.Table, s Spec, custom ...Custom) (*Result, error) {
	return NewEstimator(t, custom...).Estimate(ctx, s)
}

// Estimator estimates specs on one table. It keeps the last rows, filtered and sorted, and the
// last fits, so that a change of only Level, Draws or Seed costs no more than the draws.
type Estimator struct {
	table  *table.Table
	custom []Custom
	rows   sample.Keeper
	last   atomic.Pointer[analysis.Analysis]
}

// NewEstimator returns an estimator for a table. It is safe for concurrent use.
func NewEstimator(t *table.Table, custom ...Custom) *Estimator {
	return &Estimator{table: t, custom: slices.Clone(custom)}
}

// Estimate estimates the spec's effects.
func (e *Estimator) Estimate(ctx context.Context, s Spec) (*Result, error) {
	plan, err := analysis.NewPlan(spec.Spec(s), definitions(e.custom)...)
	if err != nil {
		return nil, err
	}
	last := e.last.Load()
	if !last.Serves(plan) {
		last = nil
		e.last.Store(nil)
	}
	return job.Run(sample.Keeping(ctx, &e.rows), func(j *job.Job) (*Result, error) {
		fits, inferences, err := analysis.Run(j, e.table, plan, last)
		if err != nil {
			return nil, err
		}
		if plan.Method.Reusable {
			e.last.Store(fits)
		}
		return publish(plan.Spec, fits, inferences), nil
	})
}
