package core

import (
	"context"
	"errors"
	"math"
	"slices"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/table"
)

func publicBins(bins []fit.Bin) []Bin {
	public := make([]Bin, len(bins))
	for i, bin := range bins {
		public[i] = Bin(bin)
	}
	return public
}

func plot(m *fit.Model, column []float64, l *fit.Local, curve local.Curve) Plot {
	bins, sides := m.Plot(column, l.Window, curve)
	return Plot{publicBins(bins), slices.Concat(sides[local.Left], sides[local.Right][1:]), l.H}
}

func (p Plot) clone() Plot {
	p.Bins, p.Fit = slices.Clone(p.Bins), slices.Clone(p.Fit)
	return p
}

// Sketch is a first look at a design, before it is estimated.
type Sketch struct {
	// Outcome has bins over all the rows used, and no fit.
	Outcome Plot `json:"outcome"`
	// Treatment is present with a treatment column.
	Treatment *Plot `json:"treatment,omitempty"`
	// FirstStage is a local linear fit of the treatment, present when the kink allows one.
	FirstStage *FirstStage `json:"firstStage,omitempty"`
	// Problem is the refusal that an estimate would meet at this kink, if any.
	Problem string `json:"problem,omitempty"`
}

// Preview bins the outcome and the treatment. Of the spec it needs only Outcome and Running.
func Preview(ctx context.Context, t *table.Table, spec Spec) (*Sketch, error) {
	if spec.Outcome == "" || spec.Running == "" {
		return nil, errors.New("choose an outcome and a running variable to see the data")
	}
	hasKink := spec.Kink != nil
	if !hasKink {
		spec.Kink, spec.Donut = new(0.0), 0
	}
	spec.Kernel, spec.Order, spec.Covariates = local.KernelNames[local.Triangular], 1, nil
	return job.Run(ctx, func(j *job.Job) (*Sketch, error) {
		m, err := newModel(j, t, spec)
		if err != nil {
			return nil, err
		}
		sketch := &Sketch{Outcome: Plot{Bins: publicBins(m.Bins(m.Y, math.Inf(1)))}}
		if m.B != nil {
			sketch.Treatment = &Plot{Bins: publicBins(m.Bins(m.B, math.Inf(1)))}
		}
		if !hasKink {
			return sketch, nil
		}
		if problem := m.Check(); problem != nil {
			sketch.Problem = problem.Error()
		} else if m.B != nil {
			sketch.FirstStage = sketchFirstStage(m)
		}
		return sketch, nil
	})
}

// sketchFirstStage fits at the outcome's bandwidth. A treatment has too little noise to choose its own:
// the rule would narrow the window until it saw the rounding of the schedule.
func sketchFirstStage(m *fit.Model) *FirstStage {
	rule := bandwidth.New(m.Job, m.Rows, m.Kernel, m.Order)
	h, err := rule.Choose(bandwidth.Column(m.Groups, m.Y))
	if err != nil {
		h = bandwidth.Whole(m.X)
	}
	l, err := m.At(h)
	if err != nil {
		return nil
	}
	first, err := l.FirstStage()
	if err != nil {
		return nil
	}
	return describeFirstStage(m, l, first)
}
