package schedule

import "math"

// An estimate is a line with the errors that the data allow, in its height at its own x and in its slope.
type estimate struct {
	line
	heightError, slopeError float64
}

func (e estimate) errorAt(x float64) float64 { return math.Hypot(e.heightError, e.slopeError*(x-e.x)) }

// estimate measures a run's line. The errors of rounding are not independent: k steps tell no more than about k² rows.
func (r rounding) estimate(p points, own run) estimate {
	on := r.near(own.line, p.cut(own.lo, own.hi), 1)
	if own.slope == 0 || distinct(on.x) < 2 {
		return estimate{line: own.line}
	}
	l, spread := leastSquares(on)
	n := float64(on.len())
	telling := float64(max(1, distinct(on.x)-2))
	if r.unit > 0 {
		telling = min(telling, 1+square(2*l.slope*on.width()/r.unit))
	}
	height := standardErrors*math.Sqrt(l.squaredError(on)/n/telling) + r.stored/100
	return estimate{l, height, height / math.Sqrt(spread/n)}
}

// roundingShift returns what rounding up or down adds to the sloped lines. It shows only where a piece is in proportion to x:
// its line then passes half a unit from the origin.
func (r rounding) roundingShift(lines []estimate) float64 {
	for _, e := range lines {
		height, allowed := e.at(0), e.errorAt(0)+r.unit/50
		if e.slope != 0 && allowed < r.unit/4 && math.Abs(math.Abs(height)-r.unit/2) <= allowed {
			return math.Copysign(r.unit/2, height)
		}
	}
	return 0
}

// describe gives runs of p the roundest numbers that they allow. All the rows place the jumps.
func (r rounding) describe(all, p points, runs []run) Schedule {
	lines := make([]estimate, len(runs))
	for i, own := range runs {
		lines[i] = r.estimate(p, own)
	}
	shift := r.roundingShift(lines)
	slopes := make([]float64, len(runs))
	for i, e := range lines {
		slopes[i] = Roundest(e.slope, min(e.slopeError, leastBend(lines, i)/100))
		if e.slope != 0 {
			lines[i].b -= shift
		}
	}
	s := Schedule{Unit: r.unit}
	from := all.x[0]
	for i, e := range lines {
		to := all.x[all.len()-1]
		if i+1 < len(runs) {
			next := place(e, lines[i+1], r.exactBorder(all, p, runs[i], runs[i+1]), all.bulk())
			if next.Jump != 0 && math.Abs(e.slope-lines[i+1].slope) <= e.slopeError+lines[i+1].slopeError {
				slopes[i+1] = slopes[i]
			}
			next.SlopeLeft, next.SlopeRight = slopes[i], slopes[i+1]
			s.Breaks = append(s.Breaks, next)
			to = next.At
		}
		s.Pieces = append(s.Pieces, Piece{From: from, To: to, Level: Roundest(e.at(from), e.errorAt(from)), Slope: slopes[i]})
		from = to
	}
	return s
}

// leastBend is the least of a line's slope and its clear changes to its neighbours'. Rounding a slope must leave these much as they are.
func leastBend(lines []estimate, i int) float64 {
	least := math.Abs(lines[i].slope)
	for _, other := range lines[max(0, i-1):min(len(lines), i+2)] {
		bend := math.Abs(other.slope - lines[i].slope)
		if bend > other.slopeError+lines[i].slopeError {
			least = min(least, bend)
		}
	}
	return least
}

// exactBorder is the border of two runs of p, with a jump narrowed down among all the rows.
func (r rounding) exactBorder(all, p points, left, right run) border {
	rough := r.border(p, left, right)
	if rough.meets || all.len() == p.len() {
		return rough
	}
	left.lo = all.search(rough.low)
	right.lo = all.search(rough.high)
	right.hi = all.search(math.Nextafter(rough.high, math.Inf(1)))
	fine := r.border(all, left, right)
	if fine.meets {
		return rough
	}
	return fine
}

// place returns a break without its slopes. For roundness a kink moves by at most a 400th of the rows' 10–90 range.
func place(left, right estimate, edge border, bulk float64) Break {
	if !edge.meets {
		at := roundestAbove(edge.low, edge.high)
		jump := right.at(at) - left.at(at)
		allowed := left.errorAt(at) + right.errorAt(at) + storedError*math.Abs(jump)
		return Break{At: at, Low: edge.low, High: edge.high, Jump: Roundest(jump, allowed)}
	}
	at := left.meets(right.line)
	allowed := math.Hypot(left.errorAt(at), right.errorAt(at)) / math.Abs(left.slope-right.slope)
	return Break{At: Roundest(at, min(allowed, bulk/400)), Low: at - allowed, High: at + allowed}
}
