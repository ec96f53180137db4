package engine

import (
	"context"

	"rkdlab/core"
	"rkdlab/core/report"
	"rkdlab/core/simulate"
)

// PlayRequest draws a sample of an example, as the playground's sliders vary it.
type PlayRequest struct {
	Example string         `json:"example"`
	Knobs   simulate.Knobs `json:"knobs"`
}

func play(ctx context.Context, _ call, r PlayRequest) (*simulate.Scene, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	return e.Play(ctx, r.Knobs)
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
