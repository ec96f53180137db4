package diagnose

import (
	"fmt"
	"math"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
)

func (e *examiner) firstStage() Check {
	c := Check{Name: "first-stage", Title: "First stage"}
	if e.model.Sample.B == nil {
		return c.skipped("name the treatment column to hold it against the slopes")
	}
	l := e.main
	first, err := l.FirstStage()
	if err != nil {
		return c.skipped(err.Error())
	}
	c.Estimate, c.SE, c.Bandwidth = new(first.Change.Estimate), new(first.SE), l.H
	c.Chart = e.scatter(e.model.Spec.Treatment, e.model.Sample.B, l)
	if jump, ok := first.Jump(); ok {
		c.P, c.Flagged = &jump.P, true
		c.Reading = fmt.Sprintf("%s jumps by %s at the kink (%s), which the fit can mistake for a bend: allow for it with the setting jump.",
			words.Quote(e.model.Spec.Treatment), words.Number(jump.Size, 3), words.P(jump.P))
		return c
	}
	found := fmt.Sprintf("The slope of %s changes by %s at the kink", words.Quote(e.model.Spec.Treatment), words.Number(first.Change.Estimate, 3))
	if e.model.Spec.Fuzzy() {
		c.P, c.Flagged = new(infer.P(first.Against(0))), first.Weak()
		if c.Reading = found + ", which is strong enough to divide by"; c.Flagged {
			c.Reading = found + ", too weak a bend for the usual bands to be trusted"
		}
		if first.SE > 0 {
			c.Reading += " (F = " + words.Number(first.F(), 3) + ")"
		}
		c.Reading += "."
		return c
	}
	c.P, c.Flagged = new(infer.P(first.Against(e.model.SlopeChange))), first.Mismatch()
	stated := words.Number(e.model.SlopeChange, 3)
	switch {
	case c.Flagged:
		c.Reading = fmt.Sprintf("%s, not by the stated %s (%s): check the slopes' order, sign and units.", found, stated, words.P(*c.P))
	case e.rejects(*c.P) && first.Close():
		c.Reading = fmt.Sprintf("%s, within 10%% of the stated %s.", found, stated)
	default:
		c.Reading = fmt.Sprintf("%s, which is consistent with the stated %s (%s).", found, stated, words.P(*c.P))
	}
	return c
}

func (e *examiner) outcomeJump() Check {
	c := Check{Name: "outcome-jump", Title: "Jump in the outcome", Bandwidth: e.main.H}
	l, err := e.main.Broken()
	if err != nil {
		return c.skipped(err.Error())
	}
	r := fit.Regress(l.Design, l.Column(e.model.Sample.Y))
	jump, se, err := e.contrast(r, local.Jump)
	if err != nil {
		return c.skipped(err.Error())
	}
	e.measure(&c, jump, se)
	c.Chart = e.scatter(e.model.Spec.Outcome, e.model.Sample.Y, l)
	name, size := words.Quote(e.model.Spec.Outcome), words.Number(jump, 3)
	switch {
	case !c.Flagged:
		c.Reading = fmt.Sprintf("No jump in %s is detected at the kink (%s, %s).", name, size, words.P(*c.P))
	case e.model.Spec.Jump:
		c.Flagged, c.Reading = false, fmt.Sprintf("%s jumps by %s at the kink (%s), which the fits allow for.", name, size, words.P(*c.P))
	default:
		c.Reading = fmt.Sprintf("%s jumps by %s at the kink (%s), which the fits can mistake for a bend: allow for it with the setting jump.", name, size, words.P(*c.P))
	}
	return c
}

func (e *examiner) covariateKink(control sample.Control) Check {
	c := Check{Name: "covariate-kink", Title: "Kink in " + control.Name, Column: control.Name}
	test := e.numericKink
	if control.Codes != nil {
		test = e.categoryKink
	}
	if err := test(&c, control); err != nil {
		return c.skipped(err.Error())
	}
	name := words.Quote(control.Name)
	if c.Reading = fmt.Sprintf("No kink in %s is detected (%s).", name, words.P(*c.P)); c.Flagged {
		c.Reading = fmt.Sprintf("%s bends at the kink too (%s), so the outcome's bend may not be the policy's alone.", name, words.P(*c.P))
	}
	return c
}

func (e *examiner) numericKink(c *Check, control sample.Control) error {
	l, err := e.model.At(e.procedure.Choose(bandwidth.Column(e.model.Sample.Groups, control.Values)))
	if err != nil {
		return err
	}
	r := fit.Regress(l.Design, l.Column(control.Values))
	kink, se, err := e.contrast(r, l.Kink(1))
	e.measure(c, kink, se)
	c.Bandwidth, c.Chart = l.H, e.scatter(control.Name, control.Values, l)
	return err
}

// maxLevels bounds the shares that one text covariate is tested on.
const maxLevels = 200

// categoryKink tests the shares of all levels at once, and charts the one that bends most.
func (e *examiner) categoryKink(c *Check, control sample.Control) error {
	l, err := e.model.At(e.main.H)
	if err != nil {
		return err
	}
	levels := control.Present(l.Lo, l.Hi)
	if len(levels) < 2 || len(levels) > maxLevels {
		return fmt.Errorf("%s has %s near the kink, and the test needs 2 to %d", words.Quote(control.Name), words.Count(len(levels), "value"), maxLevels)
	}
	var points []fit.Point
	for _, level := range levels {
		r := fit.Regress(l.Design, func(z []float64, b local.Block) []float64 {
			return control.Indicator(z, level, l.Lo+b.Lo)
		})
		points = append(points, fit.Point{Value: r.Value(l.Kink(1))})
	}
	p, top, se, err := e.joint(points)
	if err != nil {
		return err
	}
	c.P, c.Flagged, c.Estimate, c.SE, c.Bandwidth = &p, e.rejects(p), new(points[top].Value.Estimate), &se, l.H
	shares := control.Indicator(make([]float64, len(e.model.Sample.X)), levels[top], 0)
	c.Chart = e.scatter("Share with "+control.Name+" = "+control.Levels[levels[top]], shares, l)
	return nil
}

// joint tests whether all the points are zero. It also returns the one with the largest |t|, and its standard error.
func (e *examiner) joint(points []fit.Point) (p float64, top int, se float64, err error) {
	law, err := e.model.Law(points)
	if err != nil {
		return 0, 0, 0, err
	}
	estimates := make([]float64, len(points))
	for i, point := range points {
		if estimates[i] = point.Value.Estimate; !(law.SE[i] > 0) || math.IsInf(law.SE[i], 0) {
			return 0, 0, 0, errNoScatter
		}
		if math.Abs(estimates[i])/law.SE[i] > math.Abs(estimates[top])/law.SE[top] {
			top = i
		}
	}
	return law.Infer(e.model.Job, infer.Plain(estimates), e.model.Spec.Level, e.model.Spec.Draws, *e.model.Spec.Seed).Tests[infer.Significance].P, top, law.SE[top], nil
}
