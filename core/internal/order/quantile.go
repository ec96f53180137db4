package order

import (
	"math"
	"slices"
	"sort"

	"rkdlab/core/internal/job"
)

// Type7 returns R's default p-quantile of n values, of which at gives the i-th smallest.
func Type7(n int, p float64, at func(i int) float64) float64 {
	position := p * float64(n-1)
	i := int(position)
	if i+1 >= n {
		return at(n - 1)
	}
	low := at(i)
	return low + (position-float64(i))*(at(i+1)-low)
}

// An Item is a weighted value and the row that it came from.
type Item struct {
	Key, Weight float64
	Row         int32
}

// Select returns the item at which the weights, summed in order of key, first
// reach target. It reports false if they never do. The items are permuted.
func Select(j *job.Job, items []Item, target float64) (Item, bool) {
	var above Item // the least item known to reach the target
	found := false
	for len(items) > 0 {
		j.Tick(len(items))
		pivot := medianOfThree(items[0], items[len(items)/2], items[len(items)-1])
		less, weight := partition(items, pivot.Key)
		if less > 0 && weight >= target {
			above, found, items = pivot, true, items[:less]
			continue
		}
		equal, equalWeight := partition(items[less:], math.Nextafter(pivot.Key, math.Inf(1)))
		target -= weight + equalWeight
		if target <= 0 || equal == 0 {
			return pivot, true
		}
		items = items[less+equal:]
	}
	return above, found
}

// partition moves the items with a key below limit to the front, and returns their number and weight.
//
//go:noinline
func partition(items []Item, limit float64) (n int, weight float64) {
	for i := range items {
		if items[i].Key < limit {
			weight += items[i].Weight
			items[i], items[n] = items[n], items[i]
			n++
		}
	}
	return n, weight
}

func medianOfThree(a, b, c Item) Item {
	if a.Key > b.Key {
		a, b = b, a
	}
	switch {
	case c.Key < a.Key:
		return a
	case c.Key > b.Key:
		return b
	}
	return c
}

// TieShare is the part of the total weight by which a level may fall short of
// a value's cumulative weight, so that rounding in the sum decides no tie.
const TieShare = 1e-11

// Weighted returns, for each level, the least v whose cumulative share of the
// weights reaches it. A histogram finds the bucket, and selection the value.
func Weighted(j *job.Job, v, weights []float64, levels ...float64) []float64 {
	h := newHistogram(v)
	cumulative := make([]float64, h.buckets)
	for lo, hi := range j.Chunks(0, len(v)) {
		h.add(cumulative, v[lo:hi], weights[lo:hi])
	}
	for b := 1; b < len(cumulative); b++ {
		cumulative[b] += cumulative[b-1]
	}
	total := cumulative[h.buckets-1]
	wanted := make([]bool, h.buckets)
	for _, level := range levels {
		wanted[sort.SearchFloat64s(cumulative, (level-TieShare)*total)] = true
	}
	members := make([][]Item, h.buckets)
	for lo, hi := range j.Chunks(0, len(v)) {
		h.collect(members, wanted, v[lo:hi], weights[lo:hi])
	}
	quantiles := make([]float64, len(levels))
	for i, level := range levels {
		target := (level - TieShare) * total
		b := sort.SearchFloat64s(cumulative, target)
		if b > 0 {
			target -= cumulative[b-1]
		}
		item, ok := Select(j, members[b], target)
		quantiles[i] = item.Key
		if !ok { // rounding left the bucket's own sum just short
			quantiles[i] = math.Inf(-1)
			for _, member := range members[b] {
				quantiles[i] = max(quantiles[i], member.Key)
			}
		}
	}
	return quantiles
}

// A histogram has equal buckets over the bulk of the values; the end buckets take the tails.
type histogram struct {
	low, scale float64
	buckets    int
}

func newHistogram(v []float64) histogram {
	var probe []float64
	for i := 0; i < len(v); i += len(v)/64 + 1 {
		probe = append(probe, v[i])
	}
	slices.Sort(probe)
	low, high := probe[len(probe)/50], probe[len(probe)-1-len(probe)/50]
	h := histogram{low: low, buckets: min(len(v)/16+2, maxBuckets)}
	if scale := float64(h.buckets-1) / (high - low); !math.IsInf(scale, 0) {
		h.scale = scale
	}
	return h
}

func (h histogram) bucket(v float64) int {
	position := (v - h.low) * h.scale
	if !(position > 0) {
		return 0
	}
	if position >= float64(h.buckets) {
		return h.buckets - 1
	}
	return int(position)
}

//go:noinline
func (h histogram) add(sums, v, weights []float64) {
	for i, value := range v {
		sums[h.bucket(value)] += weights[i]
	}
}

//go:noinline
func (h histogram) collect(members [][]Item, wanted []bool, v, weights []float64) {
	for i, value := range v {
		if b := h.bucket(value); wanted[b] {
			members[b] = append(members[b], Item{Key: value, Weight: weights[i]})
		}
	}
}
