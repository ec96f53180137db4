package schedule

import (
	"cmp"
	"math"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/order"
)

// A profile is what the sieve knows of a column.
type profile struct {
	values []float64
	// rows are a few of those with a value, in its order.
	rows []int
	// ranks, from 0 to 1, are shared by ties. chance is the mean distance between those of two rows taken at random.
	ranks     []float64
	chance    float64
	levels    int
	tolerance float64
}

func newProfile(values []float64) profile {
	p := profile{values: values, ranks: make([]float64, len(values))}
	rows := rowsInOrder(values)
	n := len(rows)
	if n < MinRows {
		return p
	}
	var levels []float64
	for lo := 0; lo < n; {
		hi := lo
		for hi < n && values[rows[hi]] == values[rows[lo]] {
			hi++
		}
		rank := float64(lo+hi) / float64(2*n)
		for _, row := range rows[lo:hi] {
			p.ranks[row] = rank
		}
		p.chance += 2 * rank * (2*rank - 1) * float64(hi-lo) / float64(n) // Gini's mean difference
		levels = append(levels, values[rows[lo]])
		lo = hi
	}
	p.levels = len(levels)
	// Rows off the schedule may hide the unit, so a common value's distance to the next common one counts too.
	var common []float64
	for i := 0; i+2 < n; i++ {
		if values[rows[i]] == values[rows[i+2]] {
			common = append(common, values[rows[i]])
		}
	}
	p.tolerance = max(lattice(levels, 0), lattice(slices.Compact(common), 0)) + (levels[p.levels*9/10]-levels[p.levels/10])/500
	for i := range min(n, sieveRows) {
		p.rows = append(p.rows, rows[i*n/min(n, sieveRows)])
	}
	return p
}

// sieve returns the pairs in which the treatment could be a function of the running variable, the smoothest first.
func sieve(j *job.Job, columns [][]float64, allowed func(Pair) bool) (passed []candidate) {
	profiles := make([]profile, len(columns))
	for i, column := range columns {
		profiles[i] = newProfile(column)
		j.Tick(4 * len(column))
	}
	for running, x := range profiles {
		for treatment, b := range profiles {
			pair := Pair{running, treatment}
			if running == treatment || x.levels < minRunningValues || b.levels < minValues || !allowed(pair) {
				continue
			}
			j.Tick(len(x.rows))
			straight, roughness := b.along(x)
			if straight >= minStraight && roughness <= maxRoughness {
				passed = append(passed, candidate{Match: Match{Pair: pair}, roughness: roughness})
			}
		}
	}
	slices.SortStableFunc(passed, func(a, b candidate) int { return cmp.Compare(a.roughness, b.roughness) })
	return passed[:min(len(passed), mostTrials)]
}

// along follows a column in the order of x. It returns the share of rows that lie on the line between their neighbours,
// and the mean step in rank relative to chance.
func (p profile) along(x profile) (straight, roughness float64) {
	var seen float64
	first, middle := -1, -1
	for _, last := range x.rows {
		if !order.Finite(p.values[last]) {
			continue
		}
		if first >= 0 {
			expected := p.values[first]
			if x.values[last] > x.values[first] {
				expected += (p.values[last] - expected) * (x.values[middle] - x.values[first]) / (x.values[last] - x.values[first])
			}
			if math.Abs(p.values[middle]-expected) <= p.tolerance {
				straight++
			}
			roughness += math.Abs(p.ranks[last] - p.ranks[middle])
			seen++
		}
		first, middle = middle, last
	}
	return straight / seen, roughness / seen / p.chance
}
