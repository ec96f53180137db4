package diagnose

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

var errNoScatter = notice.Refuse(notice.NoScatter, "The fit leaves no scatter, so there is no standard error.", "")

// The estimate is charted at these multiples of its bandwidth. Only narrower
// ones are tested against it, since wider ones are expected to be biased.
var multiples = []float64{0.5, 0.7, 1, 1.25, 1.5, 2}

// sensitivity charts the mean effect against the bandwidth, and tests whether narrower windows agree with it.
func (e *examiner) sensitivity() Check {
	h := e.main.H
	c := Check{Name: "bandwidth", Title: "Sensitivity to the bandwidth", Bandwidth: h}
	main, se, err := e.meanAt(e.model.Spec.Order, h)
	if err != nil {
		return c.skipped(notice.ReasonOf(err))
	}
	c.Estimate, c.SE = new(main.Value.Estimate), &se
	c.Chart = &Chart{XLabel: "Bandwidth, in units of " + e.names.Running, YLabel: "Mean effect on " + e.names.Outcome, Mark: h}
	var differences []fit.Point
	for _, order := range slices.Compact([]int{1, 2, max(2, e.model.Spec.Order)}) {
		for _, multiple := range multiples {
			point, se, err := e.meanAt(order, multiple*h)
			if err != nil {
				continue // too few rows at this width
			}
			c.Chart.Estimates = append(c.Chart.Estimates, e.interval(fmt.Sprintf("Order %d", order), point.H, point.Value.Estimate, se))
			if order == e.model.Spec.Order && multiple < 1 && point.AllRows() != main.AllRows() {
				differences = append(differences, fit.Point{At: point.Value.Estimate, Value: point.Value.Plus(-1, main.Value)})
			}
		}
	}
	if len(differences) == 0 {
		return c.skipped(notice.Reason(notice.TooFewRows, "No narrower window holds enough rows, or other rows, to compare with.", ""))
	}
	p, top, _, err := e.joint(differences)
	if err != nil {
		return c.skipped(notice.ReasonOf(err))
	}
	c.P = &p
	c.Flagged = e.rejects(p)
	used := e.perStep(main.Value.Estimate)
	c.Reading = fmt.Sprintf("Narrower windows agree, within noise, with the mean effect of %s (%s).", used, words.P(p))
	if c.Flagged {
		c.Reading = fmt.Sprintf("A narrower window moves the mean effect from %s to %s, more than noise explains (%s), "+
			"so curvature may bias it.",
			used, e.perStep(differences[top].At), words.P(p))
	}
	return c
}

// meanAt returns the spec's mean effect at another order and bandwidth.
func (e *examiner) meanAt(order int, h float64) (point fit.Point, se float64, err error) {
	l, err := e.windowAt(order, h)
	if err != nil {
		return point, 0, err
	}
	point = l.Wald(fit.Column(e.model.Sample.Y))
	if se, err = e.model.SE(point.Value); err == nil && (point.Reason != nil || !(se > 0) || math.IsInf(se, 0)) {
		err = errNoScatter
	}
	return point, se, err
}

func (e *examiner) windowAt(order int, h float64) (*fit.Local, error) {
	if order == e.model.Spec.Order && h == e.main.H {
		return e.main, nil
	}
	m := *e.model
	m.Spec.Order = order
	l, err := m.At(h)
	if err != nil {
		return nil, err
	}
	return l.Adjusted()
}
