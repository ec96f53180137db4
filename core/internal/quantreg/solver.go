// Package quantreg solves the weighted quantile regression on a window exactly.
//
// A simplex method finds the optimal vertex. On a large window it sees only the
// rows near a good guess of the curve, with the rest held on their sides, and
// every row is checked against the answer (Portnoy and Koenker, 1997).
package quantreg

import (
	"math"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// tauShift lowers τ by far less than one row's share. Where the minimum is not
// unique this picks the same end of it, however the rows are ordered or mirrored.
const tauShift = 1e-11

// nearTau is the largest step in τ over which the last fit predicts the next
// better than a subsample does.
const nearTau = 0.026

// Solver fits one outcome on one window, each fit starting from the last.
type Solver struct {
	rows    // with y as it was given, where the neighbourhood and the simplex have it centred
	window  *local.Window
	simplex *simplex
	centre  float64   // removed from y, so that tolerances follow its spread and not its origin
	centred []float64 // once the window is solved whole

	tau   float64 // of the last fit, or NaN
	curve local.Curve
	near  *neighbourhood // nil for a window small enough to solve whole
	rough *Solver        // on a subsample
}

// Fit is a fitted conditional quantile.
type Fit struct {
	Curve local.Curve

	centre, tie float64
	centred     local.Curve
	nodes       []int
	// density is roughly that of the residuals at 0, or 0 if it is unknown.
	density float64
}

// New returns a solver for the window's outcome y. gram is the window's Σ k·r·rᵀ.
func New(w *local.Window, gram *local.Gram, y []float64) *Solver {
	var probe []float64
	for i := 0; i < len(y); i += len(y)/32 + 1 {
		probe = append(probe, y[i])
	}
	slices.Sort(probe)
	s := &Solver{window: w, centre: probe[len(probe)/2], tau: math.NaN(), simplex: newSimplex(w.Job, gram.Basis)}
	s.rows = rows{u: w.U, y: y, w: w.K, left: w.Count(local.Left)}
	s.simplex.mass = gram.Mass
	if shared := newSurvey(w, s.rows, s.centre, gram); shared != nil {
		s.near = newNeighbourhood(w.Job, shared)
	}
	return s
}

// Fork returns a solver that shares this one's rows and starts afresh, ticking another job.
func (s *Solver) Fork(j *job.Job) *Solver {
	fork := &Solver{rows: s.rows, window: s.window.On(j), centre: s.centre, tau: math.NaN(), simplex: newSimplex(j, s.simplex.basis)}
	fork.simplex.mass = s.simplex.mass
	if s.near != nil {
		fork.near = newNeighbourhood(j, s.near.survey)
	}
	return fork
}

// Fit minimises Σ k·ρ_τ(y − curve).
func (s *Solver) Fit(tau float64) (*Fit, error) {
	s.simplex.tau = tau - tauShift
	solve := s.solveWhole
	if s.near != nil {
		solve = s.solveReduced
	}
	nodes, err := solve()
	if err != nil {
		s.tau = math.NaN()
		return nil, err
	}
	s.tau, s.curve = tau, s.simplex.curve
	f := &Fit{Curve: s.curve, centred: s.curve, centre: s.centre, tie: s.simplex.tie, nodes: nodes}
	if s.near != nil && s.near.hessian != nil {
		f.density = s.near.hessian.Mass / s.simplex.mass
	}
	f.Curve[local.Left][0] += s.centre
	f.Curve[local.Right][0] += s.centre
	return f, nil
}

func (s *Solver) solveWhole() (nodes []int, err error) {
	if s.near != nil || math.IsNaN(s.tau) {
		s.simplex.pin(s.curve)
	}
	if s.centred == nil {
		s.centred = s.window.Job.Floats(len(s.y))
		local.Shift(s.centred, s.y, -s.centre)
	}
	s.simplex.rows = rows{u: s.u, y: s.centred, w: s.w, left: s.left}
	s.simplex.fixed = local.Curve{}
	if err := s.simplex.solve(); err != nil {
		return nil, err
	}
	for _, n := range s.simplex.nodes {
		nodes = append(nodes, n.row)
	}
	return nodes, nil
}

// solveReduced tries ever larger neighbourhoods of a guess, and at last the whole window.
func (s *Solver) solveReduced() (nodes []int, err error) {
	near, x := s.near, s.simplex
	first := s.guess(x.tau)
	guess := first
	for keep := near.firstSize(); 2*keep < len(s.u); keep *= 3 {
		x.pin(near.settle(guess, x.tau, keep))
		x.rows, x.fixed = near.rows, near.fixed
		if x.solve() != nil {
			continue
		}
		if !near.holds(x.curve) {
			if near.drift(x.curve) < farDrift {
				guess = x.curve
			}
			continue
		}
		near.lastSize = keep
		for _, n := range x.nodes {
			nodes = append(nodes, int(near.index[n.row]))
		}
		return nodes, nil
	}
	// This Hessian was taken around a bad guess, and would make the next one worse.
	near.lastSize, near.hessian, s.curve = len(s.u), nil, first
	return s.solveWhole()
}

// guess returns a curve near the fit at tau. It affects speed, never the result.
func (s *Solver) guess(tau float64) local.Curve {
	if step := tau - s.tau; math.Abs(step) < nearTau {
		return s.curve.Plus(step, s.near.perTau())
	}
	if s.rough == nil {
		s.rough = s.subsample()
	}
	if s.rough != nil {
		if fit, err := s.rough.Fit(tau); err == nil {
			return fit.Curve
		}
	}
	return s.curve
}

// subsample returns a solver for about 2·n^⅔ evenly spaced rows, or nil if they are singular.
func (s *Solver) subsample() *Solver {
	stride := max(3, int(math.Cbrt(float64(len(s.u)))/2))
	few := s.every(stride, s.centre)
	w := &local.Window{Span: local.Span{Mid: few.left, Hi: len(few.u)}, U: few.u, K: few.w, Job: s.window.Job}
	gram, err := w.Gram(s.simplex.basis, w.K)
	if err != nil {
		return nil
	}
	return New(w, gram, few.y)
}

// Score sets dst to τ − 1{y < fit} on a block of the window, whose U and y are
// given. Rows that the fit interpolates are not below it.
func (f *Fit) Score(dst []float64, tau float64, b local.Block, u, y []float64) {
	f.centred[b.Side].Eval(dst, b.Of(u))
	centre, tie := f.centre, f.tie
	for i, v := range b.Of(y) {
		dst[i] = tau - 0.5 + math.Copysign(0.5, v-centre-dst[i]+tie)
	}
	for _, row := range f.nodes {
		if b.Lo <= row && row < b.Hi {
			dst[row-b.Lo] = tau
		}
	}
}

// Resolution returns the least residual that rounding cannot explain.
func (f *Fit) Resolution() float64 { return 10*f.tie + 1e-14*math.Abs(f.centre) }
