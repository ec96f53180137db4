package local

import (
	"math"
	"testing"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*(1+math.Abs(b)) }

func TestUnrolledLoopsEqualPlainSums(t *testing.T) {
	u, w, z := []float64{0, 0.3, 0.7, 1}, []float64{2, 1, 0.5, 0.1}, []float64{1, -2, 4, 3}
	p, form := Poly{1, -2, 3, -4, 5, -6}, Form{Right: {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}
	plain := func(coefficients []float64, v float64) (sum float64) {
		for j, c := range coefficients {
			sum += c * math.Pow(v, float64(j))
		}
		return sum
	}
	values, less, weighed, formed := make([]float64, 4), make([]float64, 4), make([]float64, 4), make([]float64, 4)
	p.Eval(values, u)
	p.Subtract(less, z, u)
	p.Weigh(weighed, w, u)
	form.Eval(formed, Right, u)
	for i, v := range u {
		want := plain(p[:], v)
		if !near(p.At(v), want) || !near(values[i], want) || !near(less[i], z[i]-want) || !near(weighed[i], w[i]*want) ||
			!near(formed[i], plain(form[Right][:], v)) {
			t.Errorf("a polynomial is wrong at %v", v)
		}
	}
	var sums PowerSums
	var moments Poly
	sums.Add(Left, w, u)
	moments.AddMoments(w, z, u)
	for j, got := range sums[Left] {
		var want, wantMoment float64
		for i, v := range u {
			want += w[i] * math.Pow(v, float64(j))
			wantMoment += w[i] * z[i] * math.Pow(v, float64(j))
		}
		if !near(got, want) || j <= MaxOrder && !near(moments[j], wantMoment) {
			t.Errorf("the sums of power %d are wrong", j)
		}
	}
}

// The kernels' masses, variances and roughnesses in closed form.
func TestKernelConstants(t *testing.T) {
	for k, want := range map[Kernel][2]float64{
		Tricube: {35.0 / 243, 175.0 / 247}, Triangular: {1.0 / 6, 2.0 / 3}, Epanechnikov: {0.2, 0.6}, Uniform: {1.0 / 3, 0.5},
	} {
		if !near(2*k.Moment(0, 1), 1) || !near(2*k.Moment(2, 1), want[0]) || !near(2*k.Moment(0, 2), want[1]) {
			t.Errorf("%s has wrong moments", KernelNames[k])
		}
	}
}

func TestASingularFitIsRefused(t *testing.T) {
	w := Rows{X: []float64{-0.5, -0.5, -0.5, 0.1, 0.2, 0.3, 0.4}}.Window(nil, Uniform, 1)
	if _, err := w.Design(Basis{Order: 2}); err == nil {
		t.Error("a quadratic was fitted through one x")
	}
}
