package report

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/words"
)

// inert keeps a spreadsheet from running text as a formula.
func inert(text string) string {
	if trimmed := strings.TrimSpace(text); trimmed != "" && strings.IndexByte("=+-@", trimmed[0]) >= 0 {
		return "'" + text
	}
	return text
}

func exact(v *float64) string {
	if v == nil {
		return ""
	}
	return words.Exact(*v)
}

// resultCSV writes a row for each point, with numbers in full.
func resultCSV(out *bytes.Buffer, r *core.Result) {
	rows := [][]string{{
		"effect", "at", "estimate", "se", "interval_low", "interval_high", "band_low", "band_high", "bandwidth", "left", "right",
		"p_significance", "p_homogeneity", "p_nonnegative", "p_nonpositive", "outcome", "running", "reason", "warnings",
	}}
	for _, e := range r.Effects {
		var codes []string
		for _, w := range r.Warnings {
			if concerns(w, e) && !slices.Contains(codes, w.Code) {
				codes = append(codes, w.Code)
			}
		}
		for _, p := range e.Points {
			row := []string{inert(e.Name), exact(p.At), exact(p.Estimate), exact(p.SE)}
			for _, ends := range []*[2]float64{p.Interval, p.Band} {
				if ends == nil {
					row = append(row, "", "")
				} else {
					row = append(row, exact(&ends[0]), exact(&ends[1]))
				}
			}
			row = append(row, exact(&p.Bandwidth), strconv.Itoa(p.Left), strconv.Itoa(p.Right))
			for _, t := range testsOf(e) {
				if row = append(row, ""); t != nil {
					row[len(row)-1] = exact(&t.P)
				}
			}
			rows = append(rows, append(row, inert(r.Spec.Outcome), inert(r.Spec.Running), inert(p.Reason), strings.Join(codes, " ")))
		}
	}
	_ = csv.NewWriter(out).WriteAll(rows) // a buffer does not fail
}
