package fit

import (
	"fmt"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// limitLevel is that of the test for a jump at a limit, when the spec expects a jump.
const limitLevel = 0.01

// warnOfJumpAtLimit warns when the fits allow a jump, and it moves rows into or out of a cap or a floor.
// Those rows do not follow the trend, so the mean's slope changes with their share.
func (l *Local) warnOfJumpAtLimit() {
	m := l.Model
	if !l.Gram.Broken || len(m.Heaps) == 0 {
		return
	}
	level := jumpLevel
	if m.Spec.Jump {
		level = limitLevel
	}
	for _, limit := range l.limits() {
		jump := Regress(l.Design, l.equals(limit.Value)).Value(local.Jump)
		se, err := m.SE(jump)
		if err == nil && infer.P(jump.Estimate/se) < level {
			m.Warnings.Alarm(message.Message{
				Code:     notice.JumpAllowed,
				Settings: []string{"outcome", "jump"},
				Cause: fmt.Sprintf("The share of rows with %s at its limit of %s jumps at the kink. "+
					"Rows at a limit do not follow the trend, so the jump bends the outcome by itself. "+
					"That can show an effect where there is none.", words.Quote(m.Spec.Outcome), words.Number(limit.Value, 6)),
				Remedy: "Use an outcome without a limit, if there is one.",
			})
			return
		}
	}
}

// equals returns the pseudo-outcome 1{Y = value}.
func (l *Local) equals(value float64) local.Outcome {
	return func(z []float64, b local.Block) []float64 {
		clear(z)
		for i, y := range b.Of(l.Outcomes) {
			if y == value {
				z[i] = 1
			}
		}
		return z
	}
}
