package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// An entry is one column's part in the panel of an effect, per step.
type entry struct {
	core.Effect
	result *core.Result
	// grid is its points with those of the columns that it is comparable to.
	grid []float64
}

func (t tabulator) effectPanel(name string) panel {
	entries := make([]*entry, len(t.Columns))
	for i, r := range t.results() {
		if r == nil {
			continue
		}
		if e := findEffect(r.Effects, name); e != nil {
			entries[i] = &entry{Effect: perStep(*e, namesOf(r).step), result: r}
		}
	}
	p := entriesPanel(effect.Lookup(name).Words.Title, name, entries)
	p.add("Anderson–Rubin set", cellsOf(entries, func(e *entry) cell { return setCell(e.Effect) }))
	ownWindow := func(e *entry) bool { return e != nil && bandwidthOf(e.Effect) != bandwidthOf(mainEffect(e.result)) }
	if t.has("design") && slices.ContainsFunc(entries, ownWindow) {
		p.add("Bandwidth", cellsOf(entries, func(e *entry) cell { return cell{bandwidthOf(e.Effect)} }))
	}
	return p
}

func bandwidthOf(e core.Effect) string {
	bandwidth, _, _ := windowOf(e)
	return bandwidth
}

// differencePanel sets each difference under its later column.
func (t tabulator) differencePanel(name string) panel {
	entries := make([]*entry, len(t.Columns))
	less := ""
	for _, d := range shownDifferences(t.Comparison) {
		if e := findEffect(d.Effects, name); e != nil {
			entries[d.Column] = &entry{Effect: perStep(*e, differenceStep(t.Comparison, d)), result: t.Columns[d.Column].Result}
			less = cmp.Or(t.Columns[d.Less].Group, "column "+columnNumber(d.Less))
		}
	}
	return entriesPanel(effect.Lookup(name).Words.Title+": difference from "+less, name, entries)
}

func entriesPanel(title, name string, entries []*entry) panel {
	p := panel{title: title}
	if slices.ContainsFunc(entries, func(e *entry) bool { return e != nil && e.Points[0].At != nil }) {
		p.addGrid(effect.Lookup(name).Words, entries)
	} else {
		p.addSingle(entries)
	}
	p.add("p-value, no effect", cellsOf(entries, func(e *entry) cell { return testCell(e.Tests.Significance) }))
	p.add("p-value, Holm", cellsOf(entries, func(e *entry) cell { return pCell(adjustedP(e.result, e.Effect)) }))
	p.add("p-value, constant", cellsOf(entries, func(e *entry) cell { return testCell(e.Tests.Homogeneity) }))
	return p
}

func (p *panel) addSingle(entries []*entry) {
	add := func(label string, corrected bool, content func(*entry, core.Point) cell) {
		p.add(label, cellsOf(entries, func(e *entry) cell {
			if isCorrected(e.Effect) != corrected {
				return nil
			}
			return content(e, e.Points[0])
		}))
	}
	add("Estimate", false, (*entry).pointCell)
	add("Conventional", true, func(e *entry, p core.Point) cell {
		return stacked(formatter(e.Effect), *p.Estimate, *p.SE, conventional(p, e.result.Spec.Level))
	})
	add("Robust", true, func(e *entry, p core.Point) cell {
		return stacked(formatter(e.Effect), p.Corrected.Estimate, p.Corrected.SE, *p.Interval)
	})
}

// addGrid adds a row for each point. Where outcomes have values of their own, rows go by rank and cells name the value.
func (p *panel) addGrid(w effect.Words, entries []*entry) {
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
			name = w.Row + " " + place(w, present[0].grid[k])
		}
		p.add(name, cellsOf(entries, func(e *entry) cell {
			i := slices.IndexFunc(e.Points, func(point core.Point) bool { return k < len(e.grid) && *point.At == e.grid[k] })
			switch {
			case i < 0:
				return nil
			case shared:
				return e.pointCell(e.Points[i])
			}
			return append(cell{"≤ " + place(w, e.grid[k])}, e.pointCell(e.Points[i])...)
		}))
	}
}

// place spells a point of a grid.
func place(w effect.Words, at float64) string {
	if w.Percent {
		return percent(at)
	}
	return words.Number(at, 4)
}

func (e *entry) pointCell(p core.Point) cell {
	if p.Estimate == nil {
		return cell{"withheld"}
	}
	return stacked(formatter(e.Effect), *p.Estimate, *p.SE, *p.Band)
}

func stacked(format func(float64) string, estimate, se float64, ends [2]float64) cell {
	return cell{format(estimate), "(" + format(se) + ")", bracketed(format, ends)}
}

func bracketed(format func(float64) string, ends [2]float64) string {
	return "[" + format(ends[0]) + ", " + format(ends[1]) + "]"
}

func setCell(e core.Effect) cell {
	switch set := e.AndersonRubin; {
	case set == nil:
		return nil
	case set.Shape == "between":
		return cell{bracketed(formatter(e), *set.Bounds)}
	case set.Shape == "outside":
		return cell{"outside", bracketed(formatter(e), *set.Bounds)}
	}
	return cell{"every value"}
}

func testCell(t *core.Test) cell {
	if t == nil {
		return nil
	}
	return pCell(&t.P)
}

func pCell(p *float64) cell {
	if p == nil {
		return nil
	}
	return cell{strings.NewReplacer("p = ", "", "p < ", "<").Replace(words.P(*p))}
}

func (t tabulator) adjusted() panel {
	own := make([]cell, len(t.Columns))
	adjusted := make([]cell, len(t.Columns))
	for i, column := range t.Columns {
		if column.AdjustedP != nil {
			own[i] = testCell(column.Result.Effects[0].Tests.Significance)
			adjusted[i] = pCell(column.AdjustedP)
		}
	}
	p := panel{title: "p-values of " + subjectOf(distinct(t.Comparison, func(r *core.Result) string { return r.Effects[0].Name }))}
	p.add("Unadjusted", own)
	p.add("Adjusted", adjusted)
	return p
}
