package engine

import (
	"context"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/report"
	"rkdlab/core/simulate"
)

// PlayRequest draws a sample of an example, as the playground's sliders vary it.
type PlayRequest struct {
	Example string         `json:"example"`
	Knobs   simulate.Knobs `json:"knobs"`
}

// MeanScene is a sample's mean effect over a range of bandwidths, and what to call its axes.
type MeanScene struct {
	Scene simulate.Scene `json:"scene"`
	Axes  reading.Axes   `json:"axes"`
}

func play(ctx context.Context, _ call, r PlayRequest) (*MeanScene, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	scene, err := e.Play(ctx, r.Knobs)
	if err != nil {
		return nil, err
	}
	return &MeanScene{Scene: *scene, Axes: reading.AxesPerUnit(e.Spec)}, nil
}

// QuantileScene is a sample's quantile effect beside the true one.
type QuantileScene struct {
	Effect  core.Effect       `json:"effect"`
	View    report.EffectView `json:"view"`
	Truths  []float64         `json:"truths"`
	Reading string            `json:"reading"`
}

func playQuantiles(ctx context.Context, _ call, r PlayRequest) (*QuantileScene, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	scene, err := e.PlayQuantiles(ctx, r.Knobs)
	if err != nil {
		return nil, err
	}
	view := report.Describe(scene.Result)
	return &QuantileScene{Effect: scene.Result.Effects[0], View: view.Effects[0], Truths: scene.Truths, Reading: scene.Reading}, nil
}

// StackRequest draws many samples, for each method's intervals.
type StackRequest struct {
	PlayRequest
	Samples int `json:"samples"`
}

func stack(ctx context.Context, _ call, r StackRequest) (*simulate.Stacks, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	return e.Stack(ctx, r.Knobs, r.Samples)
}
