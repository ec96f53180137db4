package engine

import (
	"context"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/report"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// SpecRequest applies a spec to an open table.
type SpecRequest struct {
	OnTable
	Spec core.Spec `json:"spec"`
}

func estimate(ctx context.Context, t openTable, r SpecRequest) (*core.Result, error) {
	return t.estimator.Estimate(ctx, r.Spec)
}

// Early is what can be shown before a whole estimate is ready.
type Early struct {
	// Result has the mean effect alone. It is absent unless the spec asks for that and more.
	Result *core.Result `json:"result,omitempty"`
	// Pending has the titles of the other effects.
	Pending []string `json:"pending,omitempty"`
	// Unsettled is true if adjusting for those could yet undo a finding.
	Unsettled bool `json:"unsettled,omitempty"`
}

// estimateMean leaves the table's estimator alone, which keeps the fits of the last whole estimate.
func estimateMean(ctx context.Context, t openTable, r SpecRequest) (*Early, error) {
	whole, err := r.Spec.Complete()
	if err != nil || len(whole.Effects) == 1 || !slices.Contains(whole.Effects, effect.Mean.Name) {
		return &Early{}, err
	}
	early := &Early{}
	for _, name := range whole.Effects {
		if name != effect.Mean.Name {
			early.Pending = append(early.Pending, effect.Lookup(name).Words.Title)
		}
	}
	r.Spec.Effects = []string{effect.Mean.Name}
	early.Result, err = core.Estimate(ctx, t.table, r.Spec)
	if err != nil {
		return nil, err
	}
	early.Unsettled = reading.MayFailAdjustment(early.Result, len(whole.Effects))
	return early, nil
}

// Source is the data as a command names it.
type Source struct {
	File    string        `json:"file"`
	Options table.Options `json:"options"`
}

// Commands repeat the page's work in a terminal.
type Commands struct {
	Command           string `json:"command"`
	CommandPowerShell string `json:"commandPowerShell"`
}

// DescribeRequest puts a result into words.
type DescribeRequest struct {
	Source
	Result core.Result `json:"result"`
	// Example is set if the data are an example's.
	Example string `json:"example,omitempty"`
}

// Description is all that the page says of a result.
type Description struct {
	Commands
	View report.View `json:"view"`
	// Truths holds an example's true effects, by name.
	Truths map[string][]float64 `json:"truths"`
	Texts  Texts                `json:"texts"`
}

func describe(_ context.Context, _ call, r DescribeRequest) (*Description, error) {
	spec := r.Result.Spec
	if _, err := spec.Complete(); err != nil { // its wording may have been edited since the estimate
		return nil, err
	}
	truths := map[string][]float64{}
	if e, err := simulate.LookupExample(r.Example); err == nil && e.Design.Identifies(spec) {
		for _, estimated := range r.Result.Effects {
			truths[estimated.Name] = e.Design.Truths(estimated)
		}
	}
	commands := Commands{
		Command:           report.Command(r.File, r.Options, spec),
		CommandPowerShell: report.PowerShellCommand(r.File, r.Options, spec),
	}
	return &Description{Commands: commands, View: report.Describe(&r.Result), Truths: truths, Texts: spec.Texts()}, nil
}

// Format is a way to write a result, a comparison or the checks.
type Format string

// FormatRequest writes a result with its readings, or the figures behind its scatter.
type FormatRequest struct {
	Result core.Result `json:"result"`
	Format Format      `json:"format"`
}

func format(_ context.Context, _ call, r FormatRequest) (*Written, error) {
	return written(report.Result(&r.Result, string(r.Format)))
}
