package infer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"rkdlab/core/internal/job"
)

// descending returns the positions of the values, the largest first.
func descending(values []float64) []int {
	ranks := make([]int, len(values))
	for i := range ranks {
		ranks[i] = i
	}
	slices.SortStableFunc(ranks, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return ranks
}

// StepDown returns Romano and Wolf's adjusted p-values. The law's points belong to hypotheses in
// runs of the given sizes, and each hypothesis has the largest |t| of its run as its statistic.
func (law Law) StepDown(j *job.Job, statistics []float64, sizes []int, draws int, seed int64) []float64 {
	ranks := descending(statistics)
	maxima := make([]float64, len(sizes))
	exceeded := make([]int, len(sizes))
	law.Draw(j, rand.New(rand.NewPCG(uint64(seed), 0)), draws, func(draw []float64) {
		point := 0
		for h, size := range sizes {
			maxima[h] = 0
			for end := point + size; point < end; point++ {
				maxima[h] = max(maxima[h], math.Abs(draw[point])/law.Scale[point])
			}
		}
		// Each is held against the largest draw among itself and those that rank below it.
		largest := 0.0
		for _, h := range slices.Backward(ranks) {
			largest = max(largest, maxima[h])
			if largest > statistics[h] {
				exceeded[h]++
			}
		}
	})
	adjusted := make([]float64, len(sizes))
	least := 0.0
	for rank, h := range ranks {
		// No p is under that of the statistic's own point, which is exact when it is the only one left.
		least = max(least, P(statistics[h]))
		if rank < len(ranks)-1 || sizes[h] > 1 {
			least = max(least, float64(1+exceeded[h])/float64(1+draws))
		}
		adjusted[h] = least
	}
	return adjusted
}

// Holm returns Holm's adjusted p-values, which hold under any dependence.
func Holm(p []float64) []float64 {
	adjusted := make([]float64, len(p))
	least := 0.0
	for larger, h := range slices.Backward(descending(p)) {
		least = max(least, min(1, float64(larger+1)*p[h]))
		adjusted[h] = least
	}
	return adjusted
}
