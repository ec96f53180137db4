package analysis

import (
	"math"

	"rkdlab/core/internal/fit"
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
type Elasticity struct{ Estimate, SE, Treatment float64 }

// elasticity returns nil without a positive b and μ.
func elasticity(procedure method.Procedure, mean fit.Point, first *fit.FirstStage) (*Elasticity, error) {
	main := procedure.Main()
	var level influence.Value
	switch stated := main.Model.Spec.TreatmentAtKink; {
	case stated != nil:
		level = influence.Known(*stated)
	case first != nil:
		treatment, err := procedure.Wald(main, main.Column(main.Model.Sample.B))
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
	if err != nil || !isFinite(law.SE[0]) {
		return nil, err
	}
	return &Elasticity{Estimate: mean.Value.Estimate, SE: law.SE[0], Treatment: level.Estimate}, nil
}

// Ratio is the outcome's kink y and the treatment's kink b, with their covariances.
type Ratio struct{ y, b, yy, yb, bb float64 }

func newRatio(l *fit.Local, first *fit.FirstStage) (*Ratio, error) {
	m := l.Model
	reduced := fit.Regress(l.Design, l.Column(m.Sample.Y)).Value(l.Kink(1))
	sigma, err := influence.Covariance(m.Job, []influence.Value{reduced, first.Change}, m.Sample.Groups)
	if err != nil {
		return nil, err
	}
	return &Ratio{reduced.Estimate, first.Change.Estimate, sigma.At(0, 0), sigma.At(0, 1), sigma.At(1, 1)}, nil
}

// AndersonRubin returns the set of Δ with (y − Δ·b)² ≤ z²·Var(y − Δ·b).
func (r *Ratio) AndersonRubin(z float64) (shape string, bounds *[2]float64) {
	// The inequality is a·Δ² − 2b·Δ + c ≤ 0.
	a, b, c := r.b*r.b-z*z*r.bb, r.y*r.b-z*z*r.yb, r.y*r.y-z*z*r.yy
	root := math.Sqrt(b*b - a*c)
	switch {
	case a > 0 && root >= 0:
		return "between", &[2]float64{(b - root) / a, (b + root) / a}
	case a < 0 && root > 0:
		return "outside", &[2]float64{(b + root) / a, (b - root) / a}
	}
	return "everything", nil
}
