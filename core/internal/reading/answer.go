package reading

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Answer is the mean effect in a few large words, in the user's names, units and step.
type Answer struct {
	// Subject is what changes, as in "Mean time unemployed".
	Subject string `json:"subject"`
	// Figure is the change, as in "+1.1 weeks".
	Figure string `json:"figure"`
	// Per is what brings it, as in "for each $10 of weekly benefit".
	Per string `json:"per"`
	// Interval reads "95% interval 1.0 to 1.2". It is the Anderson–Rubin set where the effect has one.
	Interval string `json:"interval"`
	// Elasticity reads "elasticity 1.27". It is empty if no effect is detected.
	Elasticity string `json:"elasticity,omitempty"`
	// Notes are at most three sentences that must be read with it.
	Notes []string `json:"notes"`
}

const maxNotes = 3

// answered returns the mean effect, or nil if there is none or it is withheld.
func answered(r *core.Result) *core.Effect {
	mean := FindEffect(r.Effects, effect.Mean.Name)
	if mean == nil || mean.Points[0].Estimate == nil {
		return nil
	}
	return mean
}

func describeAnswer(r *core.Result) *Answer {
	mean := answered(r)
	if mean == nil {
		return nil
	}
	e := *mean
	h := newHeadline(r)
	figure, interval := spellMean(h, e)
	notes := NonEmpty(answerNotes(r, e, h))
	a := &Answer{
		Subject: h.subject, Figure: h.withUnit(figure), Per: h.per, Interval: Percent(r.Spec.Level) + " " + interval,
		Notes: notes[:min(len(notes), maxNotes)],
	}
	// It stands here without its interval, so only where the effect is told from zero.
	if e.Elasticity != nil && standingOf(r, e) != undetected && noteFirstStage(r, e) == "" {
		a.Elasticity = "elasticity " + strings.Replace(Number(e.Elasticity.Estimate), "-", minus, 1)
	}
	return a
}

// spellMean gives the estimate that the interval surrounds, and that interval or the Anderson–Rubin set.
func spellMean(h headline, e core.Effect) (figure, interval string) {
	p := e.Points[0]
	set := e.AndersonRubin
	figure, between := h.spell(centre(p), shownEnds(p.Band, set), 0)
	if isUnbounded(set) {
		return figure, "set: " + spellSet(set, between)
	}
	return figure, "interval " + between
}

func isUnbounded(set *core.ConfidenceSet) bool { return set != nil && set.Shape != "between" }

// shownEnds returns a set's bounds if it has any, and otherwise the interval's.
func shownEnds(interval *[2]float64, set *core.ConfidenceSet) [2]float64 {
	if set != nil && set.Bounds != nil {
		return *set.Bounds
	}
	return *cmp.Or(interval, &[2]float64{})
}

// Set spells an Anderson–Rubin set, as [Between] does an interval.
func Set(set *core.ConfidenceSet) string { return spellSet(set, Between(shownEnds(nil, set))) }

// spellSet words a set whose ends are spelled already. With no set, they are an interval's.
func spellSet(set *core.ConfidenceSet, between string) string {
	switch {
	case !isUnbounded(set):
		return between
	case set.Shape == "outside":
		return "every value outside " + between
	}
	return "every value"
}

// answerNotes come gravest first, and some may be empty.
func answerNotes(r *core.Result, e core.Effect, h headline) []string {
	doubt := noteFirstStage(r, e)
	if doubt != "" {
		return []string{doubt, noteBound(r, e)}
	}
	var notes []string
	switch standingOf(r, e) {
	case undetected:
		return []string{"No effect is detected. That is not a finding of zero.", noteDetectable(e, h), noteRowsNeeded(r, e, h)}
	case borderline:
		notes = append(notes, "This is borderline: of two ways to work out the interval, only one excludes zero.")
	case chance:
		notes = append(notes, fmt.Sprintf("This may be chance: it does not survive adjusting for the %d effects tested.", testedEffects(r)))
	}
	if analysis.FindMethod(r.Spec.Method).Replicates {
		notes = append(notes, "This method ignores bias, so its interval is often too short.")
	}
	return append(notes, noteBound(r, e), noteLogs(r, e))
}

// noteFirstStage is empty unless the policy's own bend is too uncertain to divide by.
func noteFirstStage(r *core.Result, e core.Effect) string {
	weak := Warned(r, e, notice.WeakFirstStage)
	switch {
	case weak && isUnbounded(e.AndersonRubin):
		return "The policy bends too little to trust the figure, or to put any limit on the effect."
	case weak:
		return "The policy bends too little to trust the figure. Rely on the range, which is the Anderson–Rubin set."
	case isUnbounded(e.AndersonRubin):
		return "The policy's own bend could be mere curvature, so these data put no limit on the effect."
	}
	return ""
}

func noteDetectable(e core.Effect, h headline) string {
	detectable := e.Points[0].Detectable
	if detectable == nil {
		return ""
	}
	return "These data could well have missed an effect smaller than " + h.size(*detectable) + "."
}

func noteBound(r *core.Result, e core.Effect) string {
	if e.Points[0].Curvature == nil {
		return ""
	}
	return "It assumes that " + boundInWords(r.Spec) + "."
}

// boundInWords says what the bound on curvature rules out.
func boundInWords(s core.Spec) string {
	yardstick := "elsewhere"
	if s.Curvature != nil {
		yardstick = "stated"
	}
	if s.CurvatureScale != nil && *s.CurvatureScale != 1 {
		return "the curve bends at most " + words.Exact(*s.CurvatureScale) + " times as " + yardstick
	}
	return "the curve bends no more here than " + yardstick
}

func noteLogs(r *core.Result, e core.Effect) string {
	n := NamesOf(r)
	change := centre(e.Points[0]) * n.Step
	switch {
	case n.Outcome.scale == formula.NearLog || n.Treatment.scale == formula.NearLog:
		return "A formula that is only close to a log makes the figure depend on the units."
	case n.Outcome.scale != formula.Log || n.Treatment.scale.IsLog() || math.Abs(change) <= largeLogChange:
		return ""
	}
	return "The figure is a rate, which holds for small rises and compounds over large ones."
}
