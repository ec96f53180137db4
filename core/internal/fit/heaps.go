package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A value is a heap when it holds over heapShare of the window and at least
// heapRows rows. From solidShare on, a quantile inside it has no usable derivative.
const (
	heapShare  = 0.02
	heapRows   = 5
	solidShare = 0.10
)

// Heap is one value of the outcome that many rows share.
type Heap struct{ Value, Share float64 }

// Heaps lists the heaps in the mean's window, largest first.
type Heaps []Heap

// FindHeaps finds the window's heaps, and warns of them.
func (l *Local) FindHeaps() (heaps Heaps) {
	// Only values whose hash bucket is large enough need an exact count.
	const bits = 12
	bucket := func(y float64) uint64 { return math.Float64bits(math.Abs(y)) * 0x9e3779b97f4a7c15 >> (64 - bits) }
	least := max(heapRows, int(heapShare*float64(len(l.Y)))+1)
	sizes, counts := make([]int, 1<<bits), map[float64]int{}
	for b := range l.Blocks() {
		for _, y := range b.Of(l.Y) {
			sizes[bucket(y)]++
		}
	}
	if slices.Max(sizes) < least {
		return nil
	}
	for b := range l.Blocks() {
		for _, y := range b.Of(l.Y) {
			if sizes[bucket(y)] >= least {
				counts[y]++
			}
		}
	}
	for value, n := range counts {
		if n >= least {
			heaps = append(heaps, Heap{value, float64(n) / float64(len(l.Y))})
		}
	}
	slices.SortFunc(heaps, func(a, b Heap) int { return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Value, b.Value)) })
	if len(heaps) > 0 {
		l.model.Warnings.Add(notice.HeapedOutcome, "%s is heaped: %s of the rows near the kink equal %s. The mean, distribution and Lorenz effects stay valid. "+
			"Quantile effects are rough, and are withheld inside a heap of 10%% or more. Distribution points that split the data alike are merged.",
			words.Quote(l.model.Outcome), words.Percent(heaps[0].Share), words.Number(heaps[0].Value, 6))
	}
	return heaps
}

// Step returns the share of the largest heap that does not withhold its
// quantiles. A density must be taken over at least that much probability.
func (heaps Heaps) Step() float64 {
	for _, heap := range heaps {
		if heap.Share < solidShare {
			return heap.Share
		}
	}
	return 0
}

// Hold says why the τ-quantile, fitted as intercept at the kink, is withheld, if it lies inside a large heap.
func (heaps Heaps) Hold(l *Local, tau, intercept float64) (reason string) {
	for _, heap := range heaps {
		if heap.Share < solidShare {
			break
		}
		var below, at, all, spread float64
		for b := range l.Blocks() {
			for i := b.Lo; i < b.Hi; i++ {
				k, gap := l.K[i], l.Y[i]-heap.Value
				if all, spread = all+k, spread+k*math.Abs(gap); gap < 0 {
					below += k
				} else if gap == 0 {
					at += k
				}
			}
		}
		if below < tau*all && tau*all <= below+at || math.Abs(intercept-heap.Value) <= rounding*spread/all {
			return fmt.Sprintf("This quantile lies in the heap at %s, which holds %s of the rows, so it has no usable derivative.",
				words.Number(heap.Value, 6), words.Percent(heap.Share))
		}
	}
	return ""
}

// rounding is the error of a fitted intercept, relative to the outcome's spread.
const rounding = 1e-9

// Thresholds returns the sorted points of a distribution effect. Fitted points
// that are an observed outcome but for rounding become that outcome. With heaps,
// they move down to one, and points that split the rows alike are merged.
func (m *Model) Thresholds(points []float64, fitted bool, heaps Heaps) (kept []float64) {
	points = slices.Sorted(slices.Values(points))
	slack := 0.0
	if fitted {
		first, last := points[0], points[len(points)-1]
		slack = rounding*(last-first) + 1e-12*max(math.Abs(first), math.Abs(last))
	}
	previous := math.NaN()
	for _, y := range points {
		observed := math.Inf(-1)
		for lo, hi := range m.Job.Chunks(0, len(m.Y)) {
			observed = greatestUpTo(m.Y[lo:hi], y+slack, observed)
		}
		if fitted && !math.IsInf(observed, 0) && (len(heaps) > 0 || observed >= y-slack) {
			y = observed
		}
		if len(heaps) == 0 || observed != previous {
			kept = append(kept, y)
		}
		previous = observed
	}
	return kept
}

func greatestUpTo(values []float64, limit, greatest float64) float64 {
	for _, v := range values {
		if v > greatest && v <= limit {
			greatest = v
		}
	}
	return greatest
}
