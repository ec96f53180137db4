package schedule

import (
	"math"
	"slices"

	"rkdlab/core/internal/job"
)

const (
	// With majorityShare of the rows on the lines and at most fringeShare as many just off them, the rest are strays rather than noise.
	majorityShare    = 0.6
	fringeShare      = 0.1
	fringeTolerances = 4
	// A piece at 0 has at least zeroRun zeros in a row, and a hundredth of the rows.
	zeroRun = 30
)

// standsOut reports whether most rows lie on a schedule with a kink, and the others far from it.
// It may have no jump, since lines that take turns between two kinds of row would give those.
func (r rounding) standsOut(p points, runs []run, s Schedule) bool {
	jumps := slices.ContainsFunc(s.Breaks, func(b Break) bool { return b.Jump != 0 })
	if !(s.OnSchedule >= majorityShare) || !s.HasKink() || jumps {
		return false
	}
	for _, own := range runs {
		rows := p.cut(own.lo, own.hi)
		on := r.near(own.line, rows, 1).len()
		fringe := r.near(own.line, rows, fringeTolerances).len() - on
		if float64(fringe) > fringeShare*float64(on)+switchCost {
			return false
		}
	}
	return true
}

// mayFollowZeros reports whether a piece at 0 may be no more than the many who take nothing up.
func (s Schedule) mayFollowZeros() bool {
	return s.OnSchedule < cleanShare && slices.ContainsFunc(s.Pieces, func(p Piece) bool { return p.Slope == 0 && p.Level == 0 })
}

// findAmongTakers reads the schedule without the zeros of those who do not take it up. They count as off it.
func findAmongTakers(j *job.Job, all points) (s Schedule, found bool) {
	all = all.thin(noisyRows)
	takers := all.withoutStrayZeros()
	share := float64(takers.len()) / float64(all.len())
	if share >= cleanShare {
		return Schedule{}, false
	}
	s, _ = findExact(j, takers.x, takers.b)
	if !s.Exact || !s.HasKink() {
		return Schedule{}, false
	}
	s.OnSchedule *= share
	s.Exact = s.OnSchedule >= exactShare
	if !s.Exact && !s.Curved {
		s.widenRanges()
	}
	return s, true
}

// withoutStrayZeros drops the zeros that lie among other values.
func (p points) withoutStrayZeros() (kept points) {
	zeros := 0.0
	for _, b := range p.b {
		if b == 0 {
			zeros++
		}
	}
	// A run of k comes by chance about n·shareᵏ times, which is 1/n at this k.
	n := float64(p.len())
	byChance := 2 * math.Log(n) / math.Log((n+1)/(zeros+0.5))
	long := max(zeroRun, p.len()/100, int(min(n, byChance)))
	for lo := 0; lo < p.len(); {
		hi := lo + 1
		for p.b[lo] == 0 && hi < p.len() && p.b[hi] == 0 {
			hi++
		}
		if p.b[lo] != 0 || hi-lo >= long {
			kept.x = append(kept.x, p.x[lo:hi]...)
			kept.b = append(kept.b, p.b[lo:hi]...)
		}
		lo = hi
	}
	return kept
}
