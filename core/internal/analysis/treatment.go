package analysis

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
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

// Elasticity is Δ·b/μ, where b is the treatment at the kink.
type Elasticity struct {
	Estimate      infer.Estimate
	SE, Treatment float64
}

// elasticity returns nil without a positive b and μ.
func elasticity(procedure method.Procedure, mean fit.Point, first *fit.FirstStage) (*Elasticity, error) {
	main := procedure.Main()
	var level influence.Value
	switch stated := main.Model.Spec.TreatmentAtKink; {
	case stated != nil:
		level = influence.Known(*stated)
	case first != nil:
		treatment, err := procedure.Wald(main, fit.Column(main.Model.Sample.B))
		if err != nil {
			return nil, err
		}
		// A policy that starts from nothing at the kink has a level of rounding error.
		if treatment.Baseline.Estimate > 1e-9*math.Abs(first.Change.Estimate)*mean.H {
			level = treatment.Baseline
		}
	}
	if !(level.Estimate > 0 && mean.Baseline.Estimate > 0) {
		return nil, nil
	}
	mean.Value = mean.Value.Times(level).Over(mean.Baseline)
	law, err := procedure.Law([]fit.Point{mean})
	if err != nil || !(law.SE[0] <= math.MaxFloat64) {
		return nil, err
	}
	estimate := infer.Estimate{Value: mean.Value.Estimate, Bias: mean.Bias() * level.Estimate / mean.Baseline.Estimate}
	return &Elasticity{Estimate: estimate, SE: law.SE[0], Treatment: level.Estimate}, nil
}
