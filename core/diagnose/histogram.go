package diagnose

import (
	"math"
	"sort"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

const (
	// binsPerSide is fine enough that binning costs a fit nothing.
	binsPerSide = 200
	// sparseTail is the share of each side's rows that a histogram leaves out.
	sparseTail = 0.005
	// keptValues is how many values of x a histogram keeps on a side, however sparse they are.
	keptValues = 10
)

// A running variable is all that the density checks read of a sample.
type running struct {
	local.Rows
	groups []int32 // each row's cluster, or nil
	donut  float64
	job    *job.Job
}

// A bin is the rows [lo, hi) of one side, between two edges in x.
type bin struct {
	side, lo, hi int
	from, to     float64
	// mass is the sum of the rows' weights, and squares that of their squares.
	mass, squares float64
}

func (b bin) centre() float64 { return (b.from + b.to) / 2 }

func (b bin) width() float64 { return b.to - b.from }

// histogram splits each side into at most n bins, over the bulk of its rows.
// Where x takes few values, the edges lie midway between them, so that a bin's
// count over its width is still a density.
func (r running) histogram(n int) (bins []bin) {
	all := r.Span(local.Uniform, math.Inf(1))
	tied := 5*local.Distinct(r.X, 50_000) < 4*min(len(r.X), 50_000)
	for side := range 2 {
		lo, hi := all.Side(side)
		if local.Distinct(r.X[lo:hi], 2) < 2 {
			continue
		}
		from := r.donut
		to := r.extent(side, r.X[lo:hi])
		if side == local.Left {
			from, to = -to, -from
		}
		edge := func(i int) float64 { return from + (to-from)*float64(i)/float64(n) }
		row := func(i int) int { return lo + sort.SearchFloat64s(r.X[lo:hi], edge(i)) }
		for i := range n {
			b := bin{side: side, lo: row(i), hi: row(i + 1), from: edge(i), to: edge(i + 1)}
			if side == local.Left && i == n-1 {
				b.hi = hi
			} else if side == local.Right && i == 0 {
				b.lo = lo
			}
			if tied && b.lo < b.hi {
				b.from = r.midway(b.lo, lo, hi)
				b.to = r.midway(b.hi, lo, hi)
			}
			if b.from < b.to && (!tied || b.lo < b.hi) {
				b.mass, b.squares = r.mass(b.lo, b.hi)
				bins = append(bins, b)
			}
		}
	}
	return bins
}

// extent returns how far from the kink the histogram of a side's rows x reaches.
// It stops short of the last value, which is often a cap or a part of a period.
func (r running) extent(side int, x []float64) float64 {
	distance := func(i int) float64 { // of the i-th row out from the kink
		if side == local.Left {
			return -x[len(x)-1-i]
		}
		return x[i]
	}
	after := func(d float64) int { return sort.Search(len(x), func(i int) bool { return distance(i) > d }) }

	extent := distance(len(x) - 1 - int(sparseTail*float64(len(x))))
	if quartiles := r.X[len(r.X)*3/4] - r.X[len(r.X)/4]; quartiles > 0 {
		extent = min(extent, r.donut+2*quartiles)
	}
	for i, values := 0, 0; i < len(x) && values < keptValues; i, values = after(distance(i)), values+1 {
		extent = max(extent, distance(i))
	}
	last := sort.Search(len(x), func(i int) bool { return distance(i) == distance(len(x)-1) })
	outside := min(after(extent), last)
	return (distance(outside-1) + distance(outside)) / 2
}

// midway returns the edge before row i, of the side that has the rows [lo, hi).
// At the kink it lies half a step out if a donut or a filter has left a gap.
func (r running) midway(i, lo, hi int) float64 {
	x := r.X
	if i == 0 || i == len(x) { // the last two values differ only by rounding
		return x[min(i, len(x)-1)]
	}
	gap := x[i] - x[i-1]
	switch i {
	case lo:
		next := sort.Search(len(x), func(k int) bool { return x[k] > x[i] })
		if step := x[next] - x[i]; gap > 1.5*step {
			return x[i] - step/2
		}
	case hi:
		previous := sort.SearchFloat64s(x, x[i-1]) - 1
		if step := x[i-1] - x[previous]; gap > 1.5*step {
			return x[i-1] + step/2
		}
	}
	return x[i-1] + gap/2
}

func (r running) weight(row int) float64 {
	if r.Weight == nil {
		return 1
	}
	return r.Weight[row]
}

// mass returns the sum of the weights of the rows [lo, hi), and of their squares.
func (r running) mass(lo, hi int) (sum, squares float64) {
	for i := lo; i < hi; i++ {
		w := r.weight(i)
		sum += w
		squares += w * w
	}
	r.job.Tick(hi - lo)
	return sum, squares
}
