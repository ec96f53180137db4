package core

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

func describeFirstStage(m *fit.Model, l *fit.Local, first *fit.FirstStage) *FirstStage {
	described := &FirstStage{
		SlopeLeft: first.Slope(local.Left), SlopeRight: first.Slope(local.Right),
		Estimate: first.Change.Estimate, Plot: plot(l, m.B),
	}
	if first.SE > 0 {
		described.SE, described.F = new(first.SE), new(first.F())
	}
	return described
}

// elasticity returns Δ·b/μ, or nil without a positive b and μ.
func (f *fitter) elasticity(mean fit.Point, first *fit.FirstStage) (*Elasticity, error) {
	var level influence.Value
	switch {
	case f.spec.TreatmentAtKink != nil:
		level.Estimate = *f.spec.TreatmentAtKink
	case first != nil:
		if level = first.Value(local.Level); f.spec.Method == paperMethod {
			level.Terms = nil
		}
		// A policy that starts from nothing at the kink has a level of rounding error.
		if level.Estimate <= 1e-9*math.Abs(first.Change.Estimate)*mean.H {
			level.Estimate = 0
		}
	}
	if !(level.Estimate > 0 && mean.Baseline.Estimate > 0) {
		return nil, nil
	}
	mean.Value = mean.Value.Times(level).Over(mean.Baseline)
	law, err := f.Law([]fit.Point{mean})
	if err != nil || !isFinite(law.SE[0]) {
		return nil, err
	}
	return &Elasticity{Estimate: mean.Value.Estimate, SE: law.SE[0], Treatment: level.Estimate}, nil
}

// A ratio is the outcome's kink y and the treatment's kink b, with their covariances.
type ratio struct{ y, b, yy, yb, bb float64 }

func newRatio(m *fit.Model, l *fit.Local, first *fit.FirstStage) (*ratio, error) {
	reduced := fit.Regress(l.Design, l.Column(m.Y)).Value(l.Kink(1))
	sigma, err := influence.Covariance(m.Job, []influence.Value{reduced, first.Change}, m.Groups)
	if err != nil {
		return nil, err
	}
	return &ratio{reduced.Estimate, first.Change.Estimate, sigma.At(0, 0), sigma.At(0, 1), sigma.At(1, 1)}, nil
}

// confidenceSet returns the Anderson–Rubin set: the Δ with (y − Δ·b)² ≤ z²·Var(y − Δ·b).
func (r *ratio) confidenceSet(z float64) *ConfidenceSet {
	// The inequality is a·Δ² − 2b·Δ + c ≤ 0.
	a, b, c := r.b*r.b-z*z*r.bb, r.y*r.b-z*z*r.yb, r.y*r.y-z*z*r.yy
	root := math.Sqrt(b*b - a*c)
	switch {
	case a > 0 && root >= 0:
		return &ConfidenceSet{"between", &[2]float64{(b - root) / a, (b + root) / a}}
	case a < 0 && root > 0:
		return &ConfidenceSet{"outside", &[2]float64{(b + root) / a, (b - root) / a}}
	}
	return &ConfidenceSet{Shape: "everything"}
}
