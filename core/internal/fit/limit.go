package fit

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// A heap inside the range is a limit if it towers over one neighbour by cliffRatio, and is larger than the other.
// It must also hold cliffShare of the rows, or twice as many as lie beyond it.
const (
	cliffRatio = 3
	cliffShare = 0.1
)

// limits returns the window's heaps that are a cap or a floor, though a few rows may lie beyond them.
func (l *Local) limits() Heaps {
	l = l.Plain()
	if l.ends != nil {
		return *l.ends
	}
	l.ends = &Heaps{}
	heaps := l.findHeaps()
	for _, heap := range heaps {
		lowest := !slices.ContainsFunc(heaps, func(other Heap) bool { return other.Value < heap.Value })
		highest := !slices.ContainsFunc(heaps, func(other Heap) bool { return other.Value > heap.Value })
		if (lowest || highest || heap.Share >= cliffShare) && l.isLimit(heap) {
			*l.ends = append(*l.ends, heap)
		}
	}
	return *l.ends
}

func (l *Local) isLimit(heap Heap) bool {
	below, under := l.beyond(heap.Value, -1)
	above, over := l.beyond(heap.Value, 1)
	outside := min(below, above)
	cliff := heap.Share > max(under, over) && heap.Share > cliffRatio*min(under, over)
	return outside == 0 || cliff && (heap.Share >= cliffShare || heap.Share > 2*outside)
}

// beyond returns the share of rows past a value in a direction, and the share at the nearest value there.
func (l *Local) beyond(value, direction float64) (all, next float64) {
	nearest := math.Inf(1)
	for b := range l.Blocks() {
		for _, y := range b.Of(l.Outcomes) {
			distance := direction * (y - value)
			if distance <= 0 {
				continue
			}
			all++
			if distance < nearest {
				nearest = distance
				next = 0
			}
			if distance == nearest {
				next++
			}
		}
	}
	rows := float64(l.Len())
	return all / rows, next / rows
}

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
			m.Warnings.Alarm(m.Named(message.Message{
				Code:     notice.JumpAllowed,
				Settings: []string{"outcome", "jump"},
				Cause: fmt.Sprintf("The share of rows with %s at its limit of %s jumps at the kink. "+
					"Rows at a limit do not follow the trend, so the jump bends the outcome by itself. "+
					"That can show an effect where there is none.", naming.Outcome, words.Number(limit.Value, 6)),
				Remedy: "Use an outcome without a limit, if there is one.",
			}))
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
