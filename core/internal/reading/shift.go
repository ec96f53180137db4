package reading

import (
	"fmt"
	"math"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
)

// Shift is the outcome's distribution at the kink, beside what it would be after a small rise in the treatment.
type Shift struct {
	// Effect is the one that it rests on.
	Effect string `json:"effect"`
	// Rise is in the treatment's units.
	Rise float64 `json:"rise"`
	// Before holds points (y, share at or below y) at the kink.
	Before [][2]float64 `json:"before"`
	// After holds the same points after the rise.
	After       [][2]float64 `json:"after"`
	BeforeLabel string       `json:"beforeLabel"`
	AfterLabel  string       `json:"afterLabel"`
	XLabel      string       `json:"xLabel"`
	YLabel      string       `json:"yLabel"`
	Caption     string       `json:"caption"`
}

const (
	// A small rise moves no more than this share of the rows past a value, even at the edge of the band,
	mostMoved = 0.2
	// and is no more than this share of the treatment's level, where that is known.
	mostRise = 0.25
	// decadesTried is how far below that a rise is sought, before it is too small to see.
	decadesTried = 3
)

// describeShift returns nil if no effect gives a distribution both before and after.
func describeShift(r *core.Result) *Shift {
	for _, atValues := range []bool{true, false} {
		for _, e := range r.Effects {
			kind := effect.Lookup(e.Name)
			traces := kind.Words.AtValues || kind.Located && kind.Grid != nil
			if !traces || kind.Words.AtValues != atValues || Warned(r, e, notice.WeakFirstStage) {
				continue
			}
			curve := cdf{atValues: atValues}
			for _, p := range e.Points {
				if p.Estimate != nil && p.Baseline != nil {
					curve.points = append(curve.points, p)
				}
			}
			rise := curve.smallRise(r)
			if rise > 0 {
				return newShift(r, e, curve, rise)
			}
		}
	}
	return nil
}

// A cdf is traced by effects on shares at given values, or on values at given shares.
type cdf struct {
	points   []core.Point
	atValues bool
}

// after returns the points at baseline + rise·effect.
func (c cdf) after(rise float64) (curve [][2]float64) {
	for _, p := range c.points {
		moved := *p.Baseline + rise**p.Estimate
		if c.atValues {
			curve = append(curve, [2]float64{*p.At, moved})
		} else {
			curve = append(curve, [2]float64{moved, *p.At})
		}
	}
	return curve
}

func isDistribution(curve [][2]float64) bool {
	for i, p := range curve {
		if !(p[1] >= 0 && p[1] <= 1) || i > 0 && (p[0] < curve[i-1][0] || p[1] < curve[i-1][1]) {
			return false
		}
	}
	return len(curve) > 1
}

// smallRise returns the spec's step if it will do, or else the largest round size that will, or 0.
func (c cdf) smallRise(r *core.Result) float64 {
	before := c.after(0)
	if !isDistribution(before) {
		return 0
	}
	limit := min(c.mostRise(before), levelLimit(r))
	if !(limit > 0 && limit < math.Inf(1)) {
		return 0
	}
	sizes := []float64{r.Spec.Step}
	for down := range decadesTried {
		decade := math.Pow10(int(math.Floor(math.Log10(limit))) - down)
		sizes = append(sizes, 5*decade, 2*decade, decade)
	}
	for _, size := range sizes {
		if size > 0 && size <= limit && isDistribution(c.after(size)) {
			return size
		}
	}
	return 0
}

func (c cdf) mostRise(before [][2]float64) float64 {
	fastest := 0.0
	for _, p := range c.points {
		fastest = max(fastest, -p.Band[0], p.Band[1])
	}
	if !c.atValues {
		first, last := before[0], before[len(before)-1]
		fastest *= (last[1] - first[1]) / (last[0] - first[0]) // the mean density turns values into shares
	}
	return mostMoved / fastest
}

func levelLimit(r *core.Result) float64 {
	elasticity := MainEffect(r).Elasticity
	switch {
	case formula.Scale(r.TreatmentScale).IsLog():
		return mostRise
	case r.Spec.TreatmentAtKink != nil:
		return mostRise * *r.Spec.TreatmentAtKink
	case elasticity != nil:
		return mostRise * elasticity.Treatment
	}
	return math.Inf(1)
}

func newShift(r *core.Result, e core.Effect, curve cdf, rise float64) *Shift {
	n := NamesOf(r)
	caption := fmt.Sprintf("The distribution of %s at the kink, and what it would be after a rise of %s in %s. "+
		"This is a linear approximation: each point moves by its estimated effect times the rise.",
		n.Outcome.Quoted(), n.dose(rise), n.Treatment.Quoted())
	step := r.Spec.Step
	if step > 0 && step != rise {
		caption += " A rise of " + n.dose(step) + " would be too large for that."
	}
	band := " The " + Percent(r.Spec.Level) + " band includes zero"
	if !findsSomething(e) {
		caption += band + " at every point, so the gap between the curves may be noise."
	} else if partlyZero(e) {
		caption += band + " at some points, where the gap may be noise."
	}
	return &Shift{
		Effect: e.Name, Rise: rise, Before: curve.after(0), After: curve.after(rise), Caption: caption,
		BeforeLabel: "At the kink", AfterLabel: "After a rise of " + n.dose(rise), XLabel: n.Outcome.axis(), YLabel: "Share at or below",
	}
}
