package quantreg

import (
	"math"
	"slices"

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
	index []int32 // ascending
	fixed local.Curve

	*survey
	job *job.Job

	around   local.Curve
	width    float64
	hessian  *local.Gram // Σ w·f·r·rᵀ, or nil
	lastSize int
	probes   spaced

	residual, spreads []float64
	found             []int
	items             []order.Item
}

func newNeighbourhood(j *job.Job, s *survey) *neighbourhood {
	return &neighbourhood{
		survey: s, job: j, probes: s.baseProbes,
		residual: make([]float64, job.Chunk), spreads: make([]float64, job.Chunk),
	}
}

// firstSize remembers, for a while, that heaped data needed a large neighbourhood.
func (near *neighbourhood) firstSize() int { return max(near.baseSize, near.lastSize/3) }

// perTau returns the curve's derivative in τ, by the last Hessian.
func (near *neighbourhood) perTau() local.Curve {
	if near.hessian == nil {
		return local.Curve{}
	}
	return near.hessian.Solve(near.gram.Total())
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

// drift returns how far a curve is from the band's centre, in band widths.
func (near *neighbourhood) drift(curve local.Curve) (most float64) {
	change := curve.Plus(-1, near.around)
	marks := &near.landmarks
	for i, u := range marks.u {
		most = max(most, math.Abs(change[marks.side(i)].At(u))/marks.spreads[i])
	}
	return most / near.width
}

// gather collects the rows near a curve, and returns the gradient of all rows there.
func (near *neighbourhood) gather(curve local.Curve, tau float64, keep int) local.Curve {
	near.around = curve
	near.width = near.bandWidth(curve, keep)
	near.rows = rows{u: near.u[:0], y: near.y[:0], w: near.w[:0]}
	near.index = near.index[:0]
	// A score τ − 1{below} is τ − ½ ± ½.
	gradient := near.gram.Total().Times(tau - 0.5)
	for s := range near.grid.slabs(near.job, near.bandHeights) {
		residuals := near.residual[:len(s.u)]
		curve[s.Side].Subtract(residuals, s.y, s.u)
		near.found = classify(near.found[:0], residuals, near.spread(near.spreads, s.Side, s.u), near.width)
		near.take(s, near.found)
		gradient[s.Side].AddMoments(s.w, residuals, s.u)
		for j := range s.above {
			gradient[s.Side][j] += (s.above[j] - s.below[j]) / 2
		}
	}
	near.fixed = gradient.Plus(-1, near.weigh(tau))
	return gradient
}

// bandHeights bounds the band over a column. A row that it missed would only be held on its side, as the farther ones are.
func (near *neighbourhood) bandHeights(c *column) (low, high float64) {
	widest := slices.Max(near.spread(near.spreads, c.Side, c.marks[:]))
	low, high = c.heights(&near.around)
	return low - widest*near.width, high + widest*near.width
}

// classify turns residuals into ±½, and appends the rows inside the band to found.
//
//go:noinline
func classify(found []int, residuals, spreads []float64, width float64) []int {
	for i, r := range residuals {
		residuals[i] = math.Copysign(0.5, r)
		if math.Abs(r) <= width*spreads[i] {
			found = append(found, i)
		}
	}
	return found
}

// take adds some of a slab's rows to the band, in the window's order, by which ties are broken. It overwrites found.
func (near *neighbourhood) take(s *slab, found []int) {
	// Each key is a row's place in the window, with its index in the slab as the remainder, so one sort orders both.
	for k, i := range found {
		found[k] = int(s.places[i])*job.Chunk + i
	}
	slices.Sort(found)
	for _, key := range found {
		i := key % job.Chunk
		near.u = append(near.u, s.u[i])
		near.y = append(near.y, s.y[i])
		near.w = append(near.w, s.w[i])
		near.index = append(near.index, s.row(i))
	}
	if s.Side == local.Left {
		near.left = len(near.u)
	}
}

// weigh estimates the Hessian from the band's rows, and returns their part of the gradient.
func (near *neighbourhood) weigh(tau float64) (gradient local.Curve) {
	var sums local.PowerSums
	for b := range local.Blocks(near.job, near.left, len(near.u)) {
		u, w := b.Of(near.u), b.Of(near.w)
		scores := near.residual[:b.Len()]
		near.around[b.Side].Subtract(scores, b.Of(near.y), u)
		densities := near.spread(near.spreads, b.Side, u)
		for i, spread := range densities {
			scores[i] = tau - 0.5 + math.Copysign(0.5, scores[i])
			densities[i] = w[i] / (2 * near.width * spread)
		}
		gradient[b.Side].AddMoments(w, scores, u)
		sums.Add(b.Side, densities, u)
	}
	near.hessian, _ = near.gram.Factor(&sums) // without one, the simplex starts from the curve as it is
	return gradient
}

// bandWidth estimates the width that holds keep rows. It is never so narrow
// that rounding would split a heap which the curve runs along.
func (near *neighbourhood) bandWidth(curve local.Curve, keep int) float64 {
	if near.probes.stride != probeStride(keep) {
		near.probes = near.spacedBy(probeStride(keep))
	}
	probes := &near.probes
	near.items = resize(near.items, len(probes.u))
	typical := 0.0
	for b := range local.Blocks(near.job, probes.left, len(probes.u)) {
		curve[b.Side].Subtract(near.residual, b.Of(probes.y), b.Of(probes.u))
		typical += measure(near.items[b.Lo:b.Hi], near.residual, b.Of(probes.spreads))
	}
	edge, _ := order.Select(near.job, near.items, float64(keep/probes.stride))
	return max(edge.Key, minWidth*typical/float64(len(probes.u)))
}

// measure keys each item by its residual's size in spreads, and returns the sum of those.
//
//go:noinline
func measure(items []order.Item, residuals, spreads []float64) (sum float64) {
	for i := range items {
		distance := math.Abs(residuals[i]) / spreads[i]
		items[i] = order.Item{Key: distance, Weight: 1}
		sum += distance
	}
	return sum
}

// holds reports whether every row outside the band is on the same side of curve as of the band.
func (near *neighbourhood) holds(curve local.Curve) bool {
	between := func(c *column) (low, high float64) {
		low, high = c.heights(&near.around)
		otherLow, otherHigh := c.heights(&curve)
		return min(low, otherLow), max(high, otherHigh)
	}
	change := curve.Plus(-1, near.around)
	moved := near.spreads
	for s := range near.grid.slabs(near.job, between) {
		before := near.residual[:len(s.u)]
		near.around[s.Side].Subtract(before, s.y, s.u)
		change[s.Side].Eval(moved, s.u)
		for i, r := range before {
			if moved[i]/r <= 1 {
				continue
			}
			if _, isInside := slices.BinarySearch(near.index, s.row(i)); !isInside {
				return false
			}
		}
	}
	return true
}
