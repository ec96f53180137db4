package infer

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gonum.org/v1/gonum/mat"
)

const draws = 100_000

// With independent points, the maximum's distribution is a power of the normal's.
func TestIndependentPointsFollowSidak(t *testing.T) {
	law := Gaussian(mat.NewSymDense(3, []float64{1, 0, 0, 0, 4, 0, 0, 0, 1e-12}))
	got := law.Infer(nil, Plain([]float64{2, -2, 0}), 0.95, draws, 1)
	if want := Z(math.Cbrt(0.95)); math.Abs(got.Critical-want) > 0.02 {
		t.Errorf("critical value %v, want %v", got.Critical, want)
	}
	for test, want := range map[int]Test{
		Significance: {2, 1 - math.Pow(1-P(2), 3)},
		Nonnegative:  {1, 1 - math.Pow(1-P(1)/2, 3)},
		Nonpositive:  {2, 1 - math.Pow(1-P(2)/2, 3)},
	} {
		if got := got.Tests[test]; got.Statistic != want.Statistic || math.Abs(got.P-want.P) > 0.005 {
			t.Errorf("test %d: %+v, want %+v", test, *got, want)
		}
	}
}

func TestHomogeneityOfTwoPointsIsTheTestOfTheirDifference(t *testing.T) {
	got := Gaussian(mat.NewSymDense(2, []float64{1, 1, 1, 5})).Infer(nil, Plain([]float64{10, 13}), 0.95, draws, 1).Tests[Homogeneity]
	if math.Abs(got.Statistic-1.5) > 1e-12 || math.Abs(got.P-P(1.5)) > 0.005 {
		t.Errorf("%+v, want t = 1.5", *got)
	}
}

func TestIdenticalPointsCountAsOne(t *testing.T) {
	got := Gaussian(mat.NewSymDense(2, []float64{1, 1, 1, 1})).Infer(nil, Plain([]float64{9, 9}), 0.95, draws, 1)
	if math.Abs(got.Critical-Z(0.95)) > 0.02 || got.Tests[Homogeneity] != nil || got.Tests[Significance].P != 1.0/(1+draws) {
		t.Errorf("%+v", got)
	}
}

func TestUnrolledDotEqualsThePlainSum(t *testing.T) {
	var v []float64
	for n := 1.0; n < 12; n++ {
		v = append(v, n)
		if dot(v, v) != n*(n+1)*(2*n+1)/6 {
			t.Errorf("the squares up to %v sum to %v", n, dot(v, v))
		}
	}
}

// R: p.adjust(c(0.04, 0.01, 0.03, 0.6), "holm").
func TestHolm(t *testing.T) {
	if got := Holm([]float64{0.04, 0.01, 0.03, 0.6}); !floats.EqualApprox(got, []float64{0.09, 0.04, 0.09, 0.6}, 1e-12) {
		t.Error(got)
	}
}
