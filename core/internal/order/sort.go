// Package order sorts columns and finds their quantiles, in time linear in the rows.
package order

import (
	"cmp"
	"math"
	"slices"

	"rkdlab/core/internal/job"
)

// Buckets this small are finished by insertion.
const insertionLimit = 24

// maxBuckets keeps a pass's write positions within the processor's cache.
const maxBuckets = 2048

// maxDepth bounds the passes over values whose spacing defeats equal-width
// buckets; a comparison sort finishes them.
const maxDepth = 12

// Sort sorts the finite values x in place, stably, and moves rows along with them.
func Sort(j *job.Job, x []float64, rows []int32) {
	s := sorter{job: j, x: j.Floats(len(x)), rows: make([]int32, len(x))}
	s.sort(x, rows, 0)
}

// A sorter holds the scratch space of a most-significant-first bucket sort.
type sorter struct {
	job  *job.Job
	x    []float64
	rows []int32
	ends [maxDepth][]int32
}

func (s *sorter) sort(x []float64, rows []int32, depth int) {
	low, high := Range(s.job, x)
	if !(low < high) {
		return
	}
	buckets := min(len(x)/2+1, maxBuckets)
	scale := (float64(buckets) - 0.5) / (high - low)
	if depth == maxDepth || scale == 0 || math.IsInf(scale, 0) {
		s.compareSort(x, rows)
		return
	}
	if s.ends[depth] == nil {
		s.ends[depth] = make([]int32, maxBuckets)
	}
	ends := s.ends[depth][:buckets]
	s.distribute(x, rows, ends, low, scale)
	if depth > 0 {
		s.sortBuckets(x, rows, 0, ends, depth)
		return
	}
	// Each half of the rows takes the buckets that end in it, and the scratch space under them.
	_ = s.job.Halves(len(x), 1, func(j *job.Job, lo, hi int) error { // it cannot fail
		first, _ := slices.BinarySearch(ends, int32(lo+1))
		last, _ := slices.BinarySearch(ends, int32(hi+1))
		start := int32(0)
		if first > 0 {
			start = ends[first-1]
		}
		half := sorter{job: j, x: s.x[start:], rows: s.rows[start:]}
		half.sortBuckets(x, rows, start, ends[first:last], depth)
		return nil
	})
}

// sortBuckets sorts the consecutive buckets from start on.
func (s *sorter) sortBuckets(x []float64, rows []int32, start int32, ends []int32, depth int) {
	for _, end := range ends {
		if end-start > insertionLimit {
			s.sort(x[start:end], rows[start:end], depth+1)
		} else if end-start > 1 {
			insertionSort(x[start:end], rows[start:end])
		}
		start = end
	}
}

// distribute groups the values by bucket, and leaves each bucket's end in ends.
func (s *sorter) distribute(x []float64, rows, ends []int32, low, scale float64) {
	clear(ends)
	for lo, hi := range s.job.Chunks(0, len(x)) {
		count(ends, x[lo:hi], low, scale)
	}
	start := int32(0)
	for b, size := range ends {
		ends[b] = start
		start += size
	}
	for lo, hi := range s.job.Chunks(0, len(x)) {
		s.scatter(ends, x[lo:hi], rows[lo:hi], low, scale)
	}
	s.copyBack(x, rows)
}

func (s *sorter) copyBack(x []float64, rows []int32) {
	for lo, hi := range s.job.Chunks(0, len(x)) {
		copy(x[lo:hi], s.x[lo:hi])
		copy(rows[lo:hi], s.rows[lo:hi])
	}
}

//go:noinline
func count(sizes []int32, x []float64, low, scale float64) {
	for _, v := range x {
		sizes[int((v-low)*scale)]++
	}
}

//go:noinline
func (s *sorter) scatter(next []int32, x []float64, rows []int32, low, scale float64) {
	toX, toRows := s.x, s.rows
	for i, v := range x {
		b := int((v - low) * scale)
		at := next[b]
		next[b] = at + 1
		toX[at], toRows[at] = v, rows[i]
	}
}

//go:noinline
func insertionSort(x []float64, rows []int32) {
	for i := 1; i < len(x); i++ {
		v, row, k := x[i], rows[i], i
		for ; k > 0 && x[k-1] > v; k-- {
			x[k], rows[k] = x[k-1], rows[k-1]
		}
		x[k], rows[k] = v, row
	}
}

func (s *sorter) compareSort(x []float64, rows []int32) {
	from := make([]int, len(x))
	for i := range from {
		from[i] = i
	}
	slices.SortStableFunc(from, func(a, b int) int {
		s.job.Tick(1)
		return cmp.Compare(x[a], x[b])
	})
	for i, k := range from {
		s.x[i], s.rows[i] = x[k], rows[k]
	}
	s.copyBack(x, rows)
}

// Range returns the least and the greatest of x.
func Range(j *job.Job, x []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for lo, hi := range j.Chunks(0, len(x)) {
		low, high = widen(low, high, x[lo:hi])
	}
	return low, high
}

//go:noinline
func widen(low, high float64, x []float64) (float64, float64) {
	for _, v := range x {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	return low, high
}
