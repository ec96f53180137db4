package bandwidth

import (
	"math"
	"sort"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// FloorRows is the number of rows on each side that a chosen window holds at least.
const FloorRows = 30

// margin is how far past a row a window must reach for the row to carry real weight.
const margin = 1.1

// Whole returns a bandwidth whose window holds all the sorted x.
func Whole(x []float64) float64 { return margin * max(-x[0], x[len(x)-1]) }

// Floor returns the least bandwidth whose window has FloorRows rows and p + 3
// distinct x on each side, or false if there is none. Most kernels give no
// weight at their edge, so the window ends between the last such row and the next.
func Floor(x []float64, p int) (h float64, ok bool) {
	mid := sort.SearchFloat64s(x, 0)
	for _, side := range []struct{ first, step int }{{mid - 1, -1}, {mid, 1}} {
		rows, distinct, last, next := 0, 0, -1.0, math.Inf(1)
		for i := side.first; i >= 0 && i < len(x); i += side.step {
			if distance := math.Abs(x[i]); distance > last {
				if rows >= FloorRows && distinct >= p+3 {
					next = distance
					break
				}
				distinct++
				last = distance
			}
			rows++
		}
		if rows < FloorRows || distinct < p+3 {
			return 0, false
		}
		h = max(h, min(margin*last, (last+next)/2))
	}
	return h, true
}

// Reach returns the 99th percentile of |x|.
func Reach(x []float64) float64 {
	return order.Type7(len(x), 0.99, func(i int) float64 {
		// The i + 1 rows nearest the kink are consecutive: find where they start.
		start := sort.Search(len(x)-i-1, func(lo int) bool { return x[lo+i+1] >= -x[lo] })
		return max(math.Abs(x[start]), math.Abs(x[start+i]))
	})
}

// RuleOfThumb returns min(sd, IQR/1.349)·n^(−1/5), which a kernel's constant multiplies.
func RuleOfThumb(j *job.Job, x []float64) float64 {
	at := func(i int) float64 { return x[i] }
	iqr := order.Type7(len(x), 0.75, at) - order.Type7(len(x), 0.25, at)
	var sum, squares float64
	median := at(len(x) / 2)
	n := float64(len(x))
	for lo, hi := range j.Chunks(0, len(x)) {
		for _, v := range x[lo:hi] {
			sum += v - median
			squares += (v - median) * (v - median)
		}
	}
	spread := math.Sqrt((squares - sum*sum/n) / (n - 1))
	if iqr > 0 {
		spread = min(spread, iqr/1.349)
	}
	return spread * math.Pow(n, -0.2)
}

// Optimal returns the minimiser of h^(2(o+1−ν))·B² + V/h^(1+2ν), given B²/V.
func Optimal(o, nu int, biasOverVariance float64) float64 {
	return math.Pow(float64(1+2*nu)/float64(2*(o+1-nu))/biasOverVariance, 1/float64(2*o+3))
}

// slopes is the contrast that every bandwidth is chosen for.
var slopes = local.Difference(1)
