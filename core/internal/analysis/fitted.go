package analysis

import (
	"math"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
)

// Fitted is one effect before its bands are drawn.
type Fitted struct {
	Effect *effect.Effect
	// Points have no influence values, which would keep the whole sample in memory.
	Points []fit.Point
	// Estimates and Law are those of the points that are not withheld.
	Estimates []infer.Estimate
	Law       infer.Law

	Elasticity *Elasticity
	// Ratio is present when the first stage is too weak to divide by.
	Ratio *Ratio
}

func fitEffect(procedure method.Procedure, e *effect.Effect, first *fit.FirstStage) (_ *Fitted, err error) {
	main := procedure.Main()
	m := main.Model
	m.Warnings.Effect = e.Name
	if len(m.Spec.Covariates) > 0 && !e.Linear {
		m.Warnings.Add(notice.NoCovariates, "Covariates adjust only the %s effects. They would change the meaning of the others, which are estimated without them.", linearEffects())
	}
	if !e.Average {
		m.WarnIfCells()
	}
	f := &Fitted{Effect: e}
	if f.Points, err = procedure.Points(e); err != nil {
		return nil, err
	}
	if f.Law, err = lawOfUsable(procedure, f.Points); err != nil {
		return nil, err
	}
	if f.Estimates, err = estimates(m, f.Points); err != nil {
		return nil, err
	}
	if e.Average && len(f.Estimates) > 0 {
		if f.Elasticity, err = elasticity(procedure, f.Points[0], first); err != nil {
			return nil, err
		}
		if m.Spec.Fuzzy() && first.Weak() {
			f.Ratio, err = newRatio(main, first)
		}
	}
	for i := range f.Points {
		p := &f.Points[i]
		p.Value.Terms, p.Baseline.Terms, p.Rivals = nil, nil, nil
	}
	return f, err
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// estimates returns the values of the points that are not withheld, with their rivals.
func estimates(m *fit.Model, points []fit.Point) (estimates []infer.Estimate, _ error) {
	for _, p := range points {
		if p.Reason != "" {
			continue
		}
		estimate := infer.Estimate{Value: p.Value.Estimate}
		for _, rival := range p.Rivals {
			se, err := m.SE(rival)
			if err != nil {
				return nil, err
			}
			estimate.Rivals = append(estimate.Rivals, infer.Rival{Value: rival.Estimate, SE: se})
		}
		estimates = append(estimates, estimate)
	}
	return estimates, nil
}

// lawOfUsable withholds the points that have no finite estimate and real
// standard error, and returns the law of the rest.
func lawOfUsable(procedure method.Procedure, points []fit.Point) (infer.Law, error) {
	for {
		var usable []fit.Point
		var positions []int
		for i, p := range points {
			if p.Reason == "" && !isFinite(p.Value.Estimate) {
				points[i].Reason = "The estimate is not a finite number here."
			} else if p.Reason == "" {
				usable, positions = append(usable, p), append(positions, i)
			}
		}
		if len(usable) == 0 {
			return infer.Law{}, nil
		}
		law, err := procedure.Law(usable)
		if err != nil {
			return law, err
		}
		settled := true
		for k, se := range law.SE {
			if !isFinite(se) {
				points[positions[k]].Reason, settled = "The standard error overflows: rescale the outcome or the running variable.", false
			} else if !(se > usable[k].Noise) {
				points[positions[k]].Reason, settled = fit.NoScatter, false
			}
		}
		if settled {
			return law, nil
		}
	}
}
