package quantreg

import (
	"encoding/json"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"rkdlab/core/internal/local"
)

func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "60"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

type failer interface{ Fatal(...any) }

func setUp(t failer, x, y []float64, kernel local.Kernel, order int) (*local.Window, *Solver) {
	w := local.Rows{X: x}.Window(nil, kernel, 1)
	gram, err := w.Gram(local.Basis{Order: order}, w.K)
	if err != nil {
		t.Fatal(err)
	}
	return w, New(w, gram, w.Cut(y))
}

func solve(t failer, s *Solver, tau float64) *Fit {
	fit, err := s.Fit(tau)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

func objective(w *local.Window, y []float64, c local.Curve, tau float64) (sum float64) {
	for i, e := range w.Residuals(make([]float64, w.Len()), w.Cut(y), c) {
		sum += w.K[i] * max(tau*e, (tau-1)*e)
	}
	return sum
}

// The minima are quantreg's, from testdata/generate.R.
func TestReachesQuantregsObjective(t *testing.T) {
	var problems map[string]struct {
		X, Y, Taus []float64
		Objectives [][]float64
	}
	data, err := os.ReadFile("testdata/objectives.json")
	if err = errors.Join(err, json.Unmarshal(data, &problems)); err != nil || len(problems) != 4 {
		t.Fatal(err, len(problems))
	}
	for name, p := range problems {
		for i, objectives := range p.Objectives {
			w, solver := setUp(t, p.X, p.Y, local.Triangular, i+1)
			for k, tau := range p.Taus {
				if got := objective(w, p.Y, solve(t, solver, tau).Curve, tau); math.Abs(got-objectives[k]) > 1e-11*objectives[k] {
					t.Errorf("%s, order %d, τ = %v: %v, quantreg has %v", name, i+1, tau, got, objectives[k])
				}
			}
		}
	}
}

func anyData(t *rapid.T, ties bool) (x, y []float64) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	n := rapid.SampledFrom([]int{120, 400, 3000, 12_000}).Draw(t, "n")
	xStep, yStep, top := 0.0, 0.0, math.Inf(1)
	if ties {
		xStep = rapid.SampledFrom([]float64{0, 0.01, 0.11}).Draw(t, "x step")
		yStep = rapid.SampledFrom([]float64{0, 0.1, 1, 3}).Draw(t, "y step")
		top = rapid.SampledFrom([]float64{0, 1, 100}).Draw(t, "cap")
	}
	round := func(v, step float64) float64 {
		if step == 0 {
			return v
		}
		return step * math.Round(v/step)
	}
	for range n {
		x = append(x, round(2*random.Float64()-1, xStep))
	}
	slices.Sort(x)
	for _, v := range x {
		y = append(y, min(top, round(v+math.Abs(v)+(1+v/2)*random.NormFloat64()/math.Sqrt(random.ExpFloat64()), yStep)))
	}
	return x, y
}

func anyFits(t *rapid.T, x, y []float64, check func(w *local.Window, basis local.Basis, fit *Fit, tau float64)) {
	order := rapid.IntRange(1, local.MaxOrder).Draw(t, "order")
	w, solver := setUp(t, x, y, local.Kernel(rapid.IntRange(0, 3).Draw(t, "kernel")), order)
	for _, tau := range rapid.SliceOfN(rapid.Float64Range(0.005, 0.98), 1, 3).Draw(t, "taus") {
		for _, tau := range []float64{tau, tau + 0.01} { // a cold start and a warm one
			check(w, local.Basis{Order: order}, solve(t, solver, tau), tau)
		}
	}
}

func regressors(w *local.Window, basis local.Basis, i int) []float64 {
	side, r := local.Right, make([]float64, basis.Size())
	if i < w.Count(local.Left) {
		side = local.Left
	}
	for j := 0; j <= basis.Order; j++ {
		r[basis.Index(side, j)] = math.Pow(w.U[i], float64(j))
	}
	return r
}

// Koenker's theorem 2.1: the multipliers of the interpolated rows lie in [τ − 1, τ].
func TestSubgradientHoldsZero(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := anyData(t, false)
		anyFits(t, x, y, func(w *local.Window, basis local.Basis, fit *Fit, tau float64) {
			m := basis.Size()
			nodes, gradient := mat.NewDense(m, m, nil), mat.NewVecDense(m, nil)
			for i, e := range w.Residuals(make([]float64, w.Len()), w.Cut(y), fit.Curve) {
				r := mat.NewVecDense(m, regressors(w, basis, i))
				if k := slices.Index(fit.nodes, i); k >= 0 {
					if nodes.SetCol(k, r.RawVector().Data); math.Abs(e) > 1e-7 {
						t.Fatal("a node is off the curve by", e)
					}
				} else {
					gradient.AddScaledVec(gradient, -w.K[i]*(tau-0.5+math.Copysign(0.5, e)), r)
				}
			}
			var multipliers mat.VecDense
			if err := multipliers.SolveVec(nodes, gradient); err != nil {
				t.Fatal(err)
			}
			for k, row := range fit.nodes {
				if v := multipliers.AtVec(k); v < (tau-1)*w.K[row]-1e-6 || v > tau*w.K[row]+1e-6 {
					t.Fatal("the multiplier", v/w.K[row], "is out of range at τ =", tau)
				}
			}
		})
	})
}

// With ties, the minimum of a convex function is known by having no way down, and by the plain simplex.
func TestTiedDataHasNoWayDown(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rapid.Check(t, func(t *rapid.T) {
		x, y := anyData(t, true)
		anyFits(t, x, y, func(w *local.Window, basis local.Basis, fit *Fit, tau float64) {
			least := objective(w, y, fit.Curve, tau)
			slack := 1e-10 * (1 + least)
			for i := range 30 {
				step := make([]float64, basis.Size())
				for k := range step {
					step[k] = random.NormFloat64() * float64(random.IntN(2)) * math.Pow10(-1-i%5)
				}
				if moved := objective(w, y, fit.Curve.Plus(1, basis.Unpack(step)), tau); moved < least-slack {
					t.Fatal("a step lowers the objective from", least, "to", moved)
				}
			}
			gram, _ := w.Gram(basis, w.K)
			plain := New(w, gram, w.Cut(y))
			plain.near = nil
			if whole := objective(w, y, solve(t, plain, tau).Curve, tau); math.Abs(whole-least) > slack {
				t.Fatal("the reduced problem gives", least, "and the whole one", whole)
			}
		})
	})
}
