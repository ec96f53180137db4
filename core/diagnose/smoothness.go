package diagnose

import (
	"fmt"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

func (e *examiner) firstStage() Check {
	c := Check{Name: "first-stage", Title: "First stage"}
	if e.model.Sample.B == nil {
		remedy := "Name the treatment column to hold it against the slopes."
		return c.skipped(notice.Reason(notice.MissingSetting, "There is no treatment column.", remedy, "treatment"))
	}
	l := e.main
	first, err := l.FirstStage()
	if err != nil {
		return c.skipped(notice.ReasonOf(err))
	}
	c.Estimate, c.SE, c.Bandwidth = new(first.Change.Estimate), new(first.SE), l.H
	c.Chart = e.scatter(e.names.Treatment, e.model.Sample.B, l)
	c.P = new(infer.P(first.Against(e.model.SlopeChange)))
	if e.model.Spec.Fuzzy() {
		c.P = new(infer.P(first.Against(0)))
	}
	if fault := l.PolicyFault(); fault != nil {
		c.Flagged = true
		c.Reading = e.names.Fill(fault.Template) + " " + fault.Remedy
		return c
	}
	if jump, ok := first.Jump(); ok {
		c.P, c.Flagged = &jump.P, true
		c.Reading = fmt.Sprintf("%s jumps by %s at the kink (%s), which the fit can mistake for a bend: "+
			"allow for it with the setting jump.",
			words.Quote(e.names.Treatment), words.Number(jump.Size, 3), words.P(jump.P))
		return c
	}
	found := fmt.Sprintf("The slope of %s changes by %s at the kink",
		words.Quote(e.names.Treatment), words.Number(first.Change.Estimate, 3))
	if e.model.Spec.Fuzzy() {
		c.Flagged = first.Weak()
		c.Reading = found + ", which is strong enough to divide by"
		if c.Flagged {
			c.Reading = found + ", too weak a bend for the usual bands to be trusted"
		}
		if first.SE > 0 {
			c.Reading += " (F = " + words.Number(first.F(), 3) + ")"
		}
		c.Reading += "."
		return c
	}
	c.Flagged = first.Mismatch()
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
		return c.skipped(notice.ReasonOf(err))
	}
	r := fit.Regress(l.Design, l.Column(e.model.Sample.Y))
	jump, se, err := e.contrast(r, local.Jump)
	if err != nil {
		return c.skipped(notice.ReasonOf(err))
	}
	e.measure(&c, jump, se)
	c.Chart = e.scatter(e.names.Outcome, e.model.Sample.Y, l)
	name := words.Quote(e.names.Outcome)
	size := e.change(jump)
	switch {
	case !c.Flagged:
		c.Reading = fmt.Sprintf("No jump in %s is detected at the kink (%s, %s).", name, size, words.P(*c.P))
	case e.model.Spec.Jump:
		c.Flagged = false
		c.Reading = fmt.Sprintf("%s jumps by %s at the kink (%s), which the fits allow for.", name, size, words.P(*c.P))
	case e.model.Policy.Misplaced:
		c.Reading = fmt.Sprintf("%s seems to jump by %s (%s), as it can when the policy bends elsewhere: move the kink first.",
			name, size, words.P(*c.P))
	default:
		c.Reading = fmt.Sprintf("%s jumps by %s at the kink (%s), which the fits can mistake for a bend: "+
			"allow for it with the setting jump.", name, size, words.P(*c.P))
	}
	return c
}
