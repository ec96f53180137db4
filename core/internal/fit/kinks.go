package fit

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// placeDigits spell the place of a kink in a sentence.
const placeDigits = 9

func (m *Model) warnIfMisplaced() {
	if m.Policy.Misplaced {
		m.Warnings.Warn(m.misplacement())
	}
}

// misplacement says where the policy bends, if not at the stated kink.
func (m *Model) misplacement() message.Message {
	own := m.Policy.Own
	place := words.Number(own.At, placeDigits)
	about := ""
	if own.Rough {
		about = "about "
	}
	return m.Named(message.Message{
		Code:     notice.KinkMismatch,
		Settings: []string{"kink"},
		Cause: fmt.Sprintf("%s bends where %s is %s%s, not at the stated kink of %s. Every effect is measured at the wrong place.",
			naming.Treatment, naming.Running, about, place, words.Number(m.Sample.Kink, placeDigits)),
		Remedy: fmt.Sprintf("Set the kink to %s, or to the value in the policy's rules.", words.Exact(own.At)),
		Fix:    &message.Fix{Label: "Move the kink to " + place, Texts: map[string][]string{"kink": {words.Exact(own.At)}}},
	})
}

// WarnOfOtherKinks warns of the policy's next kink on each side, if the points rest on rows beyond it.
func (m *Model) WarnOfOtherKinks(points []Point) {
	for _, bend := range m.Policy.neighbours() {
		var fitted, measured bool
		for _, p := range points {
			if p.Reason != nil {
				continue
			}
			// The terms' rows can outreach the point's own, as those of a bias correction do.
			for _, term := range p.Value.Terms {
				fitted = fitted || m.spans(term.Source.Span(), bend)
			}
			measured = measured || p.Bound != nil && m.spans(p.Bound.Measured, bend)
		}
		if fitted {
			m.Warnings.Alarm(m.otherKink(bend, inWindow))
		} else if measured {
			m.Warnings.Warn(m.otherKink(bend, inBound))
		}
	}
}

// These say what another kink does to an estimate.
const (
	inWindow = "inside the window. The fit can mistake that for an effect at the kink."
	inBound  = "among the rows on which the curvature bound is measured. That can inflate the bound, and so widen the intervals."
)

func (m *Model) otherKink(bend Bend, harm string) message.Message {
	verb := "bends"
	if bend.Jump != 0 {
		verb = "jumps"
	}
	about := ""
	if bend.Rough {
		about = "about "
	}
	operator, word := ">", "above"
	if bend.X > 0 {
		operator, word = "<", "below"
	}
	condition := fmt.Sprintf("%s %s %s", m.runningOperand(), operator, words.Exact(bend.At))
	place := words.Number(bend.At, placeDigits)
	return m.Named(message.Message{
		Code:     notice.OtherKink,
		Settings: []string{"where"},
		Cause:    fmt.Sprintf("%s also %s where %s is %s%s, %s", naming.Treatment, verb, naming.Running, about, place, harm),
		Remedy:   "Leave out the rows beyond it, with the filter " + condition + ".",
		Fix: &message.Fix{
			Label: fmt.Sprintf("Keep the rows %s %s", word, place),
			Texts: map[string][]string{"where": append(slices.Clone(m.Spec.Where), condition)},
		},
	})
}

// runningOperand spells the running variable for one side of a comparison.
func (m *Model) runningOperand() string {
	if slices.Contains(m.Sample.Columns, m.Spec.Running) {
		return formula.QuoteName(m.Spec.Running)
	}
	return "(" + m.Spec.Running + ")"
}

// spans reports whether some of the rows lie clearly beyond a bend.
func (m *Model) spans(rows local.Span, bend Bend) bool {
	if rows.Len() == 0 {
		return false
	}
	farthest := m.Sample.X[rows.Hi-1]
	if bend.X < 0 {
		farthest = -m.Sample.X[rows.Lo]
	}
	return farthest > math.Abs(bend.X)+bend.Blur
}

// spanned returns the policy's other kinks that lie in the window.
func (l *Local) spanned() []Bend {
	return slices.DeleteFunc(l.Model.Policy.neighbours(), func(bend Bend) bool { return !l.Model.spans(l.Span, bend) })
}

// fakesJump reports whether any jump in the treatment's fit comes from another kink, since the schedule has none.
func (l *Local) fakesJump() bool {
	own := l.Model.Policy.Own
	return own != nil && own.Jump == 0 && len(l.spanned()) > 0
}

// fakesSlopes reports whether the treatment's fit is no evidence against the stated slopes.
func (l *Local) fakesSlopes() bool {
	policy := l.Model.Policy
	return policy.Misplaced || policy.Own != nil && l.Model.isStated(policy.Own.Change) && len(l.spanned()) > 0
}

// PolicyFault returns the misplaced kink or the other kink that alone spoils the treatment's fit, or nil.
func (l *Local) PolicyFault() *message.Message {
	m := l.Model
	switch {
	case m.Policy.Misplaced:
		return new(m.misplacement())
	case l.fakesJump() && (m.Spec.Fuzzy() || l.fakesSlopes()):
		return new(m.otherKink(l.spanned()[0], inWindow))
	}
	return nil
}
