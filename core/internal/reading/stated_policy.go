package reading

import (
	"cmp"

	"rkdlab/core"
)

// StatedPolicy is the two arms that a sharp design's slopes describe.
type StatedPolicy struct {
	// Curve holds points (x, policy) at the kink and at the ends of the outcome's fit.
	Curve [][2]float64 `json:"curve"`
	// YLabel is its chart's vertical axis.
	YLabel string `json:"yLabel"`
}

func statePolicy(r *core.Result) *StatedPolicy {
	s := r.Spec
	fit := r.Plot.Fit
	if r.FirstStage != nil || s.Fuzzy() || len(fit) == 0 {
		return nil
	}
	treatment := NamesOf(r).Treatment
	treatment.Name = cmp.Or(treatment.Name, "Policy")
	level := 0.0
	label := treatment.axis() + ", less its level at the kink"
	if s.TreatmentAtKink != nil {
		level = *s.TreatmentAtKink
		label = treatment.axis()
	}
	at := func(x, slope float64) [2]float64 { return [2]float64{x, level + slope*(x-*s.Kink)} }
	return &StatedPolicy{
		Curve:  [][2]float64{at(fit[0][0], *s.SlopeLeft), at(*s.Kink, 0), at(fit[len(fit)-1][0], *s.SlopeRight)},
		YLabel: label,
	}
}
