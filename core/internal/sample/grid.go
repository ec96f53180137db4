package sample

import (
	"math"
	"slices"

	"rkdlab/core/internal/job"
)

const (
	// finestGrid is the most steps in a unit that count as a grid.
	finestGrid = 1_000_000
	// nearest is how many values on each side of a row may be its neighbours in a variance.
	nearest = 3
)

// grid returns the steps in a unit that make the running variable whole: a power of ten, or another such as 12 for months.
// It returns 0 if there is none, if the values are whole already, or if no distances tie.
func (s *Sample) grid(j *job.Job) int {
	values := slices.Compact(slices.Clone(s.X))
	j.Tick(len(s.X))
	if s.isOnGrid(values, 1, 0) || !hasTiedDistances(values, s.Slack) {
		return 0
	}
	for steps := 1; steps <= finestGrid; steps *= 10 {
		if s.isOnGrid(values, float64(steps), s.Slack) {
			return steps
		}
	}
	gap := math.Inf(1)
	for i := 1; i < len(values); i++ {
		if step := values[i] - values[i-1]; step > s.Slack {
			gap = min(gap, step)
		}
	}
	if steps := math.Round(1 / gap); steps > 1 && steps <= finestGrid && s.isOnGrid(values, steps, s.Slack) {
		return int(steps)
	}
	return 0
}

func (s *Sample) isOnGrid(values []float64, steps, slack float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool {
		count := (x + s.Kink) * steps
		return math.Abs(count-math.Round(count)) > slack*steps
	})
}

// hasTiedDistances reports whether one of the sorted values lies midway between two near ones.
func hasTiedDistances(values []float64, slack float64) bool {
	for i, x := range values {
		for _, below := range values[max(0, i-nearest):i] {
			for _, above := range values[i+1 : min(len(values), i+1+nearest)] {
				if math.Abs((above-x)-(x-below)) <= slack {
					return true
				}
			}
		}
	}
	return false
}
