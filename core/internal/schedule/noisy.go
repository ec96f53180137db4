package schedule

import (
	"cmp"
	"math"
	"slices"

	"rkdlab/core/internal/job"
)

const (
	noisyRows  = 100_000
	mostBreaks = 6
	// A kink must lower χ² by kinkGain, and a jump by jumpGain more. Both allow for the search over places.
	kinkGain = 20
	jumpGain = 16
	// rangeGain is the rise in χ² at the ends of a place's range. It is above 3.84, since the profile is not a parabola.
	rangeGain = 5
	// pieceBins is the fewest bins in a piece, and gridSteps the places tried between two bins' edges.
	pieceBins = 3
	gridSteps = 12
)

// A knot is a break of a fit to bins.
type knot struct {
	at    float64
	jumps bool
}

// findNoisy adds breaks to a line one at a time, by weighted least squares on the means of bins.
func findNoisy(j *job.Job, x, treatment []float64) Schedule {
	b := newBins(points{x, treatment}.thin(noisyRows))
	if b.len() <= 2*pieceBins || math.IsInf(slices.Max(b.precision), 0) {
		return Schedule{}
	}
	var knots, best []knot
	least := b.score(nil)
	for len(knots) < mostBreaks && len(knots) <= len(best)+1 {
		j.Tick(b.rows.len())
		added, score := b.bestKnot(knots)
		if math.IsInf(score, 1) {
			break
		}
		knots = b.polish(append(knots, added))
		score = b.score(knots)
		if score < least {
			best, least = slices.Clone(knots), score
		}
	}
	best = b.prune(best)
	if !b.isStraight(best) {
		return Schedule{}
	}
	slices.SortFunc(best, func(a, b knot) int { return cmp.Compare(a.at, b.at) })
	return b.describe(best)
}

// columnsOf returns a knot's hinge, and its step if it jumps.
func (b *bins) columnsOf(k knot) (hinge, step []float64) {
	step, hinge = b.beyond(k.at)
	if !k.jumps {
		step = nil
	}
	return hinge, step
}

// columns returns the columns of a line, and then those of each knot.
func (b *bins) columns(knots []knot) [][]float64 {
	level, slope := b.beyond(b.rows.x[0])
	columns := [][]float64{level, slope}
	for _, k := range knots {
		hinge, step := b.columnsOf(k)
		columns = append(columns, hinge)
		if k.jumps {
			columns = append(columns, step)
		}
	}
	return columns
}

func (b *bins) fit(knots []knot) *projection { return project(b.means, b.columns(knots)...) }

func (k knot) cost() float64 {
	if k.jumps {
		return kinkGain + jumpGain
	}
	return kinkGain
}

// score is χ² plus the knots' costs.
func (b *bins) score(knots []knot) float64 {
	score := b.fit(knots).squaredError()
	for _, k := range knots {
		score += k.cost()
	}
	return score
}

func without(knots []knot, i int) []knot { return slices.Delete(slices.Clone(knots), i, i+1) }

// bestKnot returns the knot that adds most to the others, and χ² plus its cost. That is infinite if there is no room.
func (b *bins) bestKnot(others []knot) (best knot, least float64) {
	fit := b.fit(others)
	least = math.Inf(1)
	for _, jumps := range []bool{false, true} {
		own, score, ownEdge := knot{}, math.Inf(1), 0
		try := func(at float64, edge int) {
			k := knot{at, jumps}
			trial := fit.errorWith(b.columnsOf(k)) + k.cost()
			if trial < score {
				own, score, ownEdge = k, trial, edge
			}
		}
		for edge := pieceBins; edge <= b.len()-pieceBins; edge++ {
			crowds := func(k knot) bool { return k.at > b.edgeAt(edge-pieceBins+1) && k.at < b.edgeAt(edge+pieceBins-1) }
			if !slices.ContainsFunc(others, crowds) {
				try(b.edgeAt(edge), edge)
			}
		}
		if ownEdge == 0 {
			break
		}
		low, high := b.edgeAt(ownEdge-1), b.edgeAt(ownEdge+1)
		for i := 1; i < 2*gridSteps; i++ {
			try(low+(high-low)*float64(i)/(2*gridSteps), ownEdge)
		}
		if score < least {
			best, least = own, score
		}
	}
	return best, least
}

func (b *bins) edgeAt(edge int) float64 { return b.rows.x[b.edges[edge]] }

// polish places each knot afresh, given the others, while that helps.
func (b *bins) polish(knots []knot) []knot {
	score := b.score(knots)
	for range min(3, 3*(len(knots)-1)) {
		before := score
		for i := range knots {
			trial := slices.Clone(knots)
			moved, least := b.bestKnot(without(knots, i))
			trial[i] = moved
			if !math.IsInf(least, 1) && b.score(trial) < score {
				knots, score = trial, b.score(trial)
			}
		}
		if before-score < 0.5 {
			break
		}
	}
	return knots
}

// prune drops the knots that later ones have made needless.
func (b *bins) prune(knots []knot) []knot {
	for i := range knots {
		fewer := b.polish(without(knots, i))
		if b.score(fewer) < b.score(knots) {
			return b.prune(fewer)
		}
	}
	return knots
}

// isStraight reports whether the pieces fit the bins, and clearly better than smooth curves do.
func (b *bins) isStraight(knots []knot) bool {
	chiSquared := b.fit(knots).squaredError()
	if !(chiSquared <= float64(b.len())+6*math.Sqrt(2*float64(b.len()))) {
		return false
	}
	if len(knots) == 0 {
		return true
	}
	for _, scale := range scales(b.rows) {
		if project(b.means, b.powers(scale, len(b.columns(knots))+len(knots)-1)...).squaredError() < chiSquared+curveMargin {
			return false
		}
	}
	return b.logisticError(len(knots)) > chiSquared+logisticMargin
}
