package export

import (
	"bytes"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/words"
)

// ChecksCSV writes a row for each check, and then for the mean effect under each method and bound.
// Any Anderson–Rubin sets come last, with their shape as their reading.
func ChecksCSV(out *bytes.Buffer, r *diagnose.Report) {
	header := []string{
		"check", "title", "column", "estimate", "se", "interval_low", "interval_high",
		"bandwidth", "p", "flagged", "reading", "spec", "version",
	}
	var rows [][]string
	add := func(c diagnose.Check, interval *[2]float64, flagged string) {
		low, high := exactEnds(interval)
		var bandwidth *float64
		if c.Bandwidth > 0 {
			bandwidth = &c.Bandwidth
		}
		rows = append(rows, []string{
			inert(c.Name), inert(c.Title), inert(c.Column), exact(c.Estimate), exact(c.SE), low, high,
			exact(bandwidth), exact(c.P), flagged, inert(c.Reading), specCell(r.Spec), core.Version,
		})
	}
	for _, c := range r.Checks {
		add(c, nil, strconv.FormatBool(c.Flagged))
	}
	d := r.Dependence
	if d != nil {
		for _, m := range d.Methods {
			row := diagnose.Check{Name: "method", Title: m.Method, Estimate: m.Estimate, Bandwidth: m.Bandwidth, Reading: m.Reason}
			add(row, m.Interval, "")
		}
		for _, b := range d.Bounds {
			title := "honest, scale " + words.Exact(b.Scale)
			add(diagnose.Check{Name: "bound", Title: title, Estimate: &b.Estimate, Bandwidth: b.Bandwidth}, &b.Interval, "")
		}
		for _, m := range d.Methods {
			if m.AndersonRubin != nil {
				add(diagnose.Check{Name: "anderson-rubin", Title: m.Method, Reading: m.AndersonRubin.Shape}, m.AndersonRubin.Bounds, "")
			}
		}
	}
	writeCSV(out, header, rows)
}
