package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// A value is a heap when it has heapRows rows, and holds over heapShare of the
// window or over 1/√rows of it. From there on, its step stands out from the noise in a quantile.
const (
	heapShare = 0.02
	heapRows  = 5
)

// Heap is one value of the outcome that many rows share.
type Heap struct{ Value, Share float64 }

// Heaps lists the heaps in the mean's window, largest first.
type Heaps []Heap

func (l *Local) findHeaps() (heaps Heaps) {
	// Only values whose hash bucket is large enough need an exact count.
	const bits = 14
	bucket := func(y float64) uint64 { return math.Float64bits(math.Abs(y)) * 0x9e3779b97f4a7c15 >> (64 - bits) }
	rows := float64(len(l.Outcomes))
	least := max(heapRows, int(min(heapShare*rows, math.Sqrt(rows)))+1)
	sizes := make([]int, 1<<bits)
	counts := map[float64]int{}
	for b := range l.Blocks() {
		for _, y := range b.Of(l.Outcomes) {
			sizes[bucket(y)]++
		}
	}
	if slices.Max(sizes) < least {
		return nil
	}
	for b := range l.Blocks() {
		for _, y := range b.Of(l.Outcomes) {
			if sizes[bucket(y)] >= least {
				counts[y]++
			}
		}
	}
	for value, n := range counts {
		if n >= least {
			heaps = append(heaps, Heap{value, float64(n) / rows})
		}
	}
	slices.SortFunc(heaps, func(a, b Heap) int { return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Value, b.Value)) })
	return heaps
}

// Has reports whether a value is a heap.
func (heaps Heaps) Has(value float64) bool {
	return slices.ContainsFunc(heaps, func(h Heap) bool { return h.Value == value })
}

// WarnOfHeaps says what any heaps do to the effect that is being estimated.
func (m *Model) WarnOfHeaps(consequence, remedy string) {
	if heaps := m.Heaps; len(heaps) > 0 {
		m.Warnings.Warn(m.Named(message.Message{
			Code:     notice.HeapedOutcome,
			Settings: []string{"outcome"},
			Cause: fmt.Sprintf("%s is heaped: %s of the rows near the kink equal %s. %s",
				naming.Outcome, words.Percent(heaps[0].Share), words.Number(heaps[0].Value, 6), consequence),
			Remedy: remedy,
		}))
	}
}

// WarnOfThresholds is WarnOfHeaps for an effect that goes through fixed thresholds. It returns why that is withheld, if so.
//
// Across a jump the sides have different densities f at a threshold, so a trend s bends its indicator by −s·(f₊ − f₋).
func (m *Model) WarnOfThresholds(consequence string) *message.Message {
	if len(m.Heaps) == 0 || !m.Spec.Jump {
		m.WarnOfHeaps(consequence, "")
		return nil
	}
	m.WarnOfHeaps("With a jump, any trend would pass for an effect on its distribution, quantiles or Lorenz curve, so those are withheld.",
		"Use the mean, or turn off the setting jump if nothing jumps.")
	cause := "The outcome is heaped and may jump at the kink, so its trend cannot be told from an effect here."
	return notice.Reason(notice.HeapedJump, cause, "", "jump")
}

// InsideHeap is the reason for withholding a quantile.
func InsideHeap(heap Heap) *message.Message {
	cause := fmt.Sprintf("A quantile inside the heap at %s, which holds %s of the rows, has no usable derivative.",
		words.Number(heap.Value, 6), words.Percent(heap.Share))
	return notice.Reason(notice.InHeap, cause, "")
}

// Rounding is the error of a fitted intercept, relative to the outcome's spread.
const Rounding = 1e-9

// Thresholds returns the sorted points of a distribution effect. Fitted points
// that are an observed outcome but for rounding become that outcome. With heaps,
// they move down to one, and points that split the rows alike are merged.
func (m *Model) Thresholds(points []float64, fitted bool) (kept []float64) {
	heaps := m.Heaps
	points = slices.Sorted(slices.Values(points))
	slack := 0.0
	if fitted {
		first, last := points[0], points[len(points)-1]
		slack = Rounding*(last-first) + 1e-12*max(math.Abs(first), math.Abs(last))
	}
	previous := math.NaN()
	for _, y := range points {
		observed := m.outcomeUpTo(y + slack)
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

// outcomeUpTo returns the greatest outcome that is at most limit, or −∞.
func (m *Model) outcomeUpTo(limit float64) float64 {
	y := m.Sample.Y
	halves := [2]float64{math.Inf(-1), math.Inf(-1)}
	_ = m.Job.Halves(len(y), 1, func(j *job.Job, from, to int) error { // it cannot fail
		greatest := &halves[min(from, 1)]
		for lo, hi := range j.Chunks(from, to) {
			*greatest = greatestUpTo(y[lo:hi], limit, *greatest)
		}
		return nil
	})
	if halves[1] > halves[0] {
		return halves[1]
	}
	return halves[0]
}

//go:noinline
func greatestUpTo(values []float64, limit, greatest float64) float64 {
	for _, v := range values {
		// Nearly every value is outside the two, and one test of that is easier to predict than two.
		if (v-greatest)*(limit-v) < 0 {
			continue
		}
		if v > greatest && v <= limit {
			greatest = v
		}
	}
	return greatest
}
