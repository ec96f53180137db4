package effect

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

var quantile = &Effect{
	Name: "quantile", Usual: true, Located: true,
	Words: Words{
		Title: "Quantiles", Feature: "the quantiles of {y}", YLabel: "Change in {y}",
		Point: "Quantile", Row: "Quantile", XLabel: "Quantile of {y}", At: "{y} by {size} at quantile {at}", InUnits: true,
		About: "Quantile 0.1 is the outcome that a tenth of the rows fall below, and 0.5 is the median. " +
			"The effects show whether the treatment moves low and high outcomes alike, though not what it does to any one person.",
		OnHeaps: spreadOut,
	},
	Grid:    quantiles,
	Formula: quantileFormula,
}

const spreadOut = "The outcome is heaped, so this is for its values spread out over their steps, as with grouped data."

// quantileFormula returns the effect on each quantile.
//
// With a heap the conditional quantile is a staircase in x, whose steps a fitted curve takes
// for the policy's kink. The conditional distribution stays smooth, so the effect goes through that.
func quantileFormula(f Fits, taus []float64) ([]fit.Point, error) {
	l, err := heapedWindow(f)
	if err != nil {
		return nil, err
	}
	if l == nil {
		return f.Quantiles(taus)
	}
	reason := l.Model.WarnOfThresholds("Quantiles are those of its values spread evenly halfway to their neighbours, " +
		"and are withheld inside a cap or a mass point.")
	points := make([]fit.Point, len(taus))
	rows := l.EffectiveRows()
	for i, tau := range taus {
		points[i] = spreadQuantile(l, tau, fit.HallSheather(tau, rows))
	}
	return withhold(points, reason), nil
}

// heapedWindow returns the window of the fixed thresholds, if the outcome is heaped and the method has one.
func heapedWindow(f Fits) (*fit.Local, error) {
	if len(f.Model().Heaps) == 0 {
		return nil, nil
	}
	l, _, err := f.ThresholdWindow()
	return l, err
}

// A value is a cap or a mass point, and no rounding step, from capShare on, or
// from towerShare on if it holds towerRatio times the share of each neighbour.
const (
	capShare   = 0.25
	towerShare = 0.10
	towerRatio = 3
)

// spreadQuantile returns −kink(Z)·S. Z is the share of a row's cell below Q(τ), and S = (Q(τ+δ) − Q(τ−δ))/2δ.
func spreadQuantile(l *fit.Local, tau, delta float64) fit.Point {
	steps := l.Steps()
	point := l.Point(tau)
	k := steps.Reaching(tau)
	value := steps.Values[k]
	mass := steps.Mass(k)
	neighbour := max(steps.Mass(k-1), steps.Mass(k+1))
	if mass >= capShare || mass >= towerShare && mass > towerRatio*neighbour && l.Model.Heaps.Has(value) {
		point.Reason = fit.InsideHeap(fit.Heap{Value: value, Share: mass})
		return point
	}
	shape := shareBelow(value, steps.Below(k, tau))
	r := l.Regress(func(l *fit.Local) local.Outcome {
		return func(z []float64, b local.Block) []float64 {
			for i, y := range b.Of(l.Outcomes) {
				z[i] = shape.Of(y)
			}
			return z
		}
	})
	r.Shape = shape
	if r.Exact() {
		point.Reason = fit.OneSided
	}
	sparsity := (steps.Spread(tau+delta) - steps.Spread(tau-delta)) / (2 * delta)
	point.Value = r.Value(l.Kink(l.Model.SlopeChange)).Times(influence.Known(-sparsity))
	point.Baseline = influence.Smooth(steps.Spread(tau), []float64{-sparsity}, r.Value(local.Level))
	return point
}

// shareBelow is the shape of the indicator that is 1 under value, share at it, and 0 above.
func shareBelow(value, share float64) fit.Shape {
	return fit.Shape{Kind: fit.Fixed, Threshold: &fit.Threshold{At: value}, Of: func(y float64) float64 {
		switch {
		case y < value:
			return 1
		case y == value:
			return share
		}
		return 0
	}}
}
