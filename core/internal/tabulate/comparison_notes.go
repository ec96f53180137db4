package tabulate

import (
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
)

var adjustments = map[string]string{"romano-wolf": "Romano and Wolf's step-down method", "holm": "Holm's method"}

func (t tabulator) comparisonNotes() (notes []string) {
	var causes []string
	refused := map[string][]string{}
	for i, column := range t.Columns {
		if column.Result == nil {
			cause := causeOf(column.Why, column.Reason)
			causes = reading.AppendNew(causes, cause)
			refused[cause] = append(refused[cause], columnNumber(i))
		}
	}
	for _, cause := range causes {
		notes = append(notes, "There is no estimate in "+strings.ToLower(inColumns(refused[cause]))+": "+cause)
	}
	method := adjustments[t.Adjustment]
	if t.has(reading.AdjustedPanel) && method != "" {
		notes = append(notes, "Adjusted p-values allow for testing every column, by "+method+".")
	}
	if t.has(reading.DifferencesPanel) {
		notes = append(notes, t.differenceNotes()...)
	}
	return reading.NonEmpty(append(notes, reading.SharedUnits(t.Comparison)))
}

func (t tabulator) differenceNotes() (notes []string) {
	var reasons []string
	lacking := map[string][]string{}
	for _, d := range reading.ShownDifferences(t.Comparison) {
		later, earlier := t.Columns[d.Column], t.Columns[d.Less]
		for _, reason := range t.causesOf(d) {
			reasons = reading.AppendNew(reasons, reason)
			lacking[reason] = reading.AppendNew(lacking[reason], columnNumber(d.Column))
		}
		if len(d.Effects) == 0 {
			continue
		}
		less := "column " + columnNumber(d.Less)
		if earlier.Group != "" && len(t.GroupDifferences) > 0 {
			less = "the column for " + earlier.Group + " under the same heading"
		}
		notes = reading.AppendNew(notes, "A difference is a column less "+less+", and its error allows for shared rows and clusters.")
		for _, caveat := range reading.UnitCaveats(t.Comparison, d) {
			notes = reading.AppendNew(notes, caveat)
		}
		if reading.NamesOf(later.Result).Step != reading.NamesOf(earlier.Result).Step {
			notes = reading.AppendNew(notes, "A difference between columns with different steps is per unit of the treatment.")
		}
		level := earlier.Result.Spec.Level
		if level != later.Result.Spec.Level {
			notes = reading.AppendNew(notes, "Differences have "+reading.Percent(level)+" intervals.")
		}
	}
	for _, reason := range reasons {
		notes = append(notes, "A difference is missing in "+strings.ToLower(inColumns(lacking[reason]))+": "+reason)
	}
	return notes
}

// causesOf returns why a difference lacks what the table would show.
func (t tabulator) causesOf(d core.Difference) (causes []string) {
	isShown := func(name string) bool { return slices.Contains(t.shownEffects(), name) }
	if len(d.Why) == 0 && d.Reason != "" { // it was saved by release 1.1
		causes = append(causes, d.Reason)
	}
	for _, why := range d.Why {
		if len(why.Effects) == 0 || slices.ContainsFunc(why.Effects, isShown) {
			causes = append(causes, why.Cause)
		}
	}
	for _, e := range d.Effects {
		for _, p := range e.Points {
			if p.Reason != "" && isShown(e.Name) && !t.withholdsFor(p.Reason) {
				causes = append(causes, causeOf(p.Why, p.Reason))
			}
		}
	}
	return causes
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
