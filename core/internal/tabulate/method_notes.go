package tabulate

import (
	"cmp"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/words"
)

// shared returns a text unless the columns differ in one of these settings, which the table then shows.
func (t tabulator) shared(text string, keys ...string) string {
	if slices.ContainsFunc(keys, func(key string) bool { return t.differs[key] }) {
		return ""
	}
	return text
}

func when(applies bool, text string) string {
	if applies {
		return text
	}
	return ""
}

// methodNotes give a column's design and method, as far as the table does not.
func (t tabulator) methodNotes(column core.Column) []string {
	r := column.Result
	s := r.Spec
	n := reading.NamesOf(r)
	method := analysis.FindMethod(s.Method)
	fixed := t.controlsOf(r, true)
	numbers := t.controlsOf(r, false)
	return []string{
		t.designNote(r),
		t.stepNote(r),
		when(n.Outcome.Unit != "", "The outcome is in "+n.Outcome.Unit+"."),
		t.fitNote(r),
		cmp.Or(method.Note, method.Help),
		when(numbers != nil && !t.repeatsFor("covariates"), "The fits adjust for "+words.List(numbers, "and")+"."),
		when(fixed != nil && !t.hasControlRows(), "The fits have effects for "+words.List(fixed, "and")+"."),
		t.sampleNote(column),
		t.errorsNote(r),
		when(t.showsIntervals(), t.intervalsNote(s)),
		when(s.Seed != nil && (t.hasGrid() || method.DrawsRows), drawsNote(s)),
	}
}

func (t tabulator) designNote(r *core.Result) string {
	s := r.Spec
	running := reading.NamesOf(r).Running
	place := t.shared(" at "+running.Amount(words.Number(*s.Kink, 12)), "kink") + t.shared(" in "+running.Name, "running")
	if s.Fuzzy() {
		return "Fuzzy regression kink design" + place + "."
	}
	slopes := t.shared(" from "+words.Number(*s.SlopeLeft, 6), "slopeLeft") + t.shared(" to "+words.Number(*s.SlopeRight, 6), "slopeRight")
	return "Sharp regression kink design" + place + when(slopes != "", ", where the policy's slope changes"+slopes) + "."
}

func (t tabulator) stepNote(r *core.Result) string {
	n := reading.NamesOf(r)
	per := cmp.Or(t.shared(n.Per(), "step"), "per the stated units")
	treatment := cmp.Or(t.shared(n.Treatment.Name, "treatment"), "the treatment")
	return "Effects are " + per + " of " + treatment + "."
}

func (t tabulator) sampleNote(column core.Column) string {
	s := reading.OwnSpec(t.Comparison, column)
	return reading.Sentences(
		t.shared(when(len(s.Where) > 0, "The sample is rows where "+reading.Filter(*s)+"."), "where"),
		t.shared(when(s.Donut > 0, "Rows within "+words.Exact(s.Donut)+" of the kink are left out."), "donut"),
		t.shared(when(s.Weights != "", "Rows are weighted by "+reading.Label(column.Result.Sample, s.Weights)+"."), "weights"),
		t.shared(when(s.Jump, "The fits may jump at the kink."), "jump"),
	)
}

func (t tabulator) fitNote(r *core.Result) string {
	s := r.Spec
	bandwidth := "a bandwidth" + when(!t.hasBandwidthRow(), " of "+t.mainBandwidth(r)) + when(s.Bandwidth == 0, " chosen from the data")
	isShown := s.Bandwidth > 0 && t.hasBandwidthRow() || t.differs["bandwidth"]
	parts := reading.NonEmpty([]string{t.shared(s.Kernel+" weights", "kernel"), when(!isShown, bandwidth)})
	return "Fits are " + cmp.Or(t.shared(reading.FitName(s.Order), "order"), "local polynomials") +
		when(len(parts) > 0, ", with "+words.List(parts, "and")) + "."
}

func (t tabulator) errorsNote(r *core.Result) string {
	s := r.Spec
	isRobust := s.Cluster == "" && !t.differs["cluster"] && !analysis.FindMethod(s.Method).Replicates
	text := cmp.Or(when(isRobust, "Robust standard errors"), "Standard errors")
	text += t.shared(when(s.Errors == fit.HC1, " (HC1)"), "errors") + " are in parentheses"
	if s.Cluster == "" || t.differs["cluster"] {
		return text + "."
	}
	var counts []int
	for _, other := range t.results() {
		if other != nil && other.Sample.Clusters > 0 {
			counts = append(counts, other.Sample.Clusters)
		}
	}
	text += ", clustered by " + reading.Label(r.Sample, s.Cluster)
	if counts != nil && !t.has(reading.DesignPanel) {
		text += " (" + spanOf(counts) + " clusters)"
	}
	return text + "."
}

func (t tabulator) intervalsNote(s core.Spec) string {
	level := t.shared(reading.Percent(s.Level)+" ", "level")
	if t.hasGrid() {
		return "Brackets hold " + level + "bands, which cover all of a panel's points at once."
	}
	return "Brackets hold " + level + "confidence intervals."
}

func drawsNote(s core.Spec) string {
	return fmt.Sprintf("Tests rest on %s, with seed %d.", words.Count(s.Draws, "draw"), *cmp.Or(s.Seed, new(int64)))
}
