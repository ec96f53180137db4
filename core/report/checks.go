package report

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/words"
)

const checksNote = "The checks use the default method's bandwidths and standard errors, and a flag marks a cause for concern. " +
	"The first stage is tested against the stated slopes, or against no kink in a fuzzy design. A small placebo p-value means that the kink stands out."

func verdictOf(c diagnose.Check) string { return strings.ToLower(c.Verdict) }

// checks is the panel of each column's p-values.
func (t tabulator) checks() panel {
	var titles []string
	for _, r := range t.Checks {
		if r != nil {
			for _, c := range r.Checks {
				titles = appendNew(titles, c.Title)
			}
		}
	}
	p := panel{title: "Checks, p-values"}
	for _, title := range titles {
		p.add(title, cellsOf(t.Checks, func(r *diagnose.Report) cell {
			i := slices.IndexFunc(r.Checks, func(c diagnose.Check) bool { return c.Title == title })
			switch {
			case i < 0:
				return nil
			case r.Checks[i].P == nil:
				return cell{verdictOf(r.Checks[i])}
			case r.Checks[i].Flagged:
				return append(pCell(r.Checks[i].P), "flagged")
			}
			return pCell(r.Checks[i].P)
		}))
	}
	return p
}

func checksSheet(r *diagnose.Report) sheet {
	result := &core.Result{Spec: r.Spec, Sample: r.Sample}
	n := namesOf(result)
	s := sheet{
		title: "Checks of the kink in " + n.running.name + ", for " + n.outcome.name, label: stem("checks", r.Spec.Outcome, kinkStem(r.Spec)),
		headings: []heading{{title: "Estimate"}, {title: "Bandwidth"}, {title: "p-value"}, {title: "Verdict"}},
		record:   []string{sentences(summarise(result), otherSettings(r.Spec, core.Version))},
	}
	for _, warning := range criticalNotes(r.Warnings) {
		s.notes = append(s.notes, "Warning: "+warning)
	}
	s.notes = append(s.notes, checksNote, "Standard errors are in parentheses, and effects are per unit of the treatment.")
	p := panel{title: "Checks"}
	for _, c := range r.Checks {
		var bandwidth cell
		if c.Bandwidth > 0 {
			bandwidth = cell{number(c.Bandwidth)}
		}
		p.add(c.Title, []cell{estimateCell(c.Estimate, c.SE), bandwidth, pCell(c.P), {verdictOf(c)}})
		if c.P == nil {
			s.notes = append(s.notes, c.Title+": "+firstSentence(c.Reading))
		}
	}
	s.panels = []panel{p}
	if r.Dependence != nil {
		methods := panel{title: "The mean effect under each method, with its " + percent(r.Spec.Level) + " interval"}
		for _, m := range r.Dependence.Methods {
			if m.Interval == nil {
				s.notes = append(s.notes, "There is no estimate under "+m.Method+": "+cause(m.Reason))
				continue
			}
			methods.add(m.Method, []cell{{number(*m.Estimate), bracketed(number, *m.Interval)}, {number(m.Bandwidth)}, nil, nil})
		}
		if methods.rows != nil {
			s.panels = append(s.panels, methods)
		}
	}
	s.notes = append(s.notes, "The kink is at "+n.running.amount(words.Number(*r.Spec.Kink, 12))+".", describeAnalysis(result), "Run with RKD Lab "+core.Version+".")
	return s
}

// checksCSV writes a row for each check, and then for the mean effect under each method and bound.
func checksCSV(out *bytes.Buffer, r *diagnose.Report) {
	header := []string{"check", "title", "column", "estimate", "se", "interval_low", "interval_high", "bandwidth", "p", "flagged", "reading", "spec", "version"}
	var rows [][]string
	add := func(c diagnose.Check, interval *[2]float64, flagged string) {
		var low, high, bandwidth *float64
		if interval != nil {
			low, high = &interval[0], &interval[1]
		}
		if c.Bandwidth > 0 {
			bandwidth = &c.Bandwidth
		}
		rows = append(rows, []string{
			inert(c.Name), inert(c.Title), inert(c.Column), exact(c.Estimate), exact(c.SE), exact(low), exact(high),
			exact(bandwidth), exact(c.P), flagged, inert(c.Reading), specCell(r.Spec), core.Version,
		})
	}
	for _, c := range r.Checks {
		add(c, nil, strconv.FormatBool(c.Flagged))
	}
	if d := r.Dependence; d != nil {
		for _, m := range d.Methods {
			add(diagnose.Check{Name: "method", Title: m.Method, Estimate: m.Estimate, Bandwidth: m.Bandwidth, Reading: m.Reason}, m.Interval, "")
		}
		for _, b := range d.Bounds {
			add(diagnose.Check{Name: "bound", Title: "honest, scale " + words.Exact(b.Scale), Estimate: &b.Estimate, Bandwidth: b.Bandwidth}, &b.Interval, "")
		}
	}
	writeCSV(out, header, rows)
}
