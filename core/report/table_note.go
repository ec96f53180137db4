package report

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
	"rkdlab/core/internal/words"
)

// notes describe the table and its method, and give no advice.
func (t tabulator) notes() []string {
	warnings := make([][]string, len(t.Columns))
	facts := make([][]string, len(t.Columns))
	for i, r := range t.results() {
		if r != nil {
			warnings[i] = criticalNotes(r.Warnings)
			facts[i] = slices.Concat(designNotes(r), t.methodNotes(r), t.effectNotes(r))
		}
	}
	var notes []string
	for _, w := range t.attribute(warnings) {
		if w.columns != "" {
			w.columns = " for " + strings.ToLower(w.columns)
		}
		notes = append(notes, "Warning"+w.columns+": "+sentences(w.sentences...))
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
			order = appendNew(order, sentence)
			columns[sentence] = appendNew(columns[sentence], columnNumber(i))
		}
	}
	for _, sentence := range nonEmpty(order) {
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

// firstSentence is a message's finding, without the remedy that follows.
func firstSentence(message string) string {
	quoted := false
	for i, r := range message {
		if r == '"' {
			quoted = !quoted
		} else if !quoted && strings.HasPrefix(message[i:], ". ") {
			return message[:i+1]
		}
	}
	return message
}

// leastClause is the spaces that tell a clause before a colon from the name of a setting.
const leastClause = 3

// cause is a reason without the remedy that follows its last colon or its first sentence.
func cause(reason string) string {
	reason = firstSentence(reason)
	if i := strings.LastIndex(reason, ": "); i >= 0 && strings.Count(reason[:i], `"`)%2 == 0 && strings.Count(reason[:i], " ") >= leastClause {
		reason = reason[:i]
	}
	return strings.TrimRight(reason, ".?") + "."
}

var consequences = map[string]string{
	notice.SlopeMismatch:  "The effects are divided by the change given.",
	notice.Jump:           "The fits allow no jump.",
	notice.WeakFirstStage: "Intervals and bands may not cover.",
}

func criticalNotes(warnings []core.Warning) (notes []string) {
	for _, w := range warnings {
		if w.Critical {
			notes = append(notes, sentences(firstSentence(w.Message), consequences[w.Code]))
		}
	}
	return notes
}

func designNotes(r *core.Result) []string {
	s := r.Spec
	n := namesOf(r)
	kink := fmt.Sprintf("at %s in %s", n.running.amount(words.Number(*s.Kink, 12)), n.running.quoted())
	notes := []string{"Fuzzy regression kink design " + kink + "."}
	if !s.Fuzzy() {
		notes[0] = fmt.Sprintf("Sharp regression kink design %s, where the policy's slope goes from %s to %s.", kink, words.Number(*s.SlopeLeft, 6), words.Number(*s.SlopeRight, 6))
	}
	notes = append(notes, "Effects are "+n.per()+" of "+n.treatment.quoted()+".")
	if n.outcome.unit != "" {
		notes = append(notes, "The outcome is in "+n.outcome.unit+".")
	}
	return notes
}

func (t tabulator) methodNotes(r *core.Result) []string {
	s := r.Spec
	method := analysis.FindMethod(r.Spec.Method)
	fit := "Fits are local polynomials with " + s.Kernel + " weights, at a bandwidth chosen from the data."
	if s.Bandwidth > 0 {
		fit = "Fits are local polynomials with " + s.Kernel + " weights, at a fixed bandwidth."
	}
	errors := "Standard errors are in parentheses"
	if s.Cluster != "" {
		errors += ", clustered by " + words.Quote(s.Cluster)
	}
	brackets := "Brackets hold " + percent(s.Level) + " intervals."
	if t.hasGrid() {
		brackets = fmt.Sprintf("Brackets hold %s bands, which cover all of a panel's points at once.", percent(s.Level))
	}
	notes := []string{fit, cmp.Or(method.Note, method.Help), errors + ".", brackets}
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
		notes = append(notes, readNoElasticity(mainEffect(r)))
	}
	for _, e := range r.Effects {
		if !slices.Contains(t.shownEffects(), e.Name) {
			continue
		}
		kind := effect.Lookup(e.Name)
		title := `"` + kind.Words.Title + `"`
		notes = append(notes, adjustedNote(r))
		if kind.Words.Note != "" {
			notes = append(notes, kind.Words.Note)
		}
		if !kind.Linear && len(r.Spec.Covariates) > 0 {
			notes = append(notes, "Only the mean and distribution effects use the covariates.")
		}
		if !kind.Linear && warned(r, e, notice.HeapedOutcome) && kind.Words.OnHeaps != "" {
			notes = append(notes, "For "+title+": "+cmp.Or(analysis.FindMethod(r.Spec.Method).OnHeaps, kind.Words.OnHeaps))
		}
		if len(t.Columns) == 1 || !t.has("design") { // otherwise a row has each column's
			notes = append(notes, strings.Replace(readAssumption(r, e), "It assumes", "Inference assumes", 1))
		}
		for _, p := range e.Points {
			if p.Reason != "" {
				notes = append(notes, "Withheld under "+title+": "+briefly(p.Reason))
			}
		}
	}
	return notes
}

