package tabulate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// notes describe the table and its method, and give no advice.
func (t tabulator) notes() []string {
	warnings := make([][]string, len(t.Columns))
	facts := make([][]string, len(t.Columns))
	for i, r := range t.results() {
		if r != nil {
			warnings[i] = criticalNotes(reading.NamesOf(r).Warnings(r.Warnings))
			facts[i] = slices.Concat(designNotes(r), t.methodNotes(r), t.effectNotes(r))
		}
	}
	var notes []string
	for _, w := range t.attribute(warnings) {
		if w.columns != "" {
			w.columns = " for " + strings.ToLower(w.columns)
		}
		notes = append(notes, "Warning"+w.columns+": "+reading.Sentences(w.sentences...))
	}
	var particular []string // these come last, so that it is plain where each ends
	for _, fact := range t.attribute(facts) {
		if fact.columns == "" {
			notes = append(notes, fact.sentences...)
		} else {
			fact.sentences[0] = fact.columns + ": " + fact.sentences[0]
			particular = append(particular, fact.sentences...)
		}
	}
	if t.has("checks") {
		notes = append(notes, checksNote)
	}
	return slices.Concat(notes, t.comparisonNotes(), []string{"Estimated with RKD Lab " + t.Version + "."}, particular)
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

func designNotes(r *core.Result) []string {
	s := r.Spec
	n := reading.NamesOf(r)
	kink := fmt.Sprintf("at %s in %s", n.Running.Amount(words.Number(*s.Kink, 12)), n.Running.Quoted())
	notes := []string{"Fuzzy regression kink design " + kink + "."}
	if !s.Fuzzy() {
		notes[0] = fmt.Sprintf("Sharp regression kink design %s, where the policy's slope goes from %s to %s.",
			kink, words.Number(*s.SlopeLeft, 6), words.Number(*s.SlopeRight, 6))
	}
	notes = append(notes, "Effects are "+n.Per()+" of "+n.Treatment.Quoted()+".")
	if n.Outcome.Unit != "" {
		notes = append(notes, "The outcome is in "+n.Outcome.Unit+".")
	}
	return notes
}

func (t tabulator) methodNotes(r *core.Result) []string {
	s := r.Spec
	method := analysis.FindMethod(r.Spec.Method)
	fits := "Fits are local polynomials with " + s.Kernel + " weights, at a bandwidth chosen from the data."
	if s.Bandwidth > 0 {
		fits = "Fits are local polynomials with " + s.Kernel + " weights, at a fixed bandwidth."
	}
	errors := "Standard errors are in parentheses"
	if s.Errors == fit.HC1 {
		errors = "Standard errors (HC1) are in parentheses"
	}
	if s.Cluster != "" {
		errors += ", clustered by " + words.Quote(s.Cluster)
	}
	brackets := "Brackets hold " + reading.Percent(s.Level) + " intervals."
	if t.hasGrid() {
		brackets = fmt.Sprintf("Brackets hold %s bands, which cover all of a panel's points at once.", reading.Percent(s.Level))
	}
	notes := []string{fits, cmp.Or(method.Note, method.Help), errors + ".", brackets}
	if s.Seed != nil && (t.hasGrid() || method.DrawsRows) {
		notes = append(notes, fmt.Sprintf("Tests rest on %s, with seed %d.", words.Count(s.Draws, "draw"), *s.Seed))
	}
	add := func(applies bool, note string) {
		if applies {
			notes = append(notes, note)
		}
	}
	where := s.Where
	if t.Study.By != "" && len(where) > 0 { // the last is the group, which heads the column
		where = where[:len(where)-1]
	}
	add(len(where) > 0, "The sample is rows where "+formula.JoinConditions(where, " and ")+".")
	add(s.Donut > 0, "Rows within "+words.Exact(s.Donut)+" of the kink are left out.")
	add(s.Weights != "", "Rows are weighted by "+words.Quote(s.Weights)+".")
	add(s.Jump, "The fits may jump at the kink.")
	var covariates []string
	for _, name := range s.Covariates {
		covariates = append(covariates, words.Quote(covariateName(r.Sample, name)))
	}
	add(covariates != nil, "The fits adjust for "+words.List(covariates, "and")+".")
	return notes
}

// effectNotes say what qualifies the effects that are shown.
func (t tabulator) effectNotes(r *core.Result) (notes []string) {
	if t.has("design") {
		notes = append(notes, noElasticityNote(reading.MainEffect(r)))
	}
	for _, e := range r.Effects {
		if !slices.Contains(t.shownEffects(), e.Name) {
			continue
		}
		kind := effect.Lookup(e.Name)
		title := `"` + kind.Words.Title + `"`
		notes = append(notes, reading.AdjustedNote(r))
		if kind.Words.Note != "" {
			notes = append(notes, kind.Words.Note)
		}
		if !kind.Linear && len(r.Spec.Covariates) > 0 {
			notes = append(notes, "Only the mean and distribution effects use the covariates.")
		}
		if !kind.Linear && reading.Warned(r, e, notice.HeapedOutcome) && kind.Words.OnHeaps != "" {
			notes = append(notes, "For "+title+": "+cmp.Or(analysis.FindMethod(r.Spec.Method).OnHeaps, kind.Words.OnHeaps))
		}
		if len(t.Columns) == 1 || !t.has("design") { // otherwise a row has each column's
			notes = append(notes, reading.Assumption("Inference", r, e))
		}
		for _, p := range e.Points {
			if p.Reason != "" {
				notes = append(notes, "Withheld under "+title+": "+briefCause(p))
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

func noElasticityNote(e core.Effect) string {
	return reading.NoElasticity(causeOf(e.ElasticityWhy, e.ElasticityReason))
}
