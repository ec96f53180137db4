package cct

import (
	"math"

	"rkdlab/core/internal/job"
)

// neighbours is the least number of rows that stand in for a row's expected value.
const neighbours = 3

// neighbourResiduals returns √(J/(J+1))·(z less the mean of its J neighbours). They are
// the other rows no farther in the sorted x than the third nearest. Distances within slack are tied.
//
// It works on runs of equal x. Each takes in at most four others, so the time is linear however x is tied.
func neighbourResiduals(j *job.Job, x, z []float64, slack float64) []float64 {
	runs, e := findRuns(j, x, z), j.Floats(len(x))
	for lo, hi := range j.Chunks(1, len(runs)-1) {
		for r := lo; r < hi; r++ {
			left, right, sum := r-1, r+1, runs[r].sum
			for runs[right].start-runs[left+1].start < min(neighbours+1, len(x)) {
				gap := (runs[r].x - runs[left].x) - (runs[right].x - runs[r].x)
				if gap <= slack {
					sum += runs[left].sum
					left--
				}
				if gap >= -slack {
					sum += runs[right].sum
					right++
				}
			}
			// With n = J + 1 rows in all, the residual is √(n/J)·(z less the mean of all n).
			n := float64(runs[right].start - runs[left+1].start)
			mean, factor := sum/n, math.Sqrt(n/(n-1))
			for i := runs[r].start; i < runs[r+1].start; i++ {
				e[i] = factor * (z[i] - z[0] - mean)
			}
		}
	}
	return e
}

// A run is the rows that share an x, with the sum of their z − z[0].
type run struct {
	x, sum float64
	start  int
}

// findRuns returns the runs, between two empty ones that are infinitely far.
func findRuns(j *job.Job, x, z []float64) []run {
	runs := append(make([]run, 0, len(x)+2), run{x: math.Inf(-1)})
	for lo, hi := range j.Chunks(0, len(x)) {
		for i := lo; i < hi; i++ {
			if x[i] != runs[len(runs)-1].x {
				runs = append(runs, run{x: x[i], start: i})
			}
			runs[len(runs)-1].sum += z[i] - z[0]
		}
	}
	return append(runs, run{x: math.Inf(1), start: len(x)})
}
