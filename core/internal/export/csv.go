package export

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
)

var csvHeader = []string{
	"effect", "at", "estimate", "se", "interval_low", "interval_high", "band_low", "band_high", "bandwidth", "left", "right",
	"p_significance", "p_homogeneity", "p_nonnegative", "p_nonpositive", "outcome", "running", "reason", "warnings",
	"where", "spec", "version", "detectable", "curvature", "bias", "breakdown", "corrected", "corrected_se", "bias_bandwidth",
}

// csvLast ends every row, after any columns of a comparison. A new column goes here, so that no older one moves.
var csvLast = []string{"p_holm", "treatment_curvature"}

func writeCSV(out *bytes.Buffer, header []string, rows [][]string) {
	_ = csv.NewWriter(out).WriteAll(append([][]string{header}, rows...)) // a buffer does not fail
}

// ResultCSV writes a row for each point.
func ResultCSV(out *bytes.Buffer, r *core.Result) {
	writeCSV(out, slices.Concat(csvHeader, csvLast), pointRows(r, r.Effects, nil))
}

// ComparisonCSV writes each column's points, and then each difference's with the later column's settings. Columns count from 1.
func ComparisonCSV(out *bytes.Buffer, c *core.Comparison) {
	header := slices.Concat(csvHeader, []string{"column", "title", "heading", "group", "p_adjusted", "less", "less_title"}, csvLast)
	var rows [][]string
	add := func(i int, effects []core.Effect, reason string, last ...string) {
		column := c.Columns[i]
		own := slices.Concat([]string{strconv.Itoa(i + 1), inert(column.Title), inert(column.Heading), inert(column.Group)}, last)
		if column.Result != nil {
			rows = append(rows, pointRows(column.Result, effects, own)...)
		}
		if reason != "" {
			row := make([]string, len(csvHeader))
			row[slices.Index(csvHeader, "reason")] = inert(reason)
			rows = append(rows, slices.Concat(row, own, make([]string, len(csvLast))))
		}
	}
	for i, column := range c.Columns {
		first := len(rows)
		if column.Result == nil {
			add(i, nil, column.Reason, "", "", "")
			continue
		}
		add(i, column.Result.Effects, "", "", "", "")
		for _, row := range rows[first:][:len(column.Result.Effects[0].Points)] {
			row[slices.Index(header, "p_adjusted")] = exact(column.AdjustedP)
		}
	}
	for _, d := range reading.ShownDifferences(c) {
		add(d.Column, d.Effects, d.Reason, "", strconv.Itoa(d.Less+1), inert(c.Columns[d.Less].Title))
	}
	writeCSV(out, header, rows)
}

// pointRows returns a row for each point, with numbers in full. own holds the cells of a comparison's column.
func pointRows(r *core.Result, effects []core.Effect, own []string) (rows [][]string) {
	record := []string{inert(reading.Filter(r.Spec)), specCell(r.Spec), inert(r.Version)}
	for _, e := range effects {
		var codes []string
		for _, w := range r.Warnings {
			if reading.Concerns(w, e) && !slices.Contains(codes, w.Code) {
				codes = append(codes, w.Code)
			}
		}
		for _, p := range e.Points {
			row := []string{inert(e.Name), exact(p.At), exact(p.Estimate), exact(p.SE)}
			for _, ends := range []*[2]float64{p.Interval, p.Band} {
				low, high := exactEnds(ends)
				row = append(row, low, high)
			}
			row = append(row, exact(&p.Bandwidth), strconv.Itoa(p.Left), strconv.Itoa(p.Right))
			for _, t := range reading.TestsOf(e) {
				row = append(row, "")
				if t != nil {
					row[len(row)-1] = exact(&t.P)
				}
			}
			row = append(row, inert(r.Spec.Outcome), inert(r.Spec.Running), inert(p.Reason), inert(strings.Join(codes, " ")))
			last := []string{exact(e.AdjustedP), exact(p.TreatmentCurvature)}
			rows = append(rows, slices.Concat(row, record, methodCells(e, p), own, last))
		}
	}
	return rows
}

// methodCells holds the detectable effect, and then the figures that only some methods give.
func methodCells(e core.Effect, p core.Point) []string {
	cells := []string{exact(p.Detectable), exact(p.Curvature), exact(p.Bias), exact(e.Breakdown)}
	c := p.Corrected
	if c != nil {
		return append(cells, exact(&c.Estimate), exact(&c.SE), exact(&c.Bandwidth))
	}
	return append(cells, "", "", "")
}
