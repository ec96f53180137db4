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
// Errors name their cause and a remedy, in words meant for the user. All work
// stops soon after its context is cancelled.
package core

import (
	"context"
	"reflect"
	"slices"
	"sync/atomic"

	"rkdlab/core/internal/job"
	"rkdlab/core/table"
)

// WithProgress returns a context under which reading, estimating and diagnosing
// call report often, with the stage's name and the share of the work that is done.
func WithProgress(ctx context.Context, report func(stage string, fraction float64)) context.Context {
	return job.WithProgress(ctx, report)
}

// Estimate estimates the spec's effects, which may include custom ones.
func Estimate(ctx context.Context, t *table.Table, spec Spec, custom ...Custom) (*Result, error) {
	return NewEstimator(t, custom...).Estimate(ctx, spec)
}

// Estimator estimates specs on one table. It keeps the last fits, so that a
// change of only Level, Draws or Seed costs no more than the draws.
type Estimator struct {
	table  *table.Table
	custom []Custom
	last   atomic.Pointer[fitted]
}

// NewEstimator returns an estimator for a table. It is safe for concurrent use.
func NewEstimator(t *table.Table, custom ...Custom) *Estimator {
	return &Estimator{table: t, custom: slices.Clone(custom)}
}

// Estimate estimates the spec's effects.
func (e *Estimator) Estimate(ctx context.Context, spec Spec) (*Result, error) {
	spec, err := spec.Complete(e.custom...)
	if err != nil {
		return nil, err
	}
	key := spec
	key.Level, key.Draws, key.Seed = 0, 0, nil
	return job.Run(ctx, func(j *job.Job) (*Result, error) {
		f := e.last.Load()
		if f == nil || !reflect.DeepEqual(f.key, key.Texts()) {
			e.last.Store(nil)
			if f, err = fitEffects(j, e.table, spec, e.custom); err != nil {
				return nil, err
			}
			f.key = key.Texts()
			if spec.Method == robustMethod { // the paper's draws need its windows, which are too large to keep
				e.last.Store(f)
			}
		}
		return f.infer(j, spec), nil
	})
}
