package analysis

import (
	"math"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// Sketch is a first look at a design.
type Sketch struct {
	Outcome, Treatment []fit.Bin
	FirstStage         *FirstStage
	Sharp              bool
	// Mismatch says that the treatment contradicts the slopes, and Swapped that exchanging them mends it.
	Mismatch, Swapped bool
	// Problem is the refusal that an estimate would meet.
	Problem error
}

// Preview bins the outcome and the treatment of a spec that may have no kink or slopes yet.
func Preview(j *job.Job, t *table.Table, s spec.Spec) (*Sketch, error) {
	if s.Outcome == "" || s.Running == "" {
		remedy := "Choose an outcome and a running variable to see the data."
		return nil, notice.Refuse(notice.MissingSetting, "There is nothing to plot yet.", remedy)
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
			sketch.addFirstStage(m)
		}
	}
	return sketch, nil
}

func (s *Sketch) addFirstStage(m *fit.Model) {
	l, first := sketchFirstStage(m)
	if first == nil {
		return
	}
	s.FirstStage = describeFirstStage(l, first)
	s.Sharp = first.Sharp()
	if m.Spec.SlopeLeft == nil || m.Spec.SlopeRight == nil || !first.Mismatch() {
		return
	}
	// Straight lines can mistake a curve for a bend, so a quadratic must agree.
	curved := m.Quiet()
	curved.Spec.Order = 2
	if _, second := sketchFirstStage(curved); second != nil {
		first, m = second, curved
	}
	if _, jumps := first.Jump(); jumps || !first.Mismatch() {
		return
	}
	s.Mismatch = true
	s.Swapped = swapMends(m, first)
}

// swapMends reports whether the slopes fit once exchanged. Two wrong signs
// would give the same change, so each must also be near the other side's.
func swapMends(m *fit.Model, first *fit.FirstStage) bool {
	m.SlopeChange = -m.SlopeChange
	defer func() { m.SlopeChange = -m.SlopeChange }()
	gap := max(math.Abs(*m.Spec.SlopeRight-first.Slope(local.Left)), math.Abs(*m.Spec.SlopeLeft-first.Slope(local.Right)))
	return !first.Mismatch() && gap < math.Abs(m.SlopeChange)/4
}

// sketchFirstStage fits at the outcome's bandwidth. A treatment has too little noise to choose its own:
// the rule would narrow the window until it saw the rounding of the schedule.
func sketchFirstStage(m *fit.Model) (*fit.Local, *fit.FirstStage) {
	h, err := m.Rule().Choose(bandwidth.Column(m.Sample.Groups, m.Sample.Y))
	if err != nil {
		h = bandwidth.Whole(m.Sample.X)
	}
	l, err := m.At(h)
	if err != nil {
		return nil, nil
	}
	first, err := l.FirstStage()
	if err != nil {
		return nil, nil
	}
	return l, first
}
