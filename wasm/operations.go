//go:build js && wasm

package main

import (
	"context"
	"maps"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

var operations = map[string]operation{
	"catalogue": catalogue,
	"read":      decoding(read),
	"example":   decoding(example),
	"close":     decoding(closeTable),
	"download":  onTable(download),
	"checksum":  onTable(checksum),
	"parse":     decoding(parse),
	"describe":  decoding(describe),
	"format":    decoding(format),
	"play":      decoding(play),
	"quantiles": decoding(playQuantiles),
	"stack":     decoding(stack),
	"formula":   decoding(checkFormula),
	"refusal":   decoding(refusal),
	"preview":   onTable(preview),

	"describeComparison": decoding(describeComparison),
	"table":              decoding(paperTable),
	"formatChecks":       decoding(formatChecks),
	"parseStudy":         decoding(parseStudy),
	"makeStudy":          decoding(makeStudy),

	"estimate": onTable(func(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
		return d.estimator.Estimate(ctx, r.Spec)
	}),
	"compare": onTable(func(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
		return core.Compare(ctx, d.Table, r.Study)
	}),
	"diagnose": onTable(func(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
		return diagnose.Run(ctx, d.Table, r.Spec)
	}),
	"covariates": onTable(func(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
		return diagnose.Covariates(ctx, d.Table, r.Spec)
	}),
	"methods": onTable(func(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
		return diagnose.Methods(ctx, d.Table, r.Spec)
	}),
	"extract": onTable(func(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
		return report.Extract(ctx, d.Table, r.Columns, r.Spec)
	}),
}

type parseRequest struct {
	// File is a spec file's text, over which Texts are set.
	File  *string
	Texts map[string][]string
}

func parse(_ context.Context, _ host, r parseRequest) (any, error) {
	var spec core.Spec
	if r.File != nil {
		if err := spec.UnmarshalJSON([]byte(*r.File)); err != nil {
			return nil, err
		}
	}
	if err := setTexts(&spec, r.Texts); err != nil {
		return nil, err
	}
	return map[string]any{"spec": spec, "texts": spec.Texts()}, nil
}

func setTexts(spec *core.Spec, texts map[string][]string) error {
	for _, key := range slices.Sorted(maps.Keys(texts)) {
		if err := spec.Set(key, texts[key]...); err != nil {
			return err
		}
	}
	return nil
}

func preview(ctx context.Context, _ host, d *dataset, r tableRequest) (any, error) {
	sketch, err := core.Preview(ctx, d.Table, r.Spec)
	if err != nil {
		return nil, err
	}
	return map[string]any{"sketch": sketch, "view": report.DescribeSketch(r.Spec, sketch), "spec": r.Spec}, nil
}

func refusal(_ context.Context, _ host, r struct{ Message string }) (any, error) {
	return report.DescribeRefusal(r.Message), nil
}

type resultRequest struct {
	Result                core.Result
	Format, Example, File string
	Options               table.Options
}

func describe(_ context.Context, _ host, r resultRequest) (any, error) {
	spec := r.Result.Spec
	truths := map[string][]float64{}
	if _, err := spec.Complete(); err != nil { // its wording may have been edited since the estimate
		return nil, err
	}
	if e, err := simulate.LookupExample(r.Example); err == nil && e.Design.Identifies(spec) {
		for _, effect := range r.Result.Effects {
			truths[effect.Name] = e.Design.Truths(effect)
		}
	}
	view := report.Describe(&r.Result)
	return map[string]any{
		"view": view, "truths": truths, "texts": spec.Texts(), "fileName": view.FileName,
		"command": report.Command(r.File, r.Options, spec), "commandPowerShell": report.PowerShellCommand(r.File, r.Options, spec),
	}, nil
}

func format(_ context.Context, _ host, r resultRequest) (any, error) {
	text, err := report.Result(&r.Result, r.Format)
	return string(text), err
}

type playRequest struct {
	Example string
	Knobs   simulate.Knobs
}

func play(ctx context.Context, _ host, r playRequest) (any, error) {
	e, err := simulate.LookupExample(r.Example)
	if err != nil {
		return nil, err
	}
	return e.Play(ctx, r.Knobs)
}