// briefly gives one reason for all heaps, whose values and shares would fill the note.
func briefly(reason string) string {
	if strings.HasPrefix(reason, fit.InHeap) {
		return "The quantile lies in a cap or a mass point."
	}
	return cause(reason)
}

// withholdsFor reports whether a column withholds a point for this reason, which the note then gives already.
func (t tabulator) withholdsFor(reason string) bool {
	for _, column := range t.Columns {
		if column.Result == nil {
			continue
		}
		for _, e := range column.Result.Effects {
			if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Reason == reason }) {
				return true
			}
		}
	}
	return false
}

var adjustments = map[string]string{"romano-wolf": "Romano and Wolf's step-down method", "holm": "Holm's method"}

func (t tabulator) comparisonNotes() (notes []string) {
	for i, column := range t.Columns {
		if column.Result == nil {
			notes = append(notes, "Column "+columnNumber(i)+" has no estimate: "+cause(column.Reason))
		}
	}
	if method := adjustments[t.Adjustment]; t.has("adjusted") && method != "" {
		notes = append(notes, "Adjusted p-values allow for testing every column, by "+method+".")
	}
	if t.has("differences") {
		notes = append(notes, t.differenceNotes()...)
	}
	return nonEmpty(append(notes, readSharedUnits(t.Comparison)))
}

func (t tabulator) differenceNotes() (notes []string) {
	var reasons []string
	lacking := map[string][]string{}
	for _, d := range shownDifferences(t.Comparison) {
		later, earlier := t.Columns[d.Column], t.Columns[d.Less]
		missing := func(reason string) {
			reasons = appendNew(reasons, reason)
			lacking[reason] = appendNew(lacking[reason], columnNumber(d.Column))
		}
		for _, reason := range t.reasonsOf(d) {
			missing(cause(reason))
		}
		if len(d.Effects) == 0 {
			continue
		}
		less := "column " + columnNumber(d.Less)
		if earlier.Group != "" && len(t.GroupDifferences) > 0 {
			less = "the column for " + earlier.Group + " under the same heading"
		}
		notes = appendNew(notes, "A difference is a column less "+less+", and its error allows for shared rows and clusters.")
		for _, caveat := range unitCaveats(t.Comparison, d) {
			notes = appendNew(notes, caveat)
		}
		if namesOf(later.Result).step != namesOf(earlier.Result).step {
			notes = appendNew(notes, "A difference between columns with different steps is per unit of the treatment.")
		}
		if level := earlier.Result.Spec.Level; level != later.Result.Spec.Level {
			notes = appendNew(notes, "Differences have "+percent(level)+" intervals.")
		}
	}
	for _, reason := range reasons {
		notes = append(notes, "A difference is missing in "+strings.ToLower(inColumns(lacking[reason]))+": "+reason)
	}
	return notes
}

// reasonsOf returns why a difference lacks what the table would show, without remedies.
func (t tabulator) reasonsOf(d core.Difference) (reasons []string) {
	for reason := range strings.SplitSeq(d.Reason, ". ") {
		hidden := func(name string) bool {
			return !slices.Contains(t.shownEffects(), name) && strings.Contains(reason, " "+name+" effect")
		}
		if reason != "" && !strings.HasPrefix(reason, "Give ") && !slices.ContainsFunc(effectNames(t.Comparison), hidden) {
			reasons = append(reasons, reason)
		}
	}
	for _, e := range d.Effects {
		for _, p := range e.Points {
			if p.Reason != "" && slices.Contains(t.shownEffects(), e.Name) && !t.withholdsFor(p.Reason) {
				reasons = append(reasons, p.Reason)
			}
		}
	}
	return reasons
}
