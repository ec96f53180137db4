package schedule

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

const (
	mostBins   = 80
	minBinRows = 5
	// neighbours is the number of bins on each side that share in a bin's variance.
	neighbours = 3
	// leastError, as a share of the means' spread, keeps a slight flaw from counting as a break when there is little noise.
	leastError = 0.002
)

// bins holds the means of neighbouring rows. Every column is a mean over each bin's rows, divided by the bin's standard error.
type bins struct {
	rows points
	// Bin i is the rows from edges[i] up to edges[i+1].
	edges []int
	// sums[i] adds up x − x₀ over the first i rows.
	sums      []float64
	precision []float64
	means     []float64
	// known keeps the results of beyond, since the same places are tried again and again.
	known map[float64][2][]float64
}

func newBins(p points) *bins {
	b := &bins{rows: p, edges: []int{0}, sums: make([]float64, p.len()+1), known: map[float64][2][]float64{}}
	size := max(minBinRows, p.len()/mostBins)
	for i, x := range p.x {
		b.sums[i+1] = b.sums[i] + x - p.x[0]
		if i-b.edges[len(b.edges)-1] >= size && p.len()-i >= size && x != p.x[i-1] {
			b.edges = append(b.edges, i)
		}
	}
	b.edges = append(b.edges, p.len())
	variances := make([]float64, b.len())
	for i := range variances {
		rows := p.cut(b.edges[i], b.edges[i+1])
		l, _ := leastSquares(rows)
		b.means = append(b.means, l.b)
		variances[i] = l.squaredError(rows) / float64(rows.len()-2)
	}
	overall := stat.Mean(variances, nil)
	flaw := square(leastError) * stat.PopVariance(b.means, nil)
	step := stepSize(p)
	for i := range variances {
		least := flaw + square(step(b.means[i]))/12
		variance := max(overall/10, stat.Mean(variances[max(0, i-neighbours):min(b.len(), i+neighbours+1)], nil))
		b.precision = append(b.precision, 1/math.Sqrt(variance/float64(b.edges[i+1]-b.edges[i])+least))
		b.means[i] *= b.precision[i]
	}
	return b
}

func (b *bins) len() int { return len(b.edges) - 1 }

// beyond returns the columns of 1{x ≥ at} and of max(x − at, 0). Callers must not change them.
func (b *bins) beyond(at float64) (step, hinge []float64) {
	columns, isKnown := b.known[at]
	if isKnown {
		return columns[0], columns[1]
	}
	step, hinge = make([]float64, b.len()), make([]float64, b.len())
	first := b.rows.search(at)
	for i := range step {
		lo, hi := max(first, b.edges[i]), b.edges[i+1]
		if lo < hi {
			scale := b.precision[i] / float64(hi-b.edges[i])
			step[i] = scale * float64(hi-lo)
			hinge[i] = scale * (b.sums[hi] - b.sums[lo] - float64(hi-lo)*(at-b.rows.x[0]))
		}
	}
	b.known[at] = [2][]float64{step, hinge}
	return step, hinge
}

// powers returns the columns of f(x) to the powers 0 to degree. Each is averaged over the means of a bin's strata,
// of which the wide bins at the ends have more.
func (b *bins) powers(f func(x float64) float64, degree int) [][]float64 {
	columns := make([][]float64, degree+1)
	for k := range columns {
		columns[k] = make([]float64, b.len())
	}
	for i := range b.len() {
		first, rows := b.edges[i], b.edges[i+1]-b.edges[i]
		strata := min(rows, 3)
		if i < 2 || i >= b.len()-2 {
			strata = min(rows, 48)
		}
		for s := range strata {
			lo, hi := first+s*rows/strata, first+(s+1)*rows/strata
			value := f(b.rows.x[0] + (b.sums[hi]-b.sums[lo])/float64(hi-lo))
			term := b.precision[i] * float64(hi-lo) / float64(rows)
			for _, column := range columns {
				column[i] += term
				term *= value
			}
		}
	}
	return columns
}
