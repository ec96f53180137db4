package infer

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func loneLaw(se float64) Law { return Gaussian(mat.NewSymDense(1, []float64{se * se})) }

// R: 2*pnorm(-1.5), pnorm(1.5) and pnorm(-1.5); then pchisq(1.5^2, 1, 0.5^2, lower.tail = FALSE), pnorm(2) and pnorm(-1).
func TestALonePointsTestsAreExact(t *testing.T) {
	for bias, want := range map[float64]map[int]float64{
		0: {Significance: 0.133614402537716, Nonnegative: 0.933192798731142, Nonpositive: 0.0668072012688581},
		1: {Significance: 0.181405385879636, Nonnegative: 0.977249868051821, Nonpositive: 0.158655253931457},
	} {
		got := loneLaw(2).Infer(nil, []Estimate{{Value: 3, Bias: bias}}, 0.95, 20, 1)
		for test, p := range want {
			if math.Abs(got.Tests[test].P-p) > 1e-12 {
				t.Errorf("bias %v, test %d: p = %v, want %v", bias, test, got.Tests[test].P, p)
			}
		}
	}
}

func TestALonePointsIntervalEndsAtZeroAtItsOwnP(t *testing.T) {
	for _, e := range []Estimate{
		{Value: -2}, {Value: 3, Bias: 1.2},
		{Value: 3, Rivals: []Rival{{2, 1.5}}},
		{Value: -3, Bias: 0.4, Rivals: []Rival{{-2, 0.9}, {-5, 0}}},
	} {
		p := loneLaw(1).Infer(nil, []Estimate{e}, 0.95, 20, 1).Tests[Significance].P
		if span := e.Span(1, Z(1-p)); min(math.Abs(span[0]), math.Abs(span[1])) > 1e-8 {
			t.Errorf("%+v has p = %v, and at that level the interval %v", e, p, span)
		}
	}
}

func TestNoisyDrawsNeverPutAPUnderThePointsOwn(t *testing.T) {
	law := Gaussian(mat.NewSymDense(2, []float64{1, 0.999, 0.999, 1}))
	for seed := range int64(20) {
		if p := law.Infer(nil, Plain([]float64{1.9, 1.9}), 0.95, 100, seed).Tests[Significance].P; p < P(1.9) {
			t.Errorf("seed %d: the grid's p is %v", seed, p)
		}
		if p := law.StepDown(nil, []float64{1.9, 0.5}, []int{1, 1}, 100, seed); p[0] < P(1.9) || p[1] != P(0.5) {
			t.Errorf("seed %d: the adjusted p-values are %v", seed, p)
		}
	}
}

func TestThePublishedProcedureKeepsItsDraws(t *testing.T) {
	law := loneLaw(1)
	law.Published = true
	if p := law.Infer(nil, Plain([]float64{1}), 0.95, 8, 1).Tests[Significance].P; 8*p != math.Round(8*p) {
		t.Errorf("p = %v is no share of 8 draws", p)
	}
}
