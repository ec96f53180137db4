package robust

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

// With a heap the conditional quantile is a staircase in x, whose steps a fitted
// curve takes for the policy's kink. The conditional distribution stays smooth,
// so quantile and Lorenz effects go through fixed thresholds, at its bandwidth.
const (
	spreadQuantiles = "Quantiles are those of its values spread evenly halfway to their neighbours, and are withheld inside a cap or a mass point."
	steppedLorenz   = "The Lorenz curve is cut at fixed values. A point near a step has two possible effects, and its interval holds both."
)

// A value is a cap or a mass point, and no rounding step, from capShare on, or
// from towerShare on if it holds towerRatio times the share of each neighbour.
const (
	capShare   = 0.25
	towerShare = 0.10
	towerRatio = 3
)

// nearStep is the distance, in standard errors, within which τ may lie on either side of a step of F.
const nearStep = 2

// stepsAtKink returns the distribution at the kink, at the distribution effect's bandwidth.
func (p *Procedure) stepsAtKink() (*fit.Steps, error) {
	if p.steps != nil {
		return p.steps, nil
	}
	h, err := p.distributionBandwidth()
	if err != nil {
		return nil, err
	}
	l, err := p.at(h)
	if err != nil {
		return nil, err
	}
	p.steps = l.Steps()
	return p.steps, nil
}

// heapedQuantiles returns the effect on each quantile of the spread-out outcome.
func (p *Procedure) heapedQuantiles(taus []float64) ([]fit.Point, error) {
	p.WarnOfHeaps(p.heaps, spreadQuantiles)
	steps, err := p.stepsAtKink()
	if err != nil {
		return nil, err
	}
	points, rows := make([]fit.Point, len(taus)), steps.EffectiveRows()
	for i, tau := range taus {
		points[i] = p.heapedQuantile(steps, tau, hallSheather(tau, rows))
	}
	return points, nil
}

// heapedQuantile returns −kink(Z)·S. Z is the share of a row's cell below Q(τ), and S = (Q(τ+δ) − Q(τ−δ))/2δ.
func (p *Procedure) heapedQuantile(steps *fit.Steps, tau, delta float64) fit.Point {
	point, k := steps.Point(tau), steps.Reaching(tau)
	value, mass := steps.Values[k], steps.Mass(k)
	neighbour := max(steps.Mass(k-1), steps.Mass(k+1))
	if mass >= capShare || mass >= towerShare && mass > towerRatio*neighbour && p.heaps.Has(value) {
		point.Reason = fit.InsideHeap(fit.Heap{Value: value, Share: mass})
		return point
	}
	share := steps.Below(k, tau)
	r := fit.Regress(steps.Design, func(z []float64, b local.Block) []float64 {
		shareBelow(z, b.Of(steps.Y), value, share)
		return z
	})
	if r.Exact() {
		point.Reason = fit.OneSided
	}
	sparsity := (steps.Spread(tau+delta) - steps.Spread(tau-delta)) / (2 * delta)
	point.Value = r.Value(steps.Kink(p.SlopeChange)).Times(influence.Known(-sparsity))
	point.Baseline = influence.Smooth(steps.Spread(tau), []float64{-sparsity}, r.Value(local.Level))
	return point
}

// shareBelow sets z to 1 for each y under value, to share at it, and to 0 above.
func shareBelow(z, y []float64, value, share float64) {
	for i, v := range y {
		switch {
		case v < value:
			z[i] = 1
		case v == value:
			z[i] = share
		default:
			z[i] = 0
		}
	}
}

// rivalValues returns the farthest value on each side whose step lies so near tau that it could be the τ-quantile.
// Steps between values that are not heaps are too small to matter.
func (p *Procedure) rivalValues(steps *fit.Steps, tau float64) (values []float64, _ error) {
	k, last := steps.Reaching(tau), len(steps.Values)-1
	for _, way := range []struct{ first, by, beyond int }{{k - 1, -1, 0}, {k, 1, 1}} {
		if way.first < 0 || way.first == last {
			continue
		}
		below := fit.Regress(steps.Design, p.AtMost(steps.Window, steps.Values[way.first], 0))
		se, err := p.SE(below.Value(local.Level))
		if err != nil {
			return nil, err
		}
		farthest := -1
		for step := way.first; step >= 0 && step < last && math.Abs(steps.F[step]-tau) <= nearStep*se; step += way.by {
			if p.heaps.Has(steps.Values[step]) || p.heaps.Has(steps.Values[step+1]) {
				farthest = step + way.beyond
			}
		}
		if farthest >= 0 {
			values = append(values, steps.Values[farthest])
		}
	}
	return values, nil
}
