package influence

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
)

// maxClusterSums bounds the memory of the sums within clusters.
const maxClusterSums = 120_000_000

// Covariance returns Σ = ψᵀψ. With groups, ψ is first summed within each
// cluster, and Σ multiplied by G/(G−1).
func Covariance(j *job.Job, values []Value, groups []int32) (*mat.SymDense, error) {
	m, n := NewMatrix(values), len(values)
	sigma := newProducts(j, n)
	if groups == nil {
		for _, psi := range m.Blocks(j) {
			sigma.add(psi)
		}
		return mat.NewSymDense(n, sigma.sums), nil
	}
	slots, clusters := Clusters(groups, m.Span)
	if clusters < 2 {
		cause := "The window holds a single cluster, so there is no standard error."
		return nil, notice.Refuse(notice.SingleCluster, cause, "Cluster on a finer column, or not at all.", "cluster")
	}
	if clusters*n > maxClusterSums {
		cause := "There are too many clusters for this many grid points."
		return nil, notice.Refuse(notice.TooLarge, cause, "Use fewer quantiles or thresholds.", "cluster")
	}
	sums := make([][]float64, n)
	for c := range sums {
		sums[c] = make([]float64, clusters)
	}
	for first, psi := range m.Blocks(j) {
		for c, column := range psi {
			for i, v := range column {
				if slot := slots[groups[first+i]]; slot >= 0 {
					sums[c][slot] += v
				}
			}
		}
	}
	part := make([][]float64, n)
	for lo, hi := range j.Chunks(0, clusters) {
		for c := range part {
			part[c] = sums[c][lo:hi]
		}
		sigma.add(part)
	}
	covariance := mat.NewSymDense(n, sigma.sums)
	covariance.ScaleSym(float64(clusters)/float64(clusters-1), covariance)
	return covariance, nil
}

// Clusters counts the groups that have a row that counts in a span, and gives each a slot from 0. The others have −1.
func Clusters(groups []int32, span local.Span) (slots []int32, count int) {
	if span.Len() == 0 {
		return nil, 0
	}
	groups = groups[span.Lo:span.Hi]
	slots = slices.Repeat([]int32{-1}, int(slices.Max(groups))+1)
	for i, g := range groups {
		if slots[g] < 0 && !span.Omits(i) {
			slots[g] = int32(count)
			count++
		}
	}
	return slots, count
}
