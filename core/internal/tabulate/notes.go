package tabulate

import (
	"cmp"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// notes describe the table and its method, and give no advice. Those that hold for some columns only come last,
// so that it is plain where each ends.
func (t tabulator) notes() []string {
	warnings := make([][]string, len(t.Columns))
	facts := make([][]string, len(t.Columns))
	var kept []string // even under the user's own note
	for i, column := range t.Columns {
		r := column.Result
		if r == nil {
			continue
		}
		warnings[i] = criticalNotes(t.warningsOf(r))
		needed := t.withheldNotes(r)
		if t.has(reading.ChecksPanel) && t.checks[i] != nil {
			needed = append(needed, notesOfChecks(t.checks[i], t.sampleOf(t.checks[i]))...)
		}
		facts[i] = slices.Concat(t.methodNotes(column), t.effectNotes(r), needed)
		kept = append(kept, needed...)
	}
	var general, particular []string
	for _, fact := range t.attribute(facts) {
		if fact.columns == "" {
			general = slices.DeleteFunc(fact.sentences, func(text string) bool { return t.style.NoteOnly && !slices.Contains(kept, text) })
		} else {
			fact.sentences[0] = fact.columns + ": " + fact.sentences[0]
			particular = append(particular, fact.sentences...)
		}
	}
	version := when(!t.style.NoteOnly, "Estimated with RKD Lab "+t.Version+".")
	return reading.NonEmpty(slices.Concat(
		[]string{t.style.Note}, general, t.comparisonNotes(), []string{version}, particular, t.warningNotes(warnings),
		[]string{t.setsNote(), t.starsNote()},
	))
}

// warningsOf returns those about the effects that are shown. Where a row gives each F, one sentence serves all weak first stages.
func (t tabulator) warningsOf(r *core.Result) (warnings []core.Warning) {
	isShown := func(name string) bool { return slices.Contains(t.shownEffects(), name) }
	for _, w := range reading.NamesOf(r).Warnings(r.Warnings) {
		if w.Code == notice.WeakFirstStage && len(w.Effects) == 0 && t.showsSample() && strengthCell(r) != nil {
			w.Cause = "The first stage is weak, so the standard errors can mislead."
		}
		if len(w.Effects) == 0 || slices.ContainsFunc(w.Effects, isShown) {
			warnings = append(warnings, w)
		}
	}
	return warnings
}

func (t tabulator) warningNotes(warnings [][]string) (notes []string) {
	for _, w := range t.attribute(warnings) {
		subject := when(w.columns != "", " for "+strings.ToLower(w.columns))
		notes = append(notes, "Warning"+subject+": "+reading.Sentences(w.sentences...))
	}
	return notes
}

// setsNote gives the Anderson–Rubin sets of a table that has no row for them.
func (t tabulator) setsNote() string {
	if t.showsIntervals() || !t.has(effect.Mean.Name) {
		return ""
	}
	var sets []string
	level := ""
	for i, e := range t.entriesOf(effect.Mean.Name) {
		if e != nil && e.AndersonRubin != nil {
			set := strings.ReplaceAll(strings.Join(setCell(e), " "), "-", "−")
			sets = append(sets, set+when(!t.isLone(), " in "+columnNumber(i)))
			level = t.shared(reading.Percent(e.level)+" ", "level")
		}
	}
	return when(sets != nil, "The "+level+"Anderson–Rubin set is "+words.List(sets, "and")+".")
}

func (t tabulator) starsNote() string {
	return when(t.style.Stars, starsKey+when(t.hasGrid(), ", for each point alone")+".")
}

// A remark is sentences about some columns, or about all that have a result if it names none.
type remark struct {
	columns   string
	sentences []string
}

// attribute gives each sentence once, with the others that hold for the same columns.
func (t tabulator) attribute(said [][]string) (remarks []remark) {
	var order []string
	columns := map[string][]string{}
	all := 0
	for i, own := range said {
		if t.Columns[i].Result != nil {
			all++
		}
		for _, sentence := range own {
			order = reading.AppendNew(order, sentence)
			columns[sentence] = reading.AppendNew(columns[sentence], columnNumber(i))
		}
	}
	for _, sentence := range reading.NonEmpty(order) {
		subject := ""
		if len(columns[sentence]) < all {
			subject = inColumns(columns[sentence])
		}
		i := slices.IndexFunc(remarks, func(r remark) bool { return r.columns == subject })
		if i < 0 {
			i = len(remarks)
			remarks = append(remarks, remark{columns: subject})
		}
		remarks[i].sentences = append(remarks[i].sentences, sentence)
	}
	return remarks
}

func inColumns(numbers []string) string {
	if len(numbers) == 1 {
		return "Column " + numbers[0]
	}
	return "Columns " + words.List(numbers, "and")
}

// criticalNotes give each critical warning's cause. A result saved by release 1.1 has only the whole message.
func criticalNotes(warnings []core.Warning) (notes []string) {
	for _, w := range warnings {
		if w.Critical {
			notes = append(notes, cmp.Or(w.Cause, w.Message))
		}
	}
	return notes
}

// effectNotes say what qualifies the effects that are shown.
func (t tabulator) effectNotes(r *core.Result) (notes []string) {
	for _, e := range r.Effects {
		if !slices.Contains(t.shownEffects(), e.Name) {
			continue
		}
		kind := effect.Lookup(e.Name)
		title := `"` + kind.Words.Title + `"`
		notes = append(notes, when(t.has(reading.TestsPanel), reading.AdjustedNote(r)), kind.Words.Note)
		if !kind.Linear && reading.Warned(r, e, notice.HeapedOutcome) && kind.Words.OnHeaps != "" {
			notes = append(notes, "For "+title+": "+cmp.Or(analysis.FindMethod(r.Spec.Method).OnHeaps, kind.Words.OnHeaps))
		}
		if t.isLone() { // otherwise a row has each column's bound
			notes = append(notes, reading.Assumption("Inference", r, e))
		}
	}
	return notes
}

// withheldNotes say why the table lacks a number, or a number its covariates.
func (t tabulator) withheldNotes(r *core.Result) (notes []string) {
	if t.has(reading.DesignPanel) {
		main := reading.MainEffect(r)
		notes = append(notes, reading.NoElasticity(causeOf(main.ElasticityWhy, main.ElasticityReason)))
	}
	for _, e := range r.Effects {
		if len(r.Spec.Covariates) > 0 && !effect.Lookup(e.Name).Linear && slices.Contains(t.shownEffects(), e.Name) {
			notes = append(notes, "Only the mean and distribution effects use the covariates.")
		}
		for _, p := range e.Points {
			if p.Reason != "" && slices.Contains(t.shownEffects(), e.Name) {
				notes = append(notes, `Withheld under "`+effect.Lookup(e.Name).Words.Title+`": `+briefCause(p))
			}
		}
	}
	return notes
}

// causeOf is a reason without its remedy. A result saved by release 1.1 has only the whole reason,
// which may lack the full stop that parts it from the next note.
func causeOf(why *message.Message, reason string) string {
	switch {
	case why != nil:
		return why.Cause
	case reason == "" || strings.HasSuffix(reason, ".") || strings.HasSuffix(reason, "?"):
		return reason
	}
	return reason + "."
}

// briefCause says why a point is withheld. It has one sentence for all heaps, whose values and shares would fill the note.
func briefCause(p core.Point) string {
	if p.Why != nil && p.Why.Code == notice.InHeap {
		return "The quantile lies in a cap or a mass point."
	}
	return causeOf(p.Why, p.Reason)
}
