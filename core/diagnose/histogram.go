package diagnose

import (
	"math"
	"sort"

	"rkdlab/core/internal/local"
)

// binsPerSide is fine enough that binning costs a local fit nothing.
const binsPerSide = 200

// A bin is the rows [lo, hi), between two edges in x.
type bin struct {
	lo, hi   int
	from, to float64
}

// histogram splits each side into at most n bins, over the bulk of its rows.
// Where x takes few values, the edges lie midway between them, so that a bin's
// count over its width is still a density.
func (e *examiner) histogram(n int) (bins []bin) {
	all := e.Span(local.Uniform, math.Inf(1))
	quartiles := e.X[all.Hi*3/4] - e.X[all.Hi/4]
	tied := 5*local.Distinct(e.X, 50_000) < 4*min(len(e.X), 50_000)
	for side, extent := range e.extents(0.005) {
		if quartiles > 0 {
			extent = min(extent, e.Donut+2*quartiles)
		}
		from, to := e.Donut, extent
		if side == local.Left {
			from, to = -extent, -e.Donut
		}
		lo, hi := all.Side(side)
		x := e.X[lo:hi]
		row := func(edge float64) int { return sort.SearchFloat64s(x, edge) }
		for i := range n {
			b := bin{from: from + (to-from)*float64(i)/float64(n), to: from + (to-from)*float64(i+1)/float64(n)}
			if b.lo, b.hi = row(b.from), row(b.to); side == local.Left && i == n-1 {
				b.hi = len(x)
			} else if side == local.Right && i == 0 {
				b.lo = 0
			}
			if tied && b.lo < b.hi {
				b.from, b.to = midway(x, b.lo), midway(x, b.hi)
			}
			if b.from < b.to && (!tied || b.lo < b.hi) {
				bins = append(bins, bin{lo + b.lo, lo + b.hi, b.from, b.to})
			}
		}
	}
	return bins
}

// midway returns the edge before row i of the sorted x. Past the ends it lies half a step out.
func midway(x []float64, i int) float64 {
	switch last := x[len(x)-1]; i {
	case 0:
		next := sort.Search(len(x), func(k int) bool { return x[k] > x[0] })
		return x[0] - (x[next]-x[0])/2
	case len(x):
		return last + (last-x[sort.SearchFloat64s(x, last)-1])/2
	}
	return (x[i-1] + x[i]) / 2
}

func (e *examiner) weight(row int) float64 {
	if e.Weight == nil {
		return 1
	}
	return e.Weight[row]
}

// mass returns the sum of the weights of the rows [lo, hi), and of their squares.
func (e *examiner) mass(lo, hi int) (sum, squares float64) {
	for i := lo; i < hi; i++ {
		w := e.weight(i)
		sum, squares = sum+w, squares+w*w
	}
	e.Job.Tick(hi - lo)
	return sum, squares
}
