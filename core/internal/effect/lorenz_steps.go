package effect

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
)

// nearStep is the distance, in standard errors, within which τ may lie on either side of a step of F.
const nearStep = 2

// allowForSteps withholds a point of a heaped outcome's curve that cannot bend, and otherwise adds its rivals across near steps.
func (c *lorenzCurve) allowForSteps(point *fit.Point) error {
	if c.steps.Reaching(point.At) == 0 {
		point.Reason = notice.Reason(notice.NoScatter, "These rows all have the outcome's least value, so their total cannot bend.", "")
		return nil
	}
	values, err := c.rivalValues(point.At)
	if err != nil {
		return err
	}
	for _, q := range values {
		rival, err := c.point(lorenzKey{point.At, q, true})
		if err != nil {
			return err
		}
		point.Rivals = append(point.Rivals, rival.Value)
		point.Rivals = append(point.Rivals, rival.Rivals...)
	}
	return nil
}

// rivalValues returns the farthest value on each side whose step lies so near tau that it could be the τ-quantile.
// Steps between values that are not heaps are too small to matter.
func (c *lorenzCurve) rivalValues(tau float64) (values []float64, _ error) {
	m, steps := c.local.Model, c.steps
	k := steps.Reaching(tau)
	last := len(steps.Values) - 1
	for _, way := range []struct{ first, by, beyond int }{{k - 1, -1, 0}, {k, 1, 1}} {
		if way.first < 0 || way.first == last {
			continue
		}
		below := fit.Regress(c.local.Design, m.AtMost(c.local.Window, steps.Values[way.first], 0))
		se, err := m.SE(below.Value(local.Level))
		if err != nil {
			return nil, err
		}
		farthest := -1
		for step := way.first; step >= 0 && step < last && math.Abs(steps.F[step]-tau) <= nearStep*se; step += way.by {
			if m.Heaps.Has(steps.Values[step]) || m.Heaps.Has(steps.Values[step+1]) {
				farthest = step + way.beyond
			}
		}
		if farthest >= 0 {
			values = append(values, steps.Values[farthest])
		}
	}
	return values, nil
}
