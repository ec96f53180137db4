package schedule

import (
	"math"
	"slices"

	"rkdlab/core/internal/job"
)

const (
	// switchCost is the number of rows that a new piece must bring onto the schedule.
	switchCost = 3.5
	// slopeCost, for each row, gives a row that fits both to the flat piece.
	slopeCost = 1e-5
	// probeRows is the number of rows on which a window's lines are tried, and minWindow the smallest window.
	probeRows = 31
	minWindow = 6
	// mostLines bounds the work on a curve, where every window has a line of its own.
	mostLines = 150
	// minValues is the fewest values of x that show a line, since any two lie on one.
	minValues = 3
)

// A run is the rows [lo, hi) and their line.
type run struct {
	line
	lo, hi int
}

// segment splits the rows into runs, so as to minimise the rows that miss their line plus switchCost for each run.
func (r rounding) segment(j *job.Job, p points) []run {
	lines := r.propose(j, p)
	if len(lines) == 0 {
		return nil
	}
	runs := r.assign(j, p, lines)
	for range 3 {
		lines = lines[:0]
		for i, own := range runs {
			rows := p.cut(own.lo, own.hi)
			lines = append(lines, own.line, r.refit(own.line, rows), line{b: median(rows.thin(probeRows).b)})
			if i > 0 {
				lines = append(lines, r.joint(p, runs[i-1], own))
			}
		}
		runs = r.assign(j, p, lines)
	}
	return runs
}

// joint fits one line to the rows on two runs.
func (r rounding) joint(p points, left, right run) line {
	on := r.onBoth(p, left, right)
	if on.len() == 0 {
		return left.line
	}
	l, _ := leastSquares(on)
	return r.refit(l, on)
}

func (r rounding) onBoth(p points, left, right run) points {
	a := r.near(left.line, p.cut(left.lo, left.hi), 1)
	b := r.near(right.line, p.cut(right.lo, right.hi), 1)
	return points{append(a.x, b.x...), append(a.b, b.b...)}
}

// propose returns the lines of ever smaller windows, leaving out those that add nothing to the earlier ones.
func (r rounding) propose(j *job.Job, p points) (lines []line) {
	for size := p.len(); size >= minWindow; size /= 2 {
		for start := 0; start < p.len()-size/2 && len(lines) < mostLines; start += (size + 1) / 2 {
			lo := min(start, p.len()-size)
			window := p.cut(lo, lo+size)
			probe := window.thin(probeRows)
			j.Tick(probe.len())
			if distinct(probe.x) < minValues {
				continue
			}
			known := float64(probe.len())
			for _, l := range slices.Backward(lines) {
				known = min(known, r.loss(l, probe))
				if known < 1 {
					break
				}
			}
			if known < 1 {
				continue
			}
			l, loss := r.bestChord(probe)
			if loss > min(known-1, 0.4*float64(probe.len())) {
				continue
			}
			l = r.refit(l, window.thin(8*probeRows))
			on := r.near(l, probe, 1)
			if on.len() > minValues && distinct(on.x) >= minValues {
				lines = append(lines, l)
			}
		}
	}
	return lines
}

// bestChord tries the lines through a few pairs of rows that lie far apart.
func (r rounding) bestChord(p points) (best line, least float64) {
	least = math.Inf(1)
	n := p.len()
	for i := range min(n/2, 6) {
		for _, k := range []int{n - 1 - i, n/2 + i} {
			if p.x[k] == p.x[i] {
				continue
			}
			l := line{p.x[i], p.b[i], (p.b[k] - p.b[i]) / (p.x[k] - p.x[i])}
			loss := r.loss(l, p)
			if loss < least {
				best, least = l, loss
			}
		}
	}
	return best, least
}

// assign gives each row one of the lines, by Viterbi's algorithm. Rows that share an x share a line.
func (r rounding) assign(j *job.Job, p points, lines []line) []run {
	costs := make([]float64, len(lines))
	starts := make([]int, len(lines))
	tolerances := make([]float64, len(lines))
	for k, l := range lines {
		tolerances[k] = r.tolerance(l.slope)
	}
	// last[i] is the last run of the best split of the first i rows.
	last := make([]run, p.len()+1)
	least := 0.0
	for i, x := range p.x {
		limit := least + switchCost
		if i > 0 && x == p.x[i-1] {
			limit = math.Inf(1)
		}
		least = math.Inf(1)
		best := 0
		for k, l := range lines {
			if costs[k] > limit {
				costs[k], starts[k] = limit, i
			}
			costs[k] += miss(p.b[i]-l.at(x), tolerances[k])
			if l.slope != 0 {
				costs[k] += slopeCost
			}
			if costs[k] < least {
				best, least = k, costs[k]
			}
		}
		last[i+1] = run{lines[best], starts[best], i + 1}
		j.Tick(len(lines) / 4)
	}
	var runs []run
	for end := p.len(); end > 0; end = last[end].lo {
		runs = append(runs, last[end])
	}
	slices.Reverse(runs)
	return runs
}
