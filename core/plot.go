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

// plot shows a column with its fit. A fit that may jump has a point at the kink for each side.
func plot(l *fit.Local, column []float64) Plot {
	bins, sides := l.Plot(column)
	if !l.Gram.Broken {
		sides[local.Right] = sides[local.Right][1:]
	}
	return Plot{Bins: publicBins(bins), Fit: slices.Concat(sides[local.Left], sides[local.Right]), Bandwidth: l.H, Adjusted: l.HasCovariates()}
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
	// Sharp says that the treatment is close to an exact function of the running
	// variable, with no jump, so that its fitted slopes can stand for the policy's.
	Sharp bool `json:"sharp,omitempty"`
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
		all := m.Span(local.Uniform, math.Inf(1))
		sketch := &Sketch{Outcome: Plot{Bins: publicBins(m.Bins(m.Y, all))}}
		if m.B != nil {
			sketch.Treatment = &Plot{Bins: publicBins(m.Bins(m.B, all))}
		}
		if !hasKink {
			return sketch, nil
		}
		if problem := m.Check(); problem != nil {
			sketch.Problem = problem.Error()
		} else if m.B != nil {
			sketch.FirstStage, sketch.Sharp = sketchFirstStage(m)
		}
		return sketch, nil
	})
}

// sketchFirstStage fits at the outcome's bandwidth. A treatment has too little noise to choose its own:
// the rule would narrow the window until it saw the rounding of the schedule.
func sketchFirstStage(m *fit.Model) (_ *FirstStage, sharp bool) {
	h, err := m.Rule().Choose(bandwidth.Column(m.Groups, m.Y))
	if err != nil {
		h = bandwidth.Whole(m.X)
	}
	l, err := m.At(h)
	if err != nil {
		return nil, false
	}
	first, err := l.FirstStage()
	if err != nil {
		return nil, false
	}
	return describeFirstStage(m, l, first), first.Sharp()
}
