package tabulate

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

const checksNote = "The checks use the default method's bandwidths and standard errors, and a flag marks a cause for concern. " +
	"The first stage is tested against the stated slopes, or against no kink in a fuzzy design. " +
	"A small placebo p-value means that the kink stands out."

// checks is the panel of each column's p-values.
func (t tabulator) checks() typeset.Panel {
	var titles []string
	for _, r := range t.Checks {
		if r != nil {
			for _, c := range r.Checks {
				titles = reading.AppendNew(titles, c.Title)
			}
		}
	}
	p := typeset.Panel{Title: "Checks, p-values"}
	for _, title := range titles {
		p.Add(title, cellsOf(t.Checks, func(r *diagnose.Report) typeset.Cell {
			i := slices.IndexFunc(r.Checks, func(c diagnose.Check) bool { return c.Title == title })
			switch {
			case i < 0:
				return nil
			case r.Checks[i].P == nil:
				return typeset.Cell{reading.VerdictOf(r.Checks[i])}
			case r.Checks[i].Flagged:
				return append(pCell(r.Checks[i].P), "flagged")
			}
			return pCell(r.Checks[i].P)
		}))
	}
	return p
}

// ChecksSheet returns the table of a design's checks.
func ChecksSheet(r *diagnose.Report) typeset.Sheet {
	result := &core.Result{Spec: r.Spec, Sample: r.Sample}
	n := reading.NamesOf(result)
	s := typeset.Sheet{
		Title:    "Checks of the kink in " + n.Running.Name + ", for " + n.Outcome.Name,
		Label:    reading.Stem("checks", r.Spec.Outcome, reading.KinkStem(r.Spec)),
		Headings: []typeset.Heading{{Title: "Estimate"}, {Title: "Bandwidth"}, {Title: "p-value"}, {Title: "Verdict"}},
		Record:   []string{reading.Sentences(reading.Summarise(result), reading.OtherSettings(result, core.Version))},
	}
	for _, warning := range criticalNotes(reading.NamesOf(result).Warnings(r.Warnings)) {
		s.Notes = append(s.Notes, "Warning: "+warning)
	}
	s.Notes = append(s.Notes, checksNote, "Standard errors are in parentheses, and effects are per unit of the treatment.")
	p := typeset.Panel{Title: "Checks"}
	for _, c := range r.Checks {
		var bandwidth typeset.Cell
		if c.Bandwidth > 0 {
			bandwidth = typeset.Cell{reading.Number(c.Bandwidth)}
		}
		p.Add(c.Title, []typeset.Cell{estimateCell(c.Estimate, c.SE), bandwidth, pCell(c.P), {reading.VerdictOf(c)}})
		if c.P == nil {
			s.Notes = append(s.Notes, c.Title+": "+whyUntested(c))
		}
	}
	s.Panels = []typeset.Panel{p}
	if r.Dependence != nil {
		methods := typeset.Panel{Title: "The mean effect under each method, with its " + reading.Percent(r.Spec.Level) + " interval"}
		for _, m := range r.Dependence.Methods {
			if m.Interval == nil {
				s.Notes = append(s.Notes, "There is no estimate under "+m.Method+": "+causeOf(m.Why, m.Reason))
				continue
			}
			estimate := typeset.Cell{reading.Number(*m.Estimate), reading.Bracketed(reading.Number, *m.Interval)}
			methods.Add(m.Method, []typeset.Cell{estimate, {reading.Number(m.Bandwidth)}, nil, nil})
		}
		if methods.Rows != nil {
			s.Panels = append(s.Panels, methods)
		}
	}
	kink := n.Running.Amount(words.Number(*r.Spec.Kink, 12))
	s.Notes = append(s.Notes, "The kink is at "+kink+".", reading.DescribeAnalysis(result), "Run with RKD Lab "+core.Version+".")
	return s
}

// whyUntested gives no remedy, unless the check was saved by release 1.1 and has only its reading.
func whyUntested(c diagnose.Check) string {
	if c.Why == nil {
		return c.Reading
	}
	return c.Verdict + ". " + c.Why.Cause
}
