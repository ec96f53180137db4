//go:build js && wasm

package main

import (
	"context"

	"rkdlab/core/report"
	"rkdlab/core/simulate"
)

func playQuantiles(ctx context.Context, _ host, r playRequest) (any, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	scene, err := e.PlayQuantiles(ctx, r.Knobs)
	if err != nil {
		return nil, err
	}
	return map[string]any{
		"effect": scene.Result.Effects[0], "view": report.Describe(scene.Result).Effects[0],
		"truths": scene.Truths, "reading": scene.Reading,
	}, nil
}

type stackRequest struct {
	playRequest
	Samples int
}

func stack(ctx context.Context, _ host, r stackRequest) (any, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	return e.Stack(ctx, r.Knobs, r.Samples)
}
