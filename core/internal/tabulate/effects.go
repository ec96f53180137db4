package tabulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
)

// An entry is one column's part in the panel of an effect, per step.
type entry struct {
	core.Effect
	result *core.Result
	// level is that of its intervals.
	level  float64
	format formatter
	// grid is its points with those of the columns that it is comparable to.
	grid []float64
}

func (t tabulator) entriesOf(name string) []*entry {
	entries := make([]*entry, len(t.Columns))
	for i, r := range t.results() {
		if r == nil {
			continue
		}
		e := reading.FindEffect(r.Effects, name)
		if e != nil {
			entries[i] = &entry{Effect: reading.PerStep(*e, reading.NamesOf(r).Step), result: r, level: r.Spec.Level}
		}
	}
	t.shareDecimals(entries)
	return entries
}

// shareDecimals gives the columns of one outcome the same decimals.
func (t tabulator) shareDecimals(entries []*entry) {
	for _, e := range present(entries) {
		least := math.Inf(1)
		for _, other := range present(entries) {
			if other.result.Spec.Outcome == e.result.Spec.Outcome {
				least = min(least, leastError(other.Effect))
			}
		}
		e.format = t.formatter(least)
	}
}

func present(entries []*entry) []*entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e == nil })
}

func (t tabulator) effectPanel(name string) typeset.Panel {
	entries := t.entriesOf(name)
	p := t.entriesPanel(name, t.treatmentName(), entries)
	p.Title = effect.Lookup(name).Words.Title
	if t.showsIntervals() {
		p.Add("Anderson–Rubin set", cellsOf(entries, setCell))
	}
	t.addOwnWindow(&p, entries)
	return p
}

// treatmentName labels an estimate as a regression's table would, if all the columns have one name for it.
func (t tabulator) treatmentName() string {
	names := reading.Distinct(t.Comparison, func(r *core.Result) string { return reading.NamesOf(r).Treatment.Name })
	if len(names) == 1 && names[0] != "" {
		return names[0]
	}
	return "Estimate"
}

// differencePanel sets each difference under its later column.
func (t tabulator) differencePanel(name string) typeset.Panel {
	entries := make([]*entry, len(t.Columns))
	less := ""
	for _, d := range reading.ShownDifferences(t.Comparison) {
		e := reading.FindEffect(d.Effects, name)
		if e != nil {
			step := reading.DifferenceStep(t.Comparison, d)
			earlier := t.Columns[d.Less]
			later := t.Columns[d.Column]
			entries[d.Column] = &entry{Effect: reading.PerStep(*e, step), result: later.Result, level: earlier.Result.Spec.Level}
			less = cmp.Or(earlier.Group, "column "+columnNumber(d.Less))
		}
	}
	t.shareDecimals(entries)
	t.style.Panels = append(slices.Clone(t.style.Panels), reading.TestsPanel) // a difference is there to be tested
	p := t.entriesPanel(name, "Difference", entries)
	p.Title = effect.Lookup(name).Words.Title + ": difference from " + less
	return p
}

// entriesPanel has a row for each point, under a label if there is only one, and then the tests.
func (t tabulator) entriesPanel(name, label string, entries []*entry) (p typeset.Panel) {
	hasGrid := slices.ContainsFunc(present(entries), func(e *entry) bool { return e.Points[0].At != nil })
	if hasGrid {
		t.addGrid(&p, effect.Lookup(name).Words, entries)
	} else {
		p.Add(label, cellsOf(entries, func(e *entry) typeset.Cell { return t.pointCell(e, e.Points[0]) }))
		p.Add("Before bias correction", cellsOf(entries, t.uncorrectedCell))
	}
	if hasGrid || t.has(reading.TestsPanel) { // no reader can work out a test of a whole curve
		p.Add("p-value, no effect", cellsOf(entries, func(e *entry) typeset.Cell { return testCell(e.Tests.Significance) }))
	}
	if t.has(reading.TestsPanel) {
		p.Add("p-value, Holm", cellsOf(entries, func(e *entry) typeset.Cell { return pCell(reading.AdjustedP(e.result, e.Effect)) }))
	}
	p.Add("p-value, constant", cellsOf(entries, func(e *entry) typeset.Cell { return testCell(e.Tests.Homogeneity) }))
	return p
}

// addGrid adds a row for each point. Where outcomes have values of their own, rows go by rank and cells name the value.
func (t tabulator) addGrid(p *typeset.Panel, w effect.Words, entries []*entry) {
	all := present(entries)
	size := 0
	for _, e := range all {
		for _, other := range all {
			if !w.AtValues || other.result.Spec.Outcome == e.result.Spec.Outcome {
				for _, point := range other.Points {
					e.grid = append(e.grid, *point.At)
				}
			}
		}
		slices.Sort(e.grid)
		e.grid = slices.Compact(e.grid)
		size = max(size, len(e.grid))
	}
	shared := !slices.ContainsFunc(all, func(e *entry) bool { return !slices.Equal(e.grid, all[0].grid) })
	for k := range size {
		name := fmt.Sprintf("Value %d", k+1)
		if shared {
			name = w.Row + " " + reading.Place(w, all[0].grid[k])
		}
		p.Add(name, cellsOf(entries, func(e *entry) typeset.Cell {
			i := slices.IndexFunc(e.Points, func(point core.Point) bool { return k < len(e.grid) && *point.At == e.grid[k] })
			switch {
			case i < 0:
				return nil
			case shared:
				return t.pointCell(e, e.Points[i])
			}
			return append(typeset.Cell{"≤ " + reading.Place(w, e.grid[k])}, t.pointCell(e, e.Points[i])...)
		}))
	}
}

// pointCell gives the estimate on which the inference rests, which is the corrected one if there is one.
func (t tabulator) pointCell(e *entry, p core.Point) typeset.Cell {
	switch {
	case p.Estimate == nil:
		return typeset.Cell{"withheld"}
	case p.Corrected != nil:
		return t.stacked(e.format, p.Corrected.Estimate, p.Corrected.SE, t.stars(e.Tests.Significance.P), *p.Interval)
	case p.At == nil && e.Tests.Significance != nil:
		return t.stacked(e.format, *p.Estimate, *p.SE, t.stars(e.Tests.Significance.P), *p.Band)
	}
	return t.stacked(e.format, *p.Estimate, *p.SE, t.stars(pointP(p, e.level)), *p.Band)
}

func (t tabulator) uncorrectedCell(e *entry) typeset.Cell {
	p := e.Points[0]
	if p.Corrected == nil {
		return nil
	}
	return t.stacked(e.format, *p.Estimate, *p.SE, "", reading.Conventional(p, e.level))
}

func (t tabulator) stacked(format formatter, estimate, se float64, stars string, ends [2]float64) typeset.Cell {
	cell := typeset.Cell{format(estimate) + stars, "(" + format(se) + ")"}
	if t.showsIntervals() {
		cell = append(cell, reading.Bracketed(format, ends))
	}
	return cell
}

func (t tabulator) adjusted() typeset.Panel {
	own := make([]typeset.Cell, len(t.Columns))
	adjusted := make([]typeset.Cell, len(t.Columns))
	for i, column := range t.Columns {
		if column.AdjustedP != nil {
			own[i] = testCell(column.Result.Effects[0].Tests.Significance)
			adjusted[i] = pCell(column.AdjustedP)
		}
	}
	tested := reading.Distinct(t.Comparison, func(r *core.Result) string { return r.Effects[0].Name })
	p := typeset.Panel{Title: "p-values of " + reading.SubjectOf(tested)}
	p.Add("Unadjusted", own)
	p.Add("Adjusted", adjusted)
	return p
}
