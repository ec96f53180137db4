package analysis

import (
	"errors"
	"math"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// Sketch is a first look at a design.
type Sketch struct {
	Outcome, Treatment []fit.Bin
	FirstStage         *FirstStage
	Sharp              bool
	// Problem is the refusal that an estimate would meet.
	Problem error
}

// Preview bins the outcome and the treatment of a spec that may have no kink or slopes yet.
func Preview(j *job.Job, t *table.Table, s spec.Spec) (*Sketch, error) {
	if s.Outcome == "" || s.Running == "" {
		return nil, errors.New("choose an outcome and a running variable to see the data")
	}
	hasKink := s.Kink != nil
	if !hasKink {
		s.Kink, s.Donut = new(0.0), 0
	}
	s.Kernel, s.Order, s.Covariates = local.KernelNames[local.Triangular], 1, nil
	m, err := fit.New(j, t, s, nil)
	if err != nil {
		return nil, err
	}
	all := m.Sample.Span(local.Uniform, math.Inf(1))
	sketch := &Sketch{Outcome: m.Bins(m.Sample.Y, all)}
	if hasKink {
		sketch.Problem = m.Check()
	}
	if m.Sample.B != nil {
		sketch.Treatment = m.Bins(m.Sample.B, all)
		if hasKink && sketch.Problem == nil {
			sketch.FirstStage, sketch.Sharp = sketchFirstStage(m)
		}
	}
	return sketch, nil
}

// sketchFirstStage fits at the outcome's bandwidth. A treatment has too little noise to choose its own:
// the rule would narrow the window until it saw the rounding of the schedule.
func sketchFirstStage(m *fit.Model) (_ *FirstStage, sharp bool) {
	h, err := m.Rule().Choose(bandwidth.Column(m.Sample.Groups, m.Sample.Y))
	if err != nil {
		h = bandwidth.Whole(m.Sample.X)
	}
	l, err := m.At(h)
	if err != nil {
		return nil, false
	}
	first, err := l.FirstStage()
	if err != nil {
		return nil, false
	}
	return describeFirstStage(l, first), first.Sharp()
}
