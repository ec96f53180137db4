package analysis

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/order"
)

// FirstStage is the treatment's fitted kink. SE is 0 when the fit is exact.
type FirstStage struct {
	SlopeLeft, SlopeRight, Change, SE, F float64
	Plot                                 fit.Plot
}

func describeFirstStage(l *fit.Local, first *fit.FirstStage) *FirstStage {
	return &FirstStage{
		SlopeLeft: first.Slope(local.Left), SlopeRight: first.Slope(local.Right),
		Change: first.Change.Estimate, SE: first.SE, F: first.F(), Plot: l.Plot(l.Model.Sample.B),
	}
}

// Elasticity is Δ·b/μ, where b is the treatment at the kink. A log is already
// relative, so a log outcome leaves out μ, and a log treatment b.
type Elasticity struct {
	Estimate      infer.Estimate
	SE, Treatment float64
}

// elasticity returns nil unless the b and μ that it needs are positive.
func elasticity(procedure method.Procedure, mean fit.Point, first *fit.FirstStage) (*Elasticity, error) {
	s := procedure.Main().Model.Sample
	if s.OutcomeScale == formula.FromLog || s.TreatmentScale == formula.FromLog {
		return nil, nil
	}
	level, err := treatmentLevel(procedure, mean.H, first)
	if err != nil {
		return nil, err
	}
	b, mu := level, mean.Baseline
	if s.TreatmentScale.IsLog() {
		b = influence.Known(1)
	}
	if s.OutcomeScale.IsLog() {
		mu = influence.Known(1)
	}
	if !(b.Estimate > 0 && mu.Estimate > 0) {
		return nil, nil
	}
	mean.Value = mean.Value.Times(b).Over(mu)
	law, err := procedure.Law([]fit.Point{mean})
	if err != nil || !order.Finite(law.SE[0]) {
		return nil, err
	}
	estimate := infer.Estimate{Value: mean.Value.Estimate, Bias: mean.Bias() * b.Estimate / mu.Estimate}
	return &Elasticity{Estimate: estimate, SE: law.SE[0], Treatment: level.Estimate}, nil
}

// treatmentLevel returns the treatment at the kink, as stated or fitted, or else zero.
func treatmentLevel(procedure method.Procedure, h float64, first *fit.FirstStage) (level influence.Value, _ error) {
	main := procedure.Main()
	if stated := main.Model.Spec.TreatmentAtKink; stated != nil {
		return influence.Known(*stated), nil
	}
	if first == nil {
		return level, nil
	}
	treatment, err := procedure.Wald(main, fit.Column(main.Model.Sample.B))
	// A policy that starts from nothing at the kink has a level of rounding error.
	if err == nil && math.Abs(treatment.Baseline.Estimate) > 1e-9*math.Abs(first.Change.Estimate)*h {
		level = treatment.Baseline
	}
	return level, err
}
