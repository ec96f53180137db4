package effect

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
)

var gini = &Effect{
	Name: "gini", Shares: true,
	Words: Words{
		Title: "Gini coefficient", Feature: "the Gini coefficient of {y}", YLabel: "Change in the Gini of {y}",
		Rise: "That means more inequality.", Fall: "That means less inequality.",
	},
	Formula: giniFormula,
}

// giniFormula returns the effect on 1 − 2∫L. An integral has no steps, so its only rivals are those that every point has.
func giniFormula(f Fits, _ []float64) ([]fit.Point, error) {
	curve, err := wholeLorenz(f)
	if err != nil {
		return nil, err
	}
	point := curve[0]
	point.Value = influence.Known(0)
	point.Baseline = influence.Known(0.99) // the trapezoid's end at L(1) = 1 takes 0.01
	point.Rivals = make([]influence.Value, len(point.Rivals))
	for _, p := range curve {
		for i, rival := range p.Rivals {
			point.Rivals[i] = point.Rivals[i].Plus(-0.02, rival)
		}
		point.Value = point.Value.Plus(-0.02, p.Value)
		point.Baseline = point.Baseline.Plus(-0.02, p.Baseline)
	}
	return []fit.Point{point}, nil
}
