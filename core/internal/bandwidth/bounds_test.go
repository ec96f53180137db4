package bandwidth

import (
	"math"
	"slices"
	"testing"
)

func TestFloorHoldsEnoughRowsAndValues(t *testing.T) {
	var steps, heaps []float64
	for i := -100; i < 100; i++ {
		steps = append(steps, float64(i))
		heaps = append(heaps, math.Floor(float64(i)/10))
	}
	// Thirty rows reach to −30. Three heaps hold thirty rows, but order 2 needs five values.
	for want, x := range map[float64][]float64{30.5: steps, 5.5: heaps, 0: steps[80:]} {
		if got, ok := Floor(x, 2); got != want || ok != (want > 0) {
			t.Errorf("floor %v, want %v", got, want)
		}
	}
}

// R: quantile(abs(c(-9, -4, -1, 0, 2, 3, 7)), 0.99) is 8.88.
func TestReachIsAPercentileOfTheDistance(t *testing.T) {
	x := []float64{-9, -4, -1, 0, 2, 3, 7}
	for range 2 {
		if got := Reach(x); math.Abs(got-8.88) > 1e-12 {
			t.Errorf("reach of %v is %v", x, got)
		}
		for i := range x {
			x[i] = -x[i]
		}
		slices.Reverse(x)
	}
}
