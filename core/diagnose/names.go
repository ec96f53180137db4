package diagnose

import (
	"cmp"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/words"
)

// change spells a change in the outcome with its unit, which a log has lost.
func (e *examiner) change(size float64) string {
	unit := e.model.Spec.OutcomeUnit
	if e.model.Sample.OutcomeScale != formula.Level {
		unit = ""
	} else if unit == "%" {
		unit = "percentage points"
	}
	return naming.Amount(words.Number(size, 3), unit)
}

// perStep spells an effect for the spec's step, as in "1.1 weeks per $10".
func (e *examiner) perStep(effect float64) string {
	s := e.model.Spec
	step := cmp.Or(s.Step, 1)
	unit := s.TreatmentUnit
	if e.model.Sample.TreatmentScale != formula.Level {
		unit = ""
	}
	if step == 1 && unit == "" {
		return e.change(effect)
	}
	return e.change(effect*step) + " per " + naming.Step(step, unit)
}
