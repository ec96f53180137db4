package quantreg

import (
	"math"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

const (
	// keepFactor·√(n·coefficients) rows cover the error left in a curve after a Newton step.
	keepFactor = 1.5
	// minKeep rows estimate the Hessian well enough for that step.
	minKeep = 160
	// probeHits is how many probed rows fall within the band whose width they estimate.
	probeHits = 48
	// maxNewtonSteps bounds the passes spent on a guess before the simplex tries it.
	maxNewtonSteps = 5
	// settledDrift is the step, in band widths, that leaves the solution well inside the band.
	settledDrift = 0.6
	// farDrift is the step, in band widths, past which a local estimate of the Hessian misleads.
	farDrift = 40
	// minWidth is the narrowest band, as a share of the rows' mean distance from the curve.
	minWidth = 1e-7
)

// A neighbourhood is the rows within a band around a curve, and the gradient of all the others.
type neighbourhood struct {
	rows
	index []int32
	fixed local.Curve

	all   *rows
	job   *job.Job
	basis local.Basis
	// spread is √(rᵀG⁻¹r): the band is wider where the curve is less certain.
	spread []float32
	total  local.Curve // Σ w·r

	around             local.Curve
	width              float64
	hessian            *local.Gram // Σ w·f·r·rᵀ, or nil
	baseSize, lastSize int

	residual, psi, density []float64
	found                  []int32
	probes                 []order.Item
}

func newNeighbourhood(all *rows, w *local.Window, gram *local.Gram) *neighbourhood {
	n := len(all.u)
	keep := max(minKeep, int(keepFactor*math.Sqrt(float64(n*gram.Size()))))
	if n < 3*keep {
		return nil
	}
	near := (&neighbourhood{basis: gram.Basis, baseSize: keep, spread: make([]float32, n)}).fork(all, w.Job)
	form := gram.Form()
	for b := range w.Blocks() {
		values := near.psi[:b.Len()]
		form.Eval(values, b.Side, b.Of(all.u))
		for i, v := range values {
			near.spread[b.Lo+i], values[i] = float32(math.Sqrt(math.Abs(v))), 1
		}
		near.total[b.Side].AddMoments(b.Of(all.w), values, b.Of(all.u))
	}
	return near
}

// fork returns a neighbourhood with the same constants, and scratch space of its own.
func (near *neighbourhood) fork(all *rows, j *job.Job) *neighbourhood {
	return &neighbourhood{
		all: all, job: j, basis: near.basis, baseSize: near.baseSize, spread: near.spread, total: near.total,
		residual: make([]float64, job.Chunk), psi: make([]float64, job.Chunk),
		density: make([]float64, job.Chunk), found: make([]int32, job.Chunk),
	}
}

// firstSize remembers, for a while, that heaped data needed a large neighbourhood.
func (near *neighbourhood) firstSize() int { return max(near.baseSize, near.lastSize/3) }

// perTau returns the curve's derivative in τ, by the last Hessian.
func (near *neighbourhood) perTau() local.Curve {
	if near.hessian == nil {
		return local.Curve{}
	}
	return near.hessian.Solve(near.total)
}

// settle takes Newton steps until the next would stay inside the band of about
// keep rows, which it leaves gathered. It returns the best guess of the solution.
func (near *neighbourhood) settle(curve local.Curve, tau float64, keep int) local.Curve {
	last := math.Inf(1)
	for range maxNewtonSteps {
		gradient := near.gather(curve, tau, keep)
		if near.hessian == nil {
			return curve
		}
		next := curve.Plus(1, near.hessian.Solve(gradient))
		drift := near.drift(next)
		switch {
		case drift < settledDrift:
			return next
		case !(drift < last):
			return curve
		case drift > farDrift:
			next = curve.Plus(farDrift/drift, next.Plus(-1, curve))
		}
		curve, last = next, drift
	}
	return near.around
}

// drift returns how far a curve is from the band's centre, in band widths, over evenly spaced rows.
func (near *neighbourhood) drift(curve local.Curve) (most float64) {
	change, all := curve.Plus(-1, near.around), near.all
	stride := len(all.u)/40 + 1
	for i := stride / 2; i < len(all.u); i += stride {
		most = max(most, math.Abs(change[all.side(i)].At(all.u[i]))/float64(near.spread[i]))
	}
	return most / near.width
}

// gather collects the rows near a curve, and returns the gradient of all rows there.
func (near *neighbourhood) gather(curve local.Curve, tau float64, keep int) (gradient local.Curve) {
	all := near.all
	near.around, near.width = curve, near.bandWidth(curve, keep)
	near.rows, near.index = rows{u: near.u[:0], y: near.y[:0], w: near.w[:0]}, near.index[:0]
	near.fixed = local.Curve{}
	var sums local.PowerSums
	for b := range local.Blocks(near.job, all.left, len(all.u)) {
		psi := near.psi[:b.Len()]
		curve[b.Side].Subtract(psi, b.Of(all.y), b.Of(all.u))
		start := len(near.u)
		scores, densities := near.residual[:0], near.density[:0]
		for _, i := range near.found[:classify(near.found, psi, near.spread[b.Lo:b.Hi], near.width, tau)] {
			row := b.Lo + int(i)
			near.u, near.y, near.w = append(near.u, all.u[row]), append(near.y, all.y[row]), append(near.w, all.w[row])
			near.index = append(near.index, int32(row))
			scores = append(scores, psi[i])
			densities = append(densities, all.w[row]/(2*near.width*float64(near.spread[row])))
			psi[i] = 0
		}
		if b.Side == local.Left {
			near.left = len(near.u)
		}
		near.fixed[b.Side].AddMoments(b.Of(all.w), psi, b.Of(all.u))
		gradient[b.Side].AddMoments(near.w[start:], scores, near.u[start:])
		sums.Add(b.Side, densities, near.u[start:])
	}
	near.hessian, _ = near.basis.Factor(&sums) // without one, the simplex starts from the curve as it is
	return gradient.Plus(1, near.fixed)
}

// classify turns residuals into scores τ − 1{below}, and lists the rows inside the band.
func classify(found []int32, residual []float64, spread []float32, width, tau float64) (n int) {
	centre := tau - 0.5
	spread = spread[:len(residual)]
	for i, r := range residual {
		residual[i] = centre + math.Copysign(0.5, r)
		if math.Abs(r) <= width*float64(spread[i]) {
			found[n] = int32(i)
			n++
		}
	}
	return n
}

// bandWidth estimates the width that holds keep rows. It is never so narrow
// that rounding would split a heap which the curve runs along.
func (near *neighbourhood) bandWidth(curve local.Curve, keep int) float64 {
	all := near.all
	stride := max(1, keep/probeHits)
	near.probes = near.probes[:0]
	typical := 0.0
	for i := stride / 2; i < len(all.u); i += stride {
		distance := math.Abs(all.y[i]-curve[all.side(i)].At(all.u[i])) / float64(near.spread[i])
		near.probes = append(near.probes, order.Item{Key: distance, Weight: 1})
		typical += distance
	}
	edge, _ := order.Select(near.job, near.probes, float64(keep/stride))
	return max(edge.Key, minWidth*typical/float64(len(near.probes)))
}

// holds reports whether every row outside the band is on the same side of curve as of the band.
func (near *neighbourhood) holds(curve local.Curve) bool {
	all := near.all
	change := curve.Plus(-1, near.around)
	for b := range local.Blocks(near.job, all.left, len(all.u)) {
		moved, spread := near.psi[:b.Len()], near.spread[b.Lo:b.Hi]
		change[b.Side].Eval(moved, b.Of(all.u))
		if !leaves(moved, spread, near.width) {
			continue
		}
		before := near.residual[:b.Len()]
		near.around[b.Side].Subtract(before, b.Of(all.y), b.Of(all.u))
		for i, r := range before {
			if math.Abs(r) > near.width*float64(spread[i]) && !(moved[i]/r <= 1) {
				return false
			}
		}
	}
	return true
}

// leaves reports whether a movement of the curve takes it out of the band anywhere.
func leaves(moved []float64, spread []float32, width float64) bool {
	spread = spread[:len(moved)]
	for i, d := range moved {
		if !(math.Abs(d) <= width*float64(spread[i])) {
			return true
		}
	}
	return false
}
