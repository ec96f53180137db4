package infer

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/job"
)

// sameShare is the centred variance, relative to a point's own, below which the point is its grid's mean.
const sameShare = 1e-12

// Gaussian returns the law N(0, Σ), studentised. Given the data, this is exactly
// the multiplier process with normal weights, and a draw's cost does not depend on n.
func Gaussian(sigma *mat.SymDense) Law {
	n := sigma.SymmetricDim()
	law := Law{SE: make([]float64, n), Centred: make([]float64, n)}
	rowMeans := make([]float64, n)
	for i := range n {
		law.SE[i] = math.Sqrt(sigma.At(i, i))
		rowMeans[i] = floats.Sum(mat.Row(nil, i, sigma)) / float64(n)
	}
	for i := range n {
		if v := sigma.At(i, i) - 2*rowMeans[i] + floats.Sum(rowMeans)/float64(n); v > sameShare*sigma.At(i, i) {
			law.Centred[i] = math.Sqrt(v)
		}
	}
	law.Scale = law.SE
	law.Draw = func(j *job.Job, random *rand.Rand, draws int, visit func([]float64)) {
		root := correlationRoot(j, sigma, law.SE)
		normal := make([]float64, n)
		draw := make([]float64, n)
		for range draws {
			for i := range normal {
				normal[i] = random.NormFloat64()
			}
			for i := range draw {
				draw[i] = law.SE[i] * dot(root.RawRowView(i), normal)
			}
			visit(draw)
			j.Tick(n * (8 + n/4))
		}
	}
	return law
}

// dot is floats.Dot with four sums, which WebAssembly runs faster.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	return s0 + s1 + s2 + s3 + floats.Dot(a, b)
}

// correlationRoot returns the symmetric square root of the correlation matrix.
// It exists when Σ is singular, and being unique it gives the same draws in any units.
func correlationRoot(j *job.Job, sigma *mat.SymDense, se []float64) *mat.Dense {
	n := len(se)
	correlation := mat.NewSymDense(n, nil)
	for i := range n {
		for k := i; k < n; k++ {
			correlation.SetSym(i, k, sigma.At(i, k)/se[i]/se[k])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(correlation, true) {
		panic("infer: a finite symmetric matrix has eigenvalues")
	}
	j.Tick(n * n * n)
	var vectors, scaled, root mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	scaled.Apply(func(_, k int, v float64) float64 { return v * math.Sqrt(max(values[k], 0)) }, &vectors)
	root.Mul(&scaled, vectors.T())
	return &root
}
