package order

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func columns() map[string][]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	all := map[string][]float64{"one": {3}, "extremes": {math.MaxFloat64, 0, -math.MaxFloat64, 5e-324}}
	for name, draw := range map[string]func() float64{
		"normal":     random.NormFloat64,
		"tied":       func() float64 { return float64(random.IntN(7)) },
		"constant":   func() float64 { return 2 },
		"heavy":      func() float64 { return math.Tan(math.Pi * random.Float64()) },
		"many sizes": func() float64 { return math.Ldexp(1, random.IntN(2000)-1000) },
	} {
		for range 5000 {
			all[name] = append(all[name], draw())
		}
	}
	return all
}

func stableOrder(x []float64) []int32 {
	rows := make([]int32, len(x))
	for i := range rows {
		rows[i] = int32(i)
	}
	slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(x[a], x[b]) })
	return rows
}

func TestSortEqualsTheStandardStableSort(t *testing.T) {
	for name, x := range columns() {
		want := stableOrder(x)
		rows := slices.Sorted(slices.Values(want))
		if Sort(nil, x, rows); !slices.Equal(rows, want) || !slices.IsSorted(x) {
			t.Errorf("%s is out of order", name)
		}
	}
}

func TestWeightedEqualsTheDefinition(t *testing.T) {
	levels := []float64{0.001, 0.25, 0.5, 0.77, 0.999}
	for name, v := range columns() {
		weights, total := make([]float64, len(v)), 0.0
		for i := range weights {
			weights[i] = float64(1 + i%5)
			total += weights[i]
		}
		for k, got := range Weighted(nil, v, weights, levels...) {
			sum := 0.0
			for _, row := range stableOrder(v) {
				sum += weights[row]
				if sum >= levels[k]*total {
					if got != v[row] {
						t.Errorf("%s at %v: %v, want %v", name, levels[k], got, v[row])
					}
					break
				}
			}
		}
	}
}
