package reading

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// spanOf spells the least and the greatest of a figure, times a factor, over the points that have it, or "" if none does.
func spanOf(e core.Effect, factor float64, figure func(core.Point) *float64) string {
	var values []float64
	for _, p := range e.Points {
		v := figure(p)
		if v != nil {
			values = append(values, factor**v)
		}
	}
	if values == nil {
		return ""
	}
	least := words.Number(slices.Min(values), 2)
	most := words.Number(slices.Max(values), 2)
	if least == most {
		return least
	}
	return least + " to " + most + ", depending on the point"
}

func findsSomething(e core.Effect) bool {
	return slices.ContainsFunc(e.Points, func(p core.Point) bool { return sign(p) != 0 })
}

// power keeps a finding of nothing from being taken for a zero.
func (d reader) power() string {
	e := d.effect
	factor := 1.0
	if d.onShare() {
		factor = 100
	}
	detectable := spanOf(e, factor, func(p core.Point) *float64 { return p.Detectable })
	if findsSomething(e) || detectable == "" {
		return ""
	}
	if isUnbounded(e.AndersonRubin) {
		return "That is not a finding of zero: the data put no limit on the effect."
	}
	// Nothing is ruled out that a band or the set keeps.
	hull := [2]float64{math.Inf(1), math.Inf(-1)}
	if e.AndersonRubin != nil {
		hull = *e.AndersonRubin.Bounds
	}
	for _, p := range e.Points {
		if p.Band != nil {
			hull = [2]float64{min(hull[0], p.Band[0]), max(hull[1], p.Band[1])}
		}
	}
	return fmt.Sprintf("That is not a finding of zero: the data rule out effects below %s or above %s, "+
		"and could well have missed one smaller than %s.",
		d.figure(hull[0]), d.size(hull[1])+d.forStep(), detectable)
}

// Assumption states the bound on curvature, if there is one, as what the subject assumes.
func Assumption(subject string, r *core.Result, e core.Effect) string {
	s := r.Spec
	n := NamesOf(r)
	bound := spanOf(e, 1, func(p core.Point) *float64 { return p.Curvature })
	if bound == "" {
		return ""
	}
	curve := effect.Fill(effect.Lookup(e.Name).Words.Feature, n.Outcome.Quoted())
	running := n.Running.Quoted()
	treatment := TreatmentBound(e)
	also := ""
	if s.Order == 1 {
		if treatment != "" {
			also = ", and that of " + n.Treatment.Quoted() + " by at most " + treatment
		}
		return fmt.Sprintf("%s assumes that, on each side, one more unit of %s changes the slope of %s by at most %s%s.",
			subject, running, curve, bound, also)
	}
	if treatment != "" {
		also = ", and that of " + n.Treatment.Quoted() + " at most " + treatment
	}
	ordinal := map[int]string{2: "third", 3: "fourth"}[s.Order]
	return fmt.Sprintf("%s assumes that, on each side, the %s derivative of %s in %s is at most %s%s.",
		subject, ordinal, curve, running, bound, also)
}

// TreatmentBound spells the bound on the treatment's curvature, or "" if there is none.
func TreatmentBound(e core.Effect) string {
	return spanOf(e, 1, func(p core.Point) *float64 { return p.TreatmentCurvature })
}

// readBound states the bound, and how much rests on it.
func readBound(r *core.Result, e core.Effect) string {
	yardstick := "it does across the data"
	if r.Spec.Curvature != nil && effect.Lookup(e.Name).Located {
		yardstick = "was stated"
	}
	var breakdown string
	b := e.Breakdown
	switch {
	case b == nil:
	case findsSomething(e):
		breakdown = fmt.Sprintf("This holds unless the curve bends over %s times as sharply as %s.", words.Number(*b, 2), yardstick)
	case *b > 0:
		breakdown = fmt.Sprintf("An effect would show only if the curve bent under %s times as sharply as %s.",
			words.Number(*b, 2), yardstick)
	default:
		breakdown = "None would show even if no bias were allowed for."
	}
	return Sentences(Assumption("It", r, e), breakdown)
}
