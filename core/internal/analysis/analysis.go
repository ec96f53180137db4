// Package analysis runs an estimate, from a spec and a table to effects with bands and tests.
package analysis

import (
	"reflect"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// Analysis is the fits of one plan: all that does not depend on the level or the draws.
type Analysis struct {
	// Spec has its columns' names as the table spells them.
	Spec       spec.Spec
	Sample     Sample
	Plot       fit.Plot
	FirstStage *FirstStage
	Effects    []*Fitted
	Warnings   []notice.Warning

	key map[string][]string
}

// Run estimates a plan. It fits nothing if last, which may be nil, differs only in its level and draws.
func Run(j *job.Job, t *table.Table, plan Plan, last *Analysis) (*Analysis, []infer.Inference, error) {
	progress := newProgress(j, plan)
	if last.Serves(plan) {
		return last, last.infer(progress, plan.Spec), nil
	}

	progress.selecting(t)
	model, err := Open(j, t, plan)
	if err != nil {
		return nil, nil, err
	}

	progress.choosing(model)
	procedure, err := plan.Method.Start(model)
	if err != nil {
		return nil, nil, err
	}
	main := procedure.Main()
	a := &Analysis{Spec: model.Spec, Sample: Count(t, main), Plot: main.Plot(model.Sample.Y), key: fitKey(plan.Spec)}
	if bounded, ok := procedure.(method.Bounded); ok {
		if a.Plot.Sharpest, err = bounded.Sharpest(); err != nil {
			return nil, nil, err
		}
	}

	var first *fit.FirstStage
	if model.Sample.B != nil {
		if first, err = main.ReviewedFirstStage(); err != nil {
			return nil, nil, err
		}
		a.FirstStage = describeFirstStage(main, first)
	}

	for _, e := range plan.Effects {
		progress.fitting(e, model)
		fitted, err := fitEffect(procedure, e, first, plan.Units)
		if err != nil {
			return nil, nil, err
		}
		a.Effects = append(a.Effects, fitted)
	}
	a.Warnings = model.Warnings.Ranked()

	return a, a.infer(progress, plan.Spec), nil
}

// Open draws a plan's sample, and refuses one that no bandwidth could make usable.
func Open(j *job.Job, t *table.Table, plan Plan) (*fit.Model, error) {
	model, err := fit.New(j, t, plan.Spec, plan.Memory)
	if err != nil {
		return nil, err
	}
	return model, model.Check()
}

// Serves reports whether the fits are also those of another plan.
func (a *Analysis) Serves(plan Plan) bool {
	return a != nil && reflect.DeepEqual(a.key, fitKey(plan.Spec))
}

func fitKey(s spec.Spec) map[string][]string {
	s.Level, s.Draws, s.Seed = 0, 0, nil
	key := s.Texts()
	for _, setting := range spec.Settings() {
		if setting.Wording {
			delete(key, setting.Key)
		}
	}
	return key
}

// infer draws each effect's band and tests.
func (a *Analysis) infer(progress *progress, s spec.Spec) []infer.Inference {
	progress.drawing(a.Effects, s.Draws)
	inferences := make([]infer.Inference, len(a.Effects))
	for i, e := range a.Effects {
		inferences[i] = e.infer(progress.job, s)
	}
	return inferences
}
