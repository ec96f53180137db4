package local

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The lengths leave every remainder after the turns of four rows.
func TestSumsOfAnyLengthEqualThePlainFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var u, w, z []float64
	for range 12 {
		plain := func(values []float64, power int) (sum float64) {
			for i, v := range u {
				sum += w[i] * values[i] * math.Pow(v, float64(power))
			}
			return sum
		}
		if !near(Dot(w, z), plain(z, 0)) || !near(weightedDot(w, z, u), plain(z, 1)) {
			t.Errorf("a product of %d rows is wrong", len(u))
		}
		var moments Poly
		moments.AddMoments(w, z, u)
		for j, got := range moments {
			if !near(got, plain(z, j)) {
				t.Errorf("moment %d of %d rows is wrong", j, len(u))
			}
		}
		var sums PowerSums
		sums.Add(Right, w, u)
		for j, got := range sums[Right] {
			if !near(got, plain(u, j-1)) {
				t.Errorf("the sum of power %d on %d rows is wrong", j, len(u))
			}
		}
		u = append(u, random.Float64())
		w = append(w, random.Float64())
		z = append(z, random.NormFloat64())
	}
}

func TestOneLateResidualMakesAFitInexact(t *testing.T) {
	x := make([]float64, 5000)
	y := make([]float64, len(x))
	for i := range x {
		x[i] = float64(i)/2500 - 1
		y[i] = 3 + x[i]
	}
	d, err := Rows{X: x}.Window(nil, Uniform, 2).Design(Basis{Order: 1, Broken: true})
	if err != nil {
		t.Fatal(err)
	}
	if !d.Fit(d.Column(y)).Exact() {
		t.Error("a line is not fitted exactly")
	}
	y[len(y)-1] += 1e-3
	if d.Fit(d.Column(y)).Exact() {
		t.Error("the last row was not seen")
	}
}
