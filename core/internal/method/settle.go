package method

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
)

// Settled is an effect's points, ready for bands.
type Settled struct {
	Points []fit.Point
	// Estimates and Law are those of the points that are not withheld.
	Estimates []infer.Estimate
	Law       infer.Law
}

// Settle withholds the points that cannot be used, and finds the law of the rest.
func Settle(procedure Procedure, points []fit.Point) (s Settled, err error) {
	s.Points = points
	if s.Law, err = lawOfUsable(procedure, points); err != nil {
		return s, err
	}
	s.Estimates, err = estimates(procedure.Main().Model, points)
	return s, err
}

// estimates returns the values of the points that are not withheld, with their rivals.
func estimates(m *fit.Model, points []fit.Point) (estimates []infer.Estimate, _ error) {
	for _, p := range points {
		if p.Reason != nil {
			continue
		}
		estimate := infer.Estimate{Value: p.Value.Estimate, Bias: p.Bias()}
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
func lawOfUsable(procedure Procedure, points []fit.Point) (infer.Law, error) {
	for {
		var usable []fit.Point
		var positions []int
		for i, p := range points {
			if p.Reason == nil && !order.Finite(p.Value.Estimate+p.Bias()) {
				points[i].Reason = notice.Reason(notice.NotFinite, "The estimate is not a finite number here.", "")
			} else if p.Reason == nil {
				usable = append(usable, p)
				positions = append(positions, i)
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
			if !order.Finite(se) {
				points[positions[k]].Reason = fit.Overflow
				settled = false
			} else if !(se > usable[k].Noise) {
				points[positions[k]].Reason = fit.NoScatter
				settled = false
			}
		}
		if settled {
			return law, nil
		}
	}
}
