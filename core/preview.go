package core

import (
	"context"

	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// Sketch is a first look at a design, before it is estimated.
type Sketch struct {
	// Outcome has bins over all the rows used, and no fit.
	Outcome Plot `json:"outcome"`
	// Treatment is present with a treatment column.
	Treatment *Plot `json:"treatment,omitempty"`
	// FirstStage is a local linear fit of the treatment, present when the kink allows one.
	FirstStage *FirstStage `json:"firstStage,omitempty"`
	// Sharp says that the treatment is close to an exact function of the running
	// variable, with no jump, so that its fitted slopes can stand for the policy's.
	Sharp bool `json:"sharp,omitempty"`
	// Mismatch says that the treatment contradicts the spec's slopes. A treatment that jumps, where the fit may not, says nothing of them.
	Mismatch bool `json:"mismatch,omitempty"`
	// Swapped says that exchanging the slopes mends the mismatch.
	Swapped bool `json:"swapped,omitempty"`
	// Problem is the refusal that an estimate would meet at this kink, if any.
	Problem string `json:"problem,omitempty"`
	// Why is the same refusal as a value.
	Why *message.Message `json:"why,omitempty"`
}

// Preview bins the outcome and the treatment. Of the spec it needs only Outcome and Running.
func Preview(ctx context.Context, t *table.Table, s Spec) (*Sketch, error) {
	seen, err := job.Run(ctx, func(j *job.Job) (*analysis.Sketch, error) { return analysis.Preview(j, t, spec.Spec(s)) })
	if err != nil {
		return nil, err
	}
	sketch := &Sketch{Outcome: Plot{Bins: publicBins(seen.Outcome)}, FirstStage: publicFirstStage(seen.FirstStage), Sharp: seen.Sharp}
	sketch.Mismatch, sketch.Swapped = seen.Mismatch, seen.Swapped
	if s.Treatment != "" {
		sketch.Treatment = &Plot{Bins: publicBins(seen.Treatment)}
	}
	if seen.Problem != nil {
		sketch.Problem = seen.Problem.Error()
		sketch.Why = notice.ReasonOf(seen.Problem)
	}
	return sketch, nil
}
