package fit

import (
	"math"
	"math/rand/v2"
	"testing"

	"rkdlab/core/internal/sample"
)

func TestOutcomeUpToIsTheGreatestUnderALimit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, unit := range []float64{1e-200, 1, 1e200} { // at the extremes, a product of two gaps underflows or overflows
		y := make([]float64, 140_000)
		for i := range y {
			y[i] = unit * random.NormFloat64()
		}
		m := &Model{Sample: &sample.Sample{Y: y}}
		for _, limit := range []float64{-100 * unit, y[0], y[len(y)-1], 0, 100 * unit} {
			want := math.Inf(-1)
			for _, v := range y {
				if v <= limit {
					want = max(want, v)
				}
			}
			if got := m.outcomeUpTo(limit); got != want {
				t.Errorf("up to %v it is %v, not %v", limit, got, want)
			}
		}
	}
}
