package robust

import (
	"math"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/quantreg"
)

const (
	// gapProbes is the number of rows that show how far from a fit the ends of its gap can lie.
	gapProbes = 4096
	// gapRoom is how many times the weight between those ends is gathered to find them.
	gapRoom = 1.75
)

// residualGap returns the distance between the weighted τ ± δ quantiles of a
// fit's residuals, or 0 if it is no more than rounding.
func residualGap(w *local.Window, mass float64, y []float64, q *quantreg.Fit, tau, delta float64) float64 {
	ends, found := quantilesNear(w, mass, y, q.Curve, tau, delta)
	if !found {
		ends = order.Weighted(w.Job, w.Residuals(w.Job.Floats(len(y)), y, q.Curve), w.K, tau-delta, tau+delta)
	}
	if gap := ends[1] - ends[0]; gap > q.Resolution() {
		return gap
	}
	return 0
}

// quantilesNear looks for those quantiles among the rows nearest the curve, since the τ-quantile of its residuals is 0.
// It reports false if one lies farther off, or the rows are too few to gain by it.
func quantilesNear(w *local.Window, mass float64, y []float64, curve local.Curve, tau, delta float64) (ends []float64, found bool) {
	if len(y) < 4*gapProbes {
		return nil, false
	}
	reach := likelyReach(w, y, curve, gapRoom*2*delta)
	var near []order.Item
	below := 0.0
	residuals := make([]float64, job.Chunk)
	for b := range w.Blocks() {
		r := residuals[:b.Len()]
		curve[b.Side].Subtract(r, b.Of(y), b.Of(w.U))
		near = sift(near, r, b.Of(w.K), reach)
		below += local.Dot(r, b.Of(w.K))
		if len(near) > len(y)/4 { // a heap on the curve
			return nil, false
		}
	}
	for _, level := range []float64{tau - delta, tau + delta} {
		target := (level-order.TieShare)*mass - below
		item, reached := order.Select(w.Job, near, target)
		if target <= 0 || !reached {
			return nil, false
		}
		ends = append(ends, item.Key)
	}
	return ends, true
}

// likelyReach estimates the distance from the curve that holds a share of the weight.
func likelyReach(w *local.Window, y []float64, curve local.Curve, share float64) float64 {
	stride := len(y) / gapProbes
	probes := make([]order.Item, 0, len(y)/stride+1)
	mass := 0.0
	for i := 0; i < len(y); i += stride {
		side := local.Right
		if i < w.Count(local.Left) {
			side = local.Left
		}
		probes = append(probes, order.Item{Key: math.Abs(y[i] - curve[side].At(w.U[i])), Weight: w.K[i]})
		mass += w.K[i]
	}
	edge, _ := order.Select(w.Job, probes, share*mass)
	return edge.Key
}

// sift appends the residuals within reach of 0 to near, and turns each residual into 1{residual < −reach}.
//
//go:noinline
func sift(near []order.Item, residuals, weights []float64, reach float64) []order.Item {
	for i, r := range residuals {
		residuals[i] = 0.5 - math.Copysign(0.5, r)
		if math.Abs(r) <= reach {
			residuals[i] = 0
			near = append(near, order.Item{Key: r, Weight: weights[i]})
		}
	}
	return near
}
