package quantreg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core/internal/local"
)

// BenchmarkPercentiles fits 99 quantiles to 100,000 rows of the paper's design, at bandwidth 0.3.
func BenchmarkPercentiles(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	x, y := make([]float64, 100_000), make([]float64, 100_000)
	for i := range x {
		x[i] = 0.1781742 * random.NormFloat64()
	}
	slices.Sort(x)
	for i, v := range x {
		policy := math.Abs(v)
		y[i] = 1 + 0.5*policy + v + 0.1*v*v + 1.5*policy*v + (1+2*policy)*(0.1817*v+0.1254*random.NormFloat64())
	}
	for b.Loop() {
		w := local.Rows{X: x}.Window(nil, local.Tricube, 0.3)
		gram, err := w.Gram(local.Basis{Order: 2}, w.K)
		if err != nil {
			b.Fatal(err)
		}
		solver := New(w, gram, w.Cut(y))
		for i := 1; i < 100; i++ {
			if _, err := solver.Fit(float64(i) / 100); err != nil {
				b.Fatal(err)
			}
		}
	}
}
