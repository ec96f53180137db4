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
	// wideFactor times a band's width covers the error of a guess from a subsample.
	wideFactor = 12
)

// A neighbourhood finds the rows near the solution, and the gradient of all the others.
type neighbourhood struct {
	band
	fixed local.Curve // Σ w·ψ·r over the other rows

	// The bands of nearby curves are all gathered from one wide band, which saves a pass over the window for each.
	all, wide band
	sieve     sieve
	gram      *local.Gram
	total     local.Curve // Σ w·r

	hessian            *local.Gram // Σ w·f·r·rᵀ, or nil
	baseSize, lastSize int
	probes             []order.Item
}

func newNeighbourhood(all rows, w *local.Window, gram *local.Gram) *neighbourhood {
	n := len(all.u)
	keep := max(minKeep, int(keepFactor*math.Sqrt(float64(n*gram.Size()))))
	if n < 3*keep {
		return nil
	}
	near := &neighbourhood{all: band{rows: all, spread: make([]float32, n)}, sieve: sieve{job: w.Job}, gram: gram, baseSize: keep}
	near.total = gram.Total()
	form := gram.Form()
	w.EachBlock(func(b local.Block) {
		var values [job.Chunk]float64
		form.Eval(values[:], b.Side, b.Of(all.u))
		roots(near.all.spread[b.Lo:b.Hi], values[:])
	})
	return near
}

//go:noinline
func roots(dst []float32, squares []float64) {
	for i := range dst {
		dst[i] = float32(math.Sqrt(math.Abs(squares[i])))
	}
}

// fork returns a neighbourhood with the same constants, and scratch space of its own.
func (near *neighbourhood) fork(j *job.Job) *neighbourhood {
	return &neighbourhood{all: near.all, sieve: sieve{job: j}, gram: near.gram, total: near.total, baseSize: near.baseSize}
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
	change := curve.Plus(-1, near.around)
	all := &near.all
	stride := len(all.u)/40 + 1
	for i := stride / 2; i < len(all.u); i += stride {
		most = max(most, math.Abs(change[all.side(i)].At(all.u[i]))/float64(all.spread[i]))
	}
	return most / near.width
}

// gather collects the rows near a curve, and returns the gradient of all rows there.
func (near *neighbourhood) gather(curve local.Curve, tau float64, keep int) local.Curve {
	width := near.bandWidth(curve, keep)
	isWorthWidening := 4*wideFactor*keep < len(near.all.u)
	if isWorthWidening && !near.wide.contains(near.gram, curve, width) {
		near.sieve.gather(&near.wide, &near.all, curve, wideFactor*width)
	}
	near.sieve.gather(&near.band, near.containing(curve, width), curve, width)

	// A score τ − 1{below} is τ − ½ ± ½.
	var own, signed local.Curve
	var sums local.PowerSums
	for b := range local.Blocks(near.sieve.job, near.left, len(near.u)) {
		u := b.Of(near.u)
		w := b.Of(near.w)
		values := near.sieve.signs[:b.Len()]
		curve[b.Side].Subtract(values, b.Of(near.y), u)
		for i, r := range values {
			values[i] = math.Copysign(0.5, r)
		}
		signed[b.Side].AddMoments(w, values, u)
		for i := range values {
			values[i] = 1
		}
		own[b.Side].AddMoments(w, values, u)
		for i, spread := range near.spread[b.Lo:b.Hi] {
			values[i] = w[i] / (2 * width * float64(spread))
		}
		sums.Add(b.Side, values, u)
	}
	near.hessian, _ = near.gram.Factor(&sums) // without one, the simplex starts from the curve as it is
	near.fixed = near.outside.Plus(tau-0.5, near.total.Plus(-1, own))
	return near.outside.Plus(1, signed).Plus(tau-0.5, near.total)
}

// containing returns the least band that is sure to hold the rows within a width of a curve.
func (near *neighbourhood) containing(curve local.Curve, width float64) *band {
	if near.wide.contains(near.gram, curve, width) {
		return &near.wide
	}
	return &near.all
}

// bandWidth estimates the width that holds keep rows. It is never so narrow
// that rounding would split a heap which the curve runs along.
func (near *neighbourhood) bandWidth(curve local.Curve, keep int) float64 {
	all := &near.all
	stride := max(1, keep/probeHits)
	near.probes = near.probes[:0]
	typical := 0.0
	for i := stride / 2; i < len(all.u); i += stride {
		distance := math.Abs(all.y[i]-curve[all.side(i)].At(all.u[i])) / float64(all.spread[i])
		near.probes = append(near.probes, order.Item{Key: distance, Weight: 1})
		typical += distance
	}
	edge, _ := order.Select(near.sieve.job, near.probes, float64(keep/stride))
	return max(edge.Key, minWidth*typical/float64(len(near.probes)))
}

// holds reports whether every row outside the band is on the same side of curve as of the band.
func (near *neighbourhood) holds(curve local.Curve) bool {
	if near.contains(near.gram, curve, 0) {
		return true
	}
	movement := near.gram.Norm(curve.Plus(-1, near.around))
	return !near.sieve.isCrossed(&near.band, near.containing(near.around, movement), curve)
}
