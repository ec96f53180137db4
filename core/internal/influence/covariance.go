package influence

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// maxClusterSums bounds the memory of the sums within clusters.
const maxClusterSums = 120_000_000

// Covariance returns Σ = ψᵀψ. With groups, ψ is first summed within each
// cluster, and Σ multiplied by G/(G−1).
func Covariance(j *job.Job, values []Value, groups []int32) (*mat.SymDense, error) {
	m, n := NewMatrix(values), len(values)
	sigma := make([]float64, n*n)
	if groups == nil {
		for _, psi := range m.Blocks(j) {
			addProducts(j, sigma, psi)
		}
		return mat.NewSymDense(n, sigma), nil
	}
	slots, clusters := Clusters(groups, m.Span)
	if clusters < 2 {
		return nil, errors.New("cluster: the window holds a single cluster, so there is no standard error. Cluster on a finer column, or not at all")
	}
	if clusters*n > maxClusterSums {
		return nil, errors.New("cluster: there are too many clusters for this many grid points. Use fewer quantiles or thresholds")
	}
	sums := make([][]float64, n)
	for c := range sums {
		sums[c] = make([]float64, clusters)
	}
	for first, psi := range m.Blocks(j) {
		for c, column := range psi {
			for i, v := range column {
				sums[c][slots[groups[first+i]]] += v
			}
		}
	}
	part := make([][]float64, n)
	for lo, hi := range j.Chunks(0, clusters) {
		for c := range part {
			part[c] = sums[c][lo:hi]
		}
		addProducts(j, sigma, part)
	}
	covariance := mat.NewSymDense(n, sigma)
	covariance.ScaleSym(float64(clusters)/float64(clusters-1), covariance)
	return covariance, nil
}

// Clusters counts the groups that occur in a span, and gives each a slot from 0.
func Clusters(groups []int32, span local.Span) (slots []int32, count int) {
	if span.Len() == 0 {
		return nil, 0
	}
	groups = groups[span.Lo:span.Hi]
	slots = slices.Repeat([]int32{-1}, int(slices.Max(groups))+1)
	for _, g := range groups {
		if slots[g] < 0 {
			slots[g] = int32(count)
			count++
		}
	}
	return slots, count
}

// addProducts adds the columns' inner products to the upper triangle of sigma.
// Tiles of three by three reuse each load thrice, which mat.SymOuterK's plain
// loops do not in WebAssembly.
func addProducts(j *job.Job, sigma []float64, columns [][]float64) {
	n := len(columns)
	at := func(i int) []float64 { return columns[min(i, n-1)] }
	for row := 0; row < n; row += 3 {
		for col := row; col < n; col += 3 {
			for k, sum := range tile(at(row), at(row+1), at(row+2), at(col), at(col+1), at(col+2)) {
				if r, c := row+k/3, col+k%3; r <= c && c < n {
					sigma[r*n+c] += sum
				}
			}
			j.Tick(len(columns[0]))
		}
	}
}

func tile(a0, a1, a2, b0, b1, b2 []float64) [9]float64 {
	var s0, s1, s2, s3, s4, s5, s6, s7, s8 float64
	a1, a2, b0, b1, b2 = a1[:len(a0)], a2[:len(a0)], b0[:len(a0)], b1[:len(a0)], b2[:len(a0)]
	for i, a := range a0 {
		x, y, z := b0[i], b1[i], b2[i]
		s0 += a * x
		s1 += a * y
		s2 += a * z
		a = a1[i]
		s3 += a * x
		s4 += a * y
		s5 += a * z
		a = a2[i]
		s6 += a * x
		s7 += a * y
		s8 += a * z
	}
	return [9]float64{s0, s1, s2, s3, s4, s5, s6, s7, s8}
}
