package reading_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func TestJoinedFiltersReadAsTheRowsThatTheyKeep(t *testing.T) {
	for where, want := range map[string]string{
		`"age < 30 | age > 40", "unit > 1"`:      "(age < 30 | age > 40) and unit > 1",
		`"unit > 1", "(age < 30) || (age > 40)"`: "unit > 1 and ((age < 30) || (age > 40))",
		`"(age < 30 | age > 40)", "unit > 1"`:    "(age < 30 | age > 40) and unit > 1",
		`"age < 30 | age > 40"`:                  "age < 30 | age > 40",
	} {
		c := reporttest.Compared(t, reporttest.MeanOnly, `"columns": [{}, {"spec": {"where": [`+where+`]}}]`)
		r := c.Columns[1].Result
		reporttest.Contains(t, reading.Describe(r).Summary, "where "+want+",")
		reporttest.Contains(t, reporttest.Tabled(c, "text"), "Sample All "+want+" Bandwidth")
		reporttest.Contains(t, reporttest.Tabled(reading.Alone(r), "text"), "rows where "+want+".")
		title := c.Columns[1].Title
		cell := reporttest.CSVRows(r)[1][19]
		if title != strings.ReplaceAll(want, " and ", " & ") || cell != want {
			t.Errorf("the title is %s, and the cell %s", title, cell)
		}
	}
}

func TestTheSummaryCountsRowsAndSaysHowCovariatesEntered(t *testing.T) {
	file := reporttest.PanelFile()
	rows := reporttest.Must(csv.NewReader(bytes.NewReader(file)).ReadAll())
	region := slices.Index(rows[0], "region")
	used := 0
	fitted := 0
	regions := map[string]bool{}
	for _, row := range rows[1:] {
		if row[region] == "east" {
			continue
		}
		used++
		if math.Abs(reporttest.Must(strconv.ParseFloat(row[0], 64))) < 0.5 {
			fitted++
			regions[row[region]] = true
		}
	}
	data := reporttest.Must(table.Read(t.Context(), file, table.Options{}))
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.5), SlopeRight: new(2.5), Effects: []string{"mean"},
		Bandwidth: 0.5, Covariates: []string{"age", "region"}, Where: []string{"region != east"}, Jump: true,
	}
	summary := reading.Describe(reporttest.Must(core.Estimate(t.Context(), data, spec))).Summary
	for _, want := range []string{
		fmt.Sprintf("%d of 900 rows, where region != east", used), fmt.Sprintf("holds %d of them", fitted),
		fmt.Sprintf(`"age" as a number and "region" as %d categories`, len(regions)), "may jump",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("%q lacks %q", summary, want)
		}
	}
	checks := strings.Fields(string(reporttest.Must(report.Checks(reporttest.Must(diagnose.Run(t.Context(), data, spec)), "text"))))
	text := strings.Join(checks, " ")
	if !strings.Contains(text, "where region != east") || !strings.Contains(text, "bandwidth 0.5") {
		t.Errorf("the checks do not record their settings: %s", text)
	}
}

func TestASummaryClaimsNothingThatAnOlderResultLacks(t *testing.T) {
	result := reporttest.Made("mean", false, [2]float64{1, 3})
	result.Spec.Covariates = []string{"age"}
	summary := reading.Describe(result).Summary
	if !strings.HasSuffix(summary, `Covariates: "age".`) || strings.Contains(summary, "window") {
		t.Error(summary)
	}
}
