package fit

import (
	"fmt"
	"math"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

const (
	// jumpLevel is strict, since the test runs unasked on every estimate.
	jumpLevel = 0.001
	// A schedule has so little noise that its rounding is a significant jump. So the
	// treatment's must also be this share of its bend over the window.
	scheduleShare = 0.05
)

// Jump is a column's right limit at the kink less its left.
type Jump struct{ Size, P float64 }

// Broken returns the window's fits with an intercept for each side, and no covariates.
func (l *Local) Broken() (*Local, error) {
	d, err := l.Plain().Window.Design(local.Basis{Order: l.Gram.Order, Broken: true})
	if err != nil {
		return nil, err
	}
	l.Model.setErrors(d)
	return &Local{Design: d, Outcomes: l.Outcomes, Model: l.Model}, nil
}

// jump returns a column's jump, and whether it is one that the fits leave out:
// significant, and over the given share of the column's bend.
func (l *Local) jump(column []float64, share float64) (Jump, bool) {
	if l.Gram.Broken {
		return Jump{}, false
	}
	broken, err := l.Broken()
	if err != nil {
		return Jump{}, false // too few values to tell
	}
	r := Regress(broken.Design, l.Column(column))
	v := r.Value(local.Jump)
	se, err := l.Model.SE(v)
	if err != nil {
		return Jump{}, false
	}
	bend := math.Abs(r.Curve.Dot(l.Kink(1))) * l.reach()
	noise := flatShare * math.Sqrt(r.Curve.Dot(r.Curve))
	jump := Jump{v.Estimate, infer.P(v.Estimate / se)}
	return jump, jump.P < jumpLevel && math.Abs(jump.Size) > share*bend && (!r.Exact() || math.Abs(jump.Size) > noise)
}

// reach returns how far the window's shorter side extends.
func (l *Local) reach() float64 { return min(-l.Scale[local.Left], l.Scale[local.Right]) }

func (l *Local) warnOfJumps() {
	m := l.Model
	if m.Spec.Jump {
		m.Warnings.Warn(m.Named(message.Message{
			Code:     notice.JumpAllowed,
			Settings: []string{"jump"},
			Cause: fmt.Sprintf("The fits may jump at the kink, and baselines are the left side's. "+
				"If the policy jumps as well as bends, "+
				"the ratio of the kinks is its effect only where that effect does not vary with %s.",
				naming.Running),
		}))
	}
	if m.Policy.Misplaced {
		return // a bend beside the stated kink looks like a jump at it
	}
	warn := func(variable string, column []float64, share float64) {
		if jump, ok := l.jump(column, share); ok {
			m.jumps = true
			m.Warnings.Warn(m.Named(message.Message{
				Code:     notice.Jump,
				Settings: []string{"kink", "jump"},
				Cause: fmt.Sprintf("%s jumps by %s at the kink (%s). The fits allow no jump, and can mistake it for a bend.",
					variable, words.Number(jump.Size, 3), words.P(jump.P)),
				Remedy: "Check the kink's position; if the jump is real, turn on the setting jump.",
			}))
		}
	}
	warn(naming.Outcome, m.Sample.Y, 0)
	if m.Sample.B != nil && !l.fakesJump() {
		warn(naming.Treatment, m.Sample.B, scheduleShare)
	}
}
