package tabulate

import (
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// A windowRow says something of an effect's window, which may not be that of the other effects.
type windowRow struct {
	label string
	text  func(core.Effect) string
}

var (
	bandwidthRow      = windowRow{"Bandwidth", spanning(3, func(p core.Point) *float64 { return &p.Bandwidth })}
	boundRow          = windowRow{"Curvature bound", spanning(2, func(p core.Point) *float64 { return p.Curvature })}
	treatmentBoundRow = windowRow{"Treatment's bound", spanning(2, func(p core.Point) *float64 { return p.TreatmentCurvature })}
	leftRow           = windowRow{"Rows on the left", counting(func(p core.Point) int { return p.Left })}
	rightRow          = windowRow{"Rows on the right", counting(func(p core.Point) int { return p.Right })}
	rowsRow           = windowRow{"Rows", counting(func(p core.Point) int { return p.Left + p.Right })}
	breakdownRow      = windowRow{"Breakdown scale", breakdownOf}
)

// rounded gives so many digits of a figure that was worked out, and all of one so short that it was typed.
func rounded(v float64, digits int) string {
	const typed = 7
	if words.Number(v, typed) == words.Number(v, 2*typed) {
		digits = typed
	}
	return words.Number(v, digits)
}

// spanning spells a figure from its least to its most over an effect's points.
func spanning(digits int, figure func(core.Point) *float64) func(core.Effect) string {
	return func(e core.Effect) string {
		var values []float64
		for _, p := range e.Points {
			if figure(p) != nil {
				values = append(values, *figure(p))
			}
		}
		if values == nil {
			return ""
		}
		return fromTo(rounded(slices.Min(values), digits), rounded(slices.Max(values), digits))
	}
}

func counting(count func(core.Point) int) func(core.Effect) string {
	return func(e core.Effect) string {
		var counts []int
		for _, p := range e.Points {
			counts = append(counts, count(p))
		}
		return spanOf(counts)
	}
}

func spanOf(counts []int) string {
	return fromTo(words.Int(slices.Min(counts)), words.Int(slices.Max(counts)))
}

func fromTo(least, most string) string {
	return strings.Join(slices.Compact([]string{least, most}), " to ")
}

func breakdownOf(e core.Effect) string {
	if e.Breakdown == nil {
		return ""
	}
	return words.Number(*e.Breakdown, 2)
}

// differsFromMain reports whether any column's effect has another figure in this row than the column's main effect.
func (t tabulator) differsFromMain(row windowRow, entries []*entry) bool {
	return slices.ContainsFunc(present(entries), func(e *entry) bool { return row.text(e.Effect) != row.text(t.mainOf(e.result)) })
}

// addOwnWindow adds to an effect's panel what the table's last rows would misstate.
func (t tabulator) addOwnWindow(p *typeset.Panel, entries []*entry) {
	add := func(shown bool, row windowRow) {
		if shown && t.differsFromMain(row, entries) {
			p.AddCentred(row.label, cellsOf(entries, func(e *entry) typeset.Cell { return textCell(row.text(e.Effect)) }))
		}
	}
	add(true, bandwidthRow)
	add(!t.isLone(), boundRow)
	add(t.showsSample() && !t.isLone(), rowsRow)
}

// mainSuffix names the effect that one of the last rows describes, if it is not true of all that are shown.
func (t tabulator) mainSuffix(row windowRow) string {
	if !slices.ContainsFunc(t.shownEffects(), func(name string) bool { return t.differsFromMain(row, t.entriesOf(name)) }) {
		return ""
	}
	titles := reading.Distinct(t.Comparison, func(r *core.Result) string { return effect.Lookup(t.mainOf(r).Name).Words.Title })
	if len(titles) != 1 {
		return " (first effect)"
	}
	return " (" + titles[0] + ")"
}

func (t tabulator) mainBandwidth(r *core.Result) string { return bandwidthRow.text(t.mainOf(r)) }

// hasBandwidthRow is false if the header or the note can give every bandwidth.
func (t tabulator) hasBandwidthRow() bool {
	anyChosen := slices.ContainsFunc(t.results(), func(r *core.Result) bool { return r != nil && r.Spec.Bandwidth == 0 })
	switch {
	case t.repeatsFor("bandwidth"):
		return anyChosen
	case t.mainSuffix(bandwidthRow) != "" || t.differs["bandwidth"]:
		return true
	case t.isLone():
		return t.showsSample()
	}
	return len(reading.Distinct(t.Comparison, t.mainBandwidth)) > 1
}

// headerHasBounds is true if a grid states each column's bound, and no scale changes it.
func (t tabulator) headerHasBounds() bool {
	return t.repeatsFor("curvature") && !slices.ContainsFunc(t.results(), func(r *core.Result) bool {
		return r != nil && (r.Spec.Curvature == nil || boundRow.text(t.mainOf(r)) != rounded(*r.Spec.Curvature, 2))
	})
}
