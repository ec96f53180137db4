package tabulate

import (
	"cmp"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// ChecksSheet returns the table of a design's checks. Of the style, it takes the caption, the note, the decimals and the names.
func ChecksSheet(r *diagnose.Report, style core.TableStyle) typeset.Sheet {
	result := reading.RenamedResult(reading.Checked(r), style.Names)
	t := tabulator{Comparison: reading.Alone(result), style: core.TableStyle{Decimals: style.Decimals}}
	n := reading.NamesOf(result)
	s := typeset.Sheet{
		Title:  cmp.Or(style.Caption, "Tests of the kink design for "+n.Outcome.Name),
		Label:  reading.Stem("checks", r.Spec.Outcome, reading.KinkStem(r.Spec)),
		Header: []typeset.Level{{Texts: []string{"Estimate", "Bandwidth", "p-value"}}},
		Record: []string{record(*result)},
		Notes:  []string{style.Note},
	}
	for _, warning := range criticalNotes(n.Warnings(r.Warnings)) {
		s.Notes = append(s.Notes, "Warning: "+warning)
	}
	if !style.NoteOnly {
		s.Notes = append(s.Notes, t.checksDesignNotes(result)...)
	}
	s.Notes = append(s.Notes, notesOfChecks(r, result.Sample)...)
	tests := typeset.Panel{Title: "Tests"}
	for _, c := range r.Checks {
		if c.P != nil {
			tests.Add(checkTitle(result.Sample, c), t.checkCells(c))
		}
	}
	methods, notes := t.methodsPanel(r, n.Step)
	s.Panels = lettered([]typeset.Panel{tests, methods})
	s.Notes = reading.NonEmpty(slices.Concat(s.Notes, notes, []string{when(!style.NoteOnly, "Run with RKD Lab "+core.Version+".")}))
	return s
}

func (t tabulator) checksDesignNotes(r *core.Result) []string {
	s := r.Spec
	covariates := slices.Concat(covariateNames(r, false), covariateNames(r, true))
	return []string{
		t.designNote(r),
		t.stepNote(r),
		"The tests use " + reading.FitName(s.Order) + " fits with " + s.Kernel + " weights.",
		when(len(covariates) > 0, "Effects control for "+words.List(covariates, "and")+"."),
		t.sampleNote(t.Columns[0]),
		"Standard errors are in parentheses" + when(s.Cluster != "", ", clustered by "+reading.Label(r.Sample, s.Cluster)) + ".",
	}
}

// checkCells have an estimate only where the p-value is that estimate's, and not that of a joint test or a ranking.
func (t tabulator) checkCells(c diagnose.Check) []typeset.Cell {
	var estimate typeset.Cell
	if c.Name != "bandwidth" && c.Name != "placebo" && !isCategory(t.Columns[0].Result.Sample, c.Column) {
		estimate = t.estimateCell(c.Estimate, c.SE)
	}
	return []typeset.Cell{estimate, textCell(when(c.Bandwidth > 0, reading.Number(c.Bandwidth))), checkCell(c)}
}

// methodsPanel has the mean effect under each method, over its interval.
func (t tabulator) methodsPanel(r *diagnose.Report, step float64) (p typeset.Panel, notes []string) {
	if r.Dependence == nil {
		return p, nil
	}
	p.Title = "The mean effect by method, with its " + reading.Percent(r.Spec.Level) + " confidence interval"
	least := 0.0
	for _, m := range r.Dependence.Methods {
		ends := m.Interval
		if ends == nil && m.AndersonRubin != nil {
			ends = m.AndersonRubin.Bounds
		}
		if ends != nil {
			quarter := step * (ends[1] - ends[0]) / 4 // about a standard error
			least = min(cmp.Or(least, quarter), quarter)
		}
	}
	format := t.formatter(least)
	n := reading.NamesOf(t.Columns[0].Result)
	for _, m := range r.Dependence.Methods {
		name := analysis.FindMethod(m.Method).InPrint
		set := reading.SetPerStep(m.AndersonRubin, step)
		if m.Interval == nil && set == nil {
			notes = reading.AppendNew(notes, "A method with no estimate is left out. "+causeOf(m.Why, m.Reason))
			continue
		}
		if m.Alarm != nil && !slices.ContainsFunc(r.Warnings, func(w core.Warning) bool { return w.Code == m.Alarm.Code }) {
			notes = append(notes, "Warning for "+words.Quote(name)+": "+n.Cause(*m.Alarm))
		}
		if m.Interval != nil {
			ends := [2]float64{step * m.Interval[0], step * m.Interval[1]}
			p.Add(name, []typeset.Cell{{format(step * *m.Estimate), reading.Bracketed(format, ends)}, {reading.Number(m.Bandwidth)}, nil})
		}
		if set != nil {
			p.Add(name+", Anderson–Rubin set", []typeset.Cell{cellOfSet(set, format), nil, nil})
		}
	}
	return p, notes
}
