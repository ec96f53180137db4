package influence

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestTilesEqualInnerProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 3, 8} {
		p, whole := newProducts(nil, n), make([][]float64, n)
		for _, rows := range []int{13, 2, 8} {
			block := make([][]float64, n)
			for c := range block {
				for range rows {
					block[c] = append(block[c], random.NormFloat64())
				}
				whole[c] = append(whole[c], block[c]...)
			}
			p.add(block)
		}
		for r := range n {
			for c := r; c < n; c++ {
				if got, want := p.sums[r*n+c], floats.Dot(whole[r], whole[c]); math.Abs(got-want) > 1e-12 {
					t.Errorf("n = %d, (%d, %d): %v, want %v", n, r, c, got, want)
				}
			}
		}
	}
}
