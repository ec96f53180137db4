package quantreg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// gridOutcomes fill a column's cells evenly, unevenly, or not at all.
var gridOutcomes = map[string]func(x, noise float64) float64{
	"smooth":    func(x, noise float64) float64 { return 5 + x*x + noise },
	"steep":     func(x, noise float64) float64 { return 200*x*x*x + noise },
	"skewed":    func(_, noise float64) float64 { return math.Exp(3 * noise) },
	"whole":     func(x, noise float64) float64 { return math.Round(x + 2*noise) },
	"all equal": func(x, noise float64) float64 { return max(0, 10*x+noise) },
}

// eachGridProblem visits cubic problems of a dozen columns.
func eachGridProblem(t *testing.T, visit func(t *testing.T, w *local.Window, s *Solver)) {
	for name, outcome := range gridOutcomes {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			x := make([]float64, 12_000)
			for i := range x {
				x[i] = 2*random.Float64() - 1
			}
			slices.Sort(x)
			y := make([]float64, len(x))
			for i := range y {
				y[i] = outcome(x[i], random.NormFloat64())
			}
			w, s := setUp(t, x, y, local.Tricube, 3)
			visit(t, w, s)
		})
	}
}

func residual(s *Solver, curve local.Curve, row int) float64 {
	return s.y[row] - s.centre - curve[s.side(row)].At(s.u[row])
}

// bent is a curve that crosses the fit on each side.
func bent(f *Fit, size float64) local.Curve {
	return f.centred.Plus(size, local.Curve{{0.1, -3, 9, -6}, {0.1, 2, -8, 7}})
}

func TestAGatheredGradientEqualsThePlainSum(t *testing.T) {
	eachGridProblem(t, func(t *testing.T, _ *local.Window, s *Solver) {
		const tau = 0.3
		curve := bent(solve(t, s, tau), 1)
		gradient := s.near.gather(curve, tau, 500)
		var all, outside local.Curve
		for row, u := range s.u {
			score := tau - 0.5 + math.Copysign(0.5, residual(s, curve, row))
			_, isInside := slices.BinarySearch(s.near.index, int32(row))
			for j := range all[0] {
				term := s.w[row] * score * math.Pow(u, float64(j))
				all[s.side(row)][j] += term
				if !isInside {
					outside[s.side(row)][j] += term
				}
			}
		}
		if size(gradient.Plus(-1, all)) > 1e-8 || size(s.near.fixed.Plus(-1, outside)) > 1e-8 {
			t.Errorf("the gradient is %v and not %v, or its fixed part %v and not %v", gradient, all, s.near.fixed, outside)
		}
	})
}

func TestABandHoldsUnlessAnOuterRowIsCrossed(t *testing.T) {
	seen := map[bool]bool{}
	eachGridProblem(t, func(t *testing.T, _ *local.Window, s *Solver) {
		f := solve(t, s, 0.6)
		around := bent(f, 1e-4)
		s.near.gather(around, 0.6, 500)
		for size := 2e-4; size < 2; size *= 1.5 {
			curve := bent(f, size)
			want := true
			for row := range s.u {
				_, isInside := slices.BinarySearch(s.near.index, int32(row))
				if !isInside && residual(s, around, row)*residual(s, curve, row) < 0 {
					want = false
				}
			}
			seen[want] = true
			if s.near.holds(curve) != want {
				t.Errorf("after a move of %v, holds is not %v", size, want)
			}
		}
	})
	if len(seen) < 2 {
		t.Error("the moves gave only one answer")
	}
}

func TestAGapEqualsThatOfAllResiduals(t *testing.T) {
	foundNear := 0
	eachGridProblem(t, func(t *testing.T, w *local.Window, s *Solver) {
		for _, tau := range []float64{0.03, 0.5, 0.9} {
			const delta = 0.02
			f := solve(t, s, tau)
			ends := order.Weighted(nil, w.Residuals(make([]float64, w.Len()), s.y, f.Curve), w.K, tau-delta, tau+delta)
			if got := s.Gap(f, tau, delta); math.Abs(got-(ends[1]-ends[0])) > f.Resolution() {
				t.Errorf("the gap at %v is %v, not %v", tau, got, ends[1]-ends[0])
			}
			if _, found := s.quantilesNear(f, gapRoom*delta/f.density, tau-delta, tau+delta); found {
				foundNear++
			}
		}
	})
	if foundNear == 0 {
		t.Error("no gap was found through the grid")
	}
}
