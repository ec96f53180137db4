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
// Rows that share an x share their neighbours, and a row serves only a few values of x. So the time is linear however x is tied.
func neighbourResiduals(j *job.Job, x, z []float64, slack float64) []float64 {
	e := j.Floats(len(x))
	size := min(neighbours+1, len(x))
	var first int // of the size rows that are nearest
	var mean, factor float64
	for from, to := range j.Chunks(0, len(x)) {
		for i := from; i < to; i++ {
			if at := x[i]; i == 0 || at != x[i-1] {
				for first+size < len(x) && x[first+size]-at < at-x[first] {
					first++
				}
				lo, hi := first, first+size
				reach := max(at-x[lo], x[hi-1]-at) + slack
				for lo > 0 && at-x[lo-1] <= reach {
					lo--
				}
				for hi < len(x) && x[hi]-at <= reach {
					hi++
				}
				// With n = J + 1 rows in all, the residual is √(n/J)·(z less the mean of all n).
				n := float64(hi - lo)
				mean = sumAbout(z[lo:hi], z[0]) / n
				factor = math.Sqrt(n / (n - 1))
			}
			e[i] = factor * (z[i] - z[0] - mean)
		}
	}
	return e
}

func sumAbout(values []float64, origin float64) (sum float64) {
	for _, v := range values {
		sum += v - origin
	}
	return sum
}
