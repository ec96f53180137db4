package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/schedule"
)

const (
	// misplacedShare of the bandwidth is how far the policy may bend from the stated kink.
	misplacedShare = 0.05
	// roughMargin widens a noisy kink's 95% range, so that chance rarely puts the true place outside it.
	roughMargin = 1.5
	// missedShare of the bend that was read elsewhere makes one at the stated kink a kink in its own right.
	missedShare = 0.25
)

// Bend is a kink or a jump in the treatment's schedule.
type Bend struct {
	// At is its place in the running variable's units, and X is that less the stated kink.
	At, X float64
	// Blur is how much nearer to the stated kink it could lie.
	Blur float64
	// Change is the right slope less the left, and Jump the right level less the left.
	Change, Jump float64
	// Rough marks a place that is estimated from a noisy treatment.
	Rough bool
}

// Policy is the treatment's schedule, as seen from the stated kink. It is empty if none can be read, or if nothing hints at another bend.
type Policy struct {
	// Own is the bend that the spec means, or nil. It is Misplaced if it lies clearly elsewhere than stated.
	Own       *Bend
	Misplaced bool
	// Others are the rest, nearest first.
	Others []Bend
}

func nearestFirst(a, b Bend) int { return cmp.Compare(math.Abs(a.X), math.Abs(b.X)) }

func (b Bend) side() int {
	if b.X < 0 {
		return local.Left
	}
	return local.Right
}

// Outwards returns the bends on one side of the stated kink, nearest first. A misplaced one is among them.
func (p Policy) Outwards(side int) []Bend {
	bends := slices.Clone(p.Others)
	if p.Misplaced {
		bends = append(bends, *p.Own)
		slices.SortFunc(bends, nearestFirst)
	}
	return slices.DeleteFunc(bends, func(b Bend) bool { return b.side() != side })
}

// neighbours returns the next bend on each side that has one, past both the stated kink and its own bend.
func (p Policy) neighbours() (bends []Bend) {
	for side := range local.SideNames {
		next := slices.IndexFunc(p.Others, func(b Bend) bool {
			between := p.Own != nil && p.Own.side() == side && nearestFirst(b, *p.Own) < 0
			return b.side() == side && !between
		})
		if next >= 0 {
			bends = append(bends, p.Others[next])
		}
	}
	return bends
}

// OwnRows returns the rows around the kink, up to the policy's next one on each side.
func (m *Model) OwnRows() local.Span { return m.rowsUpTo(m.Policy.neighbours()) }

func (m *Model) rowsUpTo(bends []Bend) local.Span {
	rows := m.Sample.Span(local.Uniform, math.Inf(1))
	for _, bend := range bends {
		cut := sort.SearchFloat64s(m.Sample.X, bend.X)
		if bend.side() == local.Left {
			rows.Lo = max(rows.Lo, cut)
		} else {
			rows.Hi = min(rows.Hi, cut)
		}
	}
	return rows
}

// readPolicy finds the schedule's bends, and which of them the spec means.
func (l *Local) readPolicy() Policy {
	m := l.Model
	if m.Sample.B == nil || !m.hintsAtOtherBends() {
		return Policy{}
	}
	read := m.schedule()
	var bends []Bend
	for i := range read.Breaks {
		bends = append(bends, m.bendOf(read, i))
	}
	slices.SortFunc(bends, nearestFirst)
	// A bandwidth far beyond the data excuses no more than one that just holds them.
	h := min(l.H, max(-m.Sample.X[0], m.Sample.X[len(m.Sample.X)-1]))
	var policy Policy
	own := slices.IndexFunc(bends, func(b Bend) bool { return math.Abs(b.X) <= max(misplacedShare*h, b.Blur) })
	if own >= 0 {
		policy.Own = new(bends[own])
		bends = slices.Delete(bends, own, own+1)
	}
	if !read.Exact {
		bends = m.withoutCurvature(bends, own >= 0 || m.Spec.Jump)
	}
	meant := m.meant(bends, h)
	if own < 0 && meant >= 0 && !m.bendsAsStated(bends, bends[meant], h, read.Unit) {
		policy = Policy{Own: new(bends[meant]), Misplaced: true}
		bends = slices.Delete(bends, meant, meant+1)
	}
	policy.Others = bends
	return policy
}

// bendOf allows for the place's own range, for the rounding of the treatment, and for the steps of the running variable.
func (m *Model) bendOf(read schedule.Schedule, i int) Bend {
	b := read.Breaks[i]
	bend := Bend{At: b.At, X: b.At - m.Sample.Kink, Change: b.SlopeRight - b.SlopeLeft, Jump: b.Jump, Rough: !read.Exact}
	bend.Blur = max(0, b.High-b.At)
	if bend.side() == local.Right {
		bend.Blur = max(0, b.At-b.Low)
	}
	if bend.Rough {
		bend.Blur *= roughMargin
	}
	if bend.Jump == 0 && bend.Change != 0 {
		bend.Blur += max(read.Unit/math.Abs(bend.Change), m.stepAt(bend.X))
	}
	bend.Blur += m.Sample.Slack
	return bend
}

// stepAt returns the least gap between the few values of x around a place. A donut or a hole is no step.
func (m *Model) stepAt(at float64) float64 {
	const values = 3
	x := m.Sample.X
	step := math.Inf(1)
	row := max(0, sort.SearchFloat64s(x, at)-1)
	row = sort.SearchFloat64s(x, x[max(0, sort.SearchFloat64s(x, x[row])-1)])
	for range values {
		next := sort.SearchFloat64s(x, math.Nextafter(x[row], math.Inf(1)))
		if next == len(x) {
			break
		}
		step = min(step, x[next]-x[row])
		row = next
	}
	return step
}

// meant returns the position of the kink that a misplaced one stands for, or −1. That is the nearest,
// unless it lies outside the window and a farther one has the stated slopes.
func (m *Model) meant(bends []Bend, h float64) int {
	nearest := slices.IndexFunc(bends, func(b Bend) bool { return b.Change != 0 })
	if nearest < 0 || m.Spec.Fuzzy() || math.Abs(bends[nearest].X) < h {
		return nearest
	}
	return max(nearest, slices.IndexFunc(bends, func(b Bend) bool { return m.isStated(b.Change) }))
}

// bendsAsStated reports whether the treatment clearly bends at the stated kink after all, on the piece that was read as straight.
func (m *Model) bendsAsStated(bends []Bend, rival Bend, h, unit float64) bool {
	rows := m.rowsUpTo(bends)
	piece := m.Quiet()
	piece.Spec.Order = 1
	treatment := *m.Sample
	treatment.Y = m.Sample.B
	piece.Sample = treatment.Around(0, h, rows.Lo, rows.Hi)
	l, err := piece.At(h)
	if err != nil {
		return false // too few rows to tell
	}
	kink := Regress(l.Design, l.Column(piece.Sample.Y)).Value(l.Kink(1))
	se, err := piece.SE(kink)
	size := math.Abs(kink.Estimate)
	material := size > missedShare*math.Abs(rival.Change) && size*l.reach() > 2*unit
	return err == nil && material && infer.P(size/se) < jumpLevel
}
