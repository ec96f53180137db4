package tabulate

import (
	"cmp"
	"fmt"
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
	// grid is its points with those of the columns that it is comparable to.
	grid []float64
}

func (t tabulator) effectPanel(name string) typeset.Panel {
	entries := make([]*entry, len(t.Columns))
	for i, r := range t.results() {
		if r == nil {
			continue
		}
		e := reading.FindEffect(r.Effects, name)
		if e != nil {
			entries[i] = &entry{Effect: reading.PerStep(*e, reading.NamesOf(r).Step), result: r}
		}
	}
	p := entriesPanel(effect.Lookup(name).Words.Title, name, entries)
	p.Add("Anderson–Rubin set", cellsOf(entries, func(e *entry) typeset.Cell { return setCell(e.Effect) }))
	ownWindow := func(e *entry) bool {
		return e != nil && bandwidthOf(e.Effect) != bandwidthOf(reading.MainEffect(e.result))
	}
	if t.has("design") && slices.ContainsFunc(entries, ownWindow) {
		p.Add("Bandwidth", cellsOf(entries, func(e *entry) typeset.Cell { return typeset.Cell{bandwidthOf(e.Effect)} }))
	}
	return p
}

func bandwidthOf(e core.Effect) string {
	bandwidth, _, _ := reading.WindowOf(e)
	return bandwidth
}

// differencePanel sets each difference under its later column.
func (t tabulator) differencePanel(name string) typeset.Panel {
	entries := make([]*entry, len(t.Columns))
	less := ""
	for _, d := range reading.ShownDifferences(t.Comparison) {
		e := reading.FindEffect(d.Effects, name)
		if e != nil {
			step := reading.DifferenceStep(t.Comparison, d)
			entries[d.Column] = &entry{Effect: reading.PerStep(*e, step), result: t.Columns[d.Column].Result}
			less = cmp.Or(t.Columns[d.Less].Group, "column "+columnNumber(d.Less))
		}
	}
	return entriesPanel(effect.Lookup(name).Words.Title+": difference from "+less, name, entries)
}

func entriesPanel(title, name string, entries []*entry) typeset.Panel {
	p := typeset.Panel{Title: title}
	if slices.ContainsFunc(entries, func(e *entry) bool { return e != nil && e.Points[0].At != nil }) {
		addGrid(&p, effect.Lookup(name).Words, entries)
	} else {
		addSingle(&p, entries)
	}
	p.Add("p-value, no effect", cellsOf(entries, func(e *entry) typeset.Cell { return testCell(e.Tests.Significance) }))
	p.Add("p-value, Holm", cellsOf(entries, func(e *entry) typeset.Cell { return pCell(reading.AdjustedP(e.result, e.Effect)) }))
	p.Add("p-value, constant", cellsOf(entries, func(e *entry) typeset.Cell { return testCell(e.Tests.Homogeneity) }))
	return p
}

func addSingle(p *typeset.Panel, entries []*entry) {
	add := func(label string, corrected bool, content func(*entry, core.Point) typeset.Cell) {
		p.Add(label, cellsOf(entries, func(e *entry) typeset.Cell {
			if reading.IsCorrected(e.Effect) != corrected {
				return nil
			}
			return content(e, e.Points[0])
		}))
	}
	add("Estimate", false, (*entry).pointCell)
	add("Conventional", true, func(e *entry, p core.Point) typeset.Cell {
		return stacked(reading.Formatter(e.Effect), *p.Estimate, *p.SE, reading.Conventional(p, e.result.Spec.Level))
	})
	add("Robust", true, func(e *entry, p core.Point) typeset.Cell {
		return stacked(reading.Formatter(e.Effect), p.Corrected.Estimate, p.Corrected.SE, *p.Interval)
	})
}

// addGrid adds a row for each point. Where outcomes have values of their own, rows go by rank and cells name the value.
func addGrid(p *typeset.Panel, w effect.Words, entries []*entry) {
	present := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e == nil })
	size := 0
	for _, e := range present {
		for _, other := range present {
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
	shared := !slices.ContainsFunc(present, func(e *entry) bool { return !slices.Equal(e.grid, present[0].grid) })
	for k := range size {
		name := fmt.Sprintf("Value %d", k+1)
		if shared {
			name = w.Row + " " + reading.Place(w, present[0].grid[k])
		}
		p.Add(name, cellsOf(entries, func(e *entry) typeset.Cell {
			i := slices.IndexFunc(e.Points, func(point core.Point) bool { return k < len(e.grid) && *point.At == e.grid[k] })
			switch {
			case i < 0:
				return nil
			case shared:
				return e.pointCell(e.Points[i])
			}
			return append(typeset.Cell{"≤ " + reading.Place(w, e.grid[k])}, e.pointCell(e.Points[i])...)
		}))
	}
}

func (e *entry) pointCell(p core.Point) typeset.Cell {
	if p.Estimate == nil {
		return typeset.Cell{"withheld"}
	}
	return stacked(reading.Formatter(e.Effect), *p.Estimate, *p.SE, *p.Band)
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
