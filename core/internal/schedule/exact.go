package schedule

import (
	"math"
	"slices"

	"rkdlab/core/internal/job"
)

const (
	// searchRows are split into pieces, fitRows give the pieces' numbers, and the share on the schedule is of countRows.
	searchRows = 1000
	fitRows    = 3000
	countRows  = 50_000
	// With cleanShare of the rows on the lines, the means of bins have nothing to add.
	cleanShare = 0.97
	// standardErrors is how far from its estimate the data allow a number to be.
	standardErrors = 2.5
)

// findExact looks for lines on which the rows lie. With settled there is no need to look for a noisy schedule:
// the rows lie on lines or on a smooth curve, or are too few.
func findExact(j *job.Job, x, b []float64) (s Schedule, settled bool) {
	all := points{x, b}
	if all.len() < MinRows || distinct(all.thin(searchRows).x) < minValues {
		return Schedule{}, true
	}
	few := all.spread(searchRows)
	r := measureRounding(few)
	runs := slices.DeleteFunc(r.segment(j, few), func(own run) bool { return !r.isShown(few, own) })
	if len(runs) == 0 {
		return Schedule{}, false
	}
	p := all.spread(fitRows)
	runs = r.settle(j, p, carry(runs, few, p))
	s = r.describe(all, p, runs)
	s.OnSchedule = r.shareOn(all.thin(countRows), runs, s.Breaks)
	s.Exact = s.OnSchedule >= exactShare
	if !s.Exact && !r.standsOut(p, runs, s) {
		return Schedule{}, false
	}
	if s.isStaircase() {
		return Schedule{}, false
	}
	isClean := s.OnSchedule >= cleanShare
	if !isClean && s.steepest() == 0 {
		return Schedule{}, false // as with take-up, where the commoner of 0 and 1 says little of the mean
	}
	if r.isCurve(p, runs) {
		return Schedule{}, isClean
	}
	s = r.withoutChords(p, runs, s)
	if s.Curved && len(s.Breaks) == 0 {
		return Schedule{}, isClean
	}
	if !s.Exact || s.Curved {
		s.widenRanges()
	}
	return s, true
}

// isShown reports whether a run's line holds most of its rows, and enough values of x. Those next to it count, as at a kink.
func (r rounding) isShown(p points, own run) bool {
	lo := p.search(p.x[max(0, own.lo-1)])
	hi := p.search(math.Nextafter(p.x[min(p.len()-1, own.hi)], math.Inf(1)))
	held := r.near(own.line, p.cut(own.lo, own.hi), 1).len()
	return 2*held > own.hi-own.lo && distinct(r.near(own.line, p.cut(lo, hi), 1).x) >= minValues
}

// carry moves runs to other rows, which they cover whole.
func carry(runs []run, from, to points) []run {
	runs[0].lo = 0
	for i := 1; i < len(runs); i++ {
		runs[i].lo = to.search(from.x[runs[i].lo])
		runs[i-1].hi = runs[i].lo
	}
	runs[len(runs)-1].hi = to.len()
	return slices.DeleteFunc(runs, func(own run) bool { return own.lo >= own.hi })
}

// settle in turn moves the borders and refits the lines. It joins neighbours that one line serves as well.
func (r rounding) settle(j *job.Job, p points, runs []run) []run {
	for range 4 {
		for i := 1; i < len(runs); i++ {
			border := r.border(p, runs[i-1], runs[i]).row
			runs[i-1].hi, runs[i].lo = border, border
		}
		for i, own := range runs {
			runs[i].line = r.refit(own.line, p.cut(own.lo, own.hi))
		}
		for i := len(runs) - 1; i > 0; i-- {
			left, right := runs[i-1], runs[i]
			both := run{r.joint(p, left, right), left.lo, right.hi}
			if r.runLoss(p, both) < r.runLoss(p, left)+r.runLoss(p, right)+switchCost {
				runs = slices.Replace(runs, i-1, i+1, both)
			}
		}
		j.Tick(16 * p.len())
	}
	return runs
}

func (r rounding) runLoss(p points, own run) float64 { return r.loss(own.line, p.cut(own.lo, own.hi)) }

// A border is where one run gives way to the next: at the lines' crossing, or by a jump somewhere in (low, high].
type border struct {
	row       int
	meets     bool
	low, high float64
}

// border finds the split of two runs' rows that misses fewest. The lines meet if their crossing does about as well.
func (r rounding) border(p points, left, right run) border {
	crossing := left.meets(right.line)
	leftTolerance, rightTolerance := r.tolerance(left.slope), r.tolerance(right.slope)
	best := border{row: right.lo, low: p.x[right.lo-1], high: p.x[right.lo]}
	least, atCrossing := math.Inf(1), math.Inf(1)
	crossingRow := 0
	cost := 0.0
	for i := left.lo + 1; i < right.hi; i++ {
		before, x := p.x[i-1], p.x[i]
		cost += miss(p.b[i-1]-left.at(before), leftTolerance) - miss(p.b[i-1]-right.at(before), rightTolerance)
		if x == before {
			continue
		}
		if cost < least {
			least = cost
			best = border{row: i, low: before, high: x}
		}
		if cost == least {
			best.high = x
		}
		if before < crossing && crossing <= x {
			atCrossing, crossingRow = cost, i
		}
	}
	gap := min(math.Abs(left.at(best.low)-right.at(best.low)), math.Abs(left.at(best.high)-right.at(best.high)))
	disputed := math.Abs(float64(best.row - crossingRow))
	if atCrossing <= least+1.5+disputed/10 || crossingRow > 0 && gap <= max(leftTolerance, rightTolerance) {
		return border{row: crossingRow, meets: true}
	}
	return best
}

func (r rounding) shareOn(p points, runs []run, breaks []Break) float64 {
	on, lo := 0, 0
	for i, own := range runs {
		hi := p.len()
		if i < len(breaks) {
			hi = max(lo, p.search(breaks[i].At))
		}
		on += r.near(own.line, p.cut(lo, hi), 1).len()
		lo = hi
	}
	return float64(on) / float64(p.len())
}
