package report_test

import (
	"slices"
	"strings"
	"testing"

	"rkdlab/core/report"
	"rkdlab/core/table"
)

func TestAReadingSaysWhenAFindingDoesNotSurviveAdjusting(t *testing.T) {
	const caveat = "does not survive adjusting for the 2 effects tested (Holm's adjusted p = 0.080)"
	r := made("mean", false, [2]float64{1, 3})
	r.Effects[0].AdjustedP = new(0.08)
	lacks(t, report.Describe(r).Effects[0].Reading+tabled(report.Alone(r), "text"), "Holm")

	r.Effects = append(r.Effects, made("sd", false, [2]float64{-1, 3}).Effects[0])
	r.Effects[1].AdjustedP = new(0.5)
	contains(t, report.Describe(r).Effects[0].Reading, caveat)
	lacks(t, report.Describe(r).Effects[1].Reading, "survive")
	contains(t, tabled(report.Alone(r), "text"), "p-value, Holm 0.080", "adjusted for the 2 effects")
	contains(t, string(must(report.Result(r, "markdown"))), "zero, adjusted for 2 effects, p = 0.080")
	if rows := csvRows(r); rows[1][slices.Index(rows[0], "p_holm")] != "0.08" {
		t.Error(rows)
	}

	r.Spec.Level = 0.9
	lacks(t, report.Describe(r).Effects[0].Reading, "survive")
}

func TestADifferenceOfTreatmentsHasItsCaveat(t *testing.T) {
	const fuzzy = `, "treatment": "b", "slopeLeft": null, "slopeRight": null`
	for _, c := range []struct {
		shared, changes string
		unlike          bool
	}{
		{fuzzy, `"treatment": "100*b"`, true},
		{fuzzy, `"treatment": null, "slopeLeft": 0, "slopeRight": 1`, true},
		{``, `"slopeLeft": 50, "slopeRight": 250`, true},
		{fuzzy, `"bandwidth": 0.7`, false},
		{``, `"bandwidth": 0.7, "treatment": "b"`, false},
	} {
		comparison := compared(t, meanOnly+`, "bandwidth": 0.9`+c.shared, `"columns": [{}, {"spec": {`+c.changes+`}}]`)
		view := report.DescribeComparison(comparison)
		for _, text := range []string{view.Reading, view.Differences[0].Effects[0].Reading, tabled(comparison, "text")} {
			if strings.Contains(text, "own column's treatment") != c.unlike {
				t.Errorf("%s: %s", c.changes, text)
			}
		}
	}
}

func TestASettingSharedAcrossUnitsIsNamed(t *testing.T) {
	c := compared(t, meanOnly+`, "bandwidth": 0.9`, `"columns": [{}, {"spec": {"running": "2*x"}}]`)
	const caveat = "Columns that differ in running variable have the same slope-left, slope-right and bandwidth,"
	contains(t, report.DescribeComparison(c).Reading, caveat)
	contains(t, tabled(c, "text"), caveat)
	lacks(t, tabled(compared(t, meanOnly+`, "bandwidth": 0.9`, outcomesByAge), "text"), "have the same")
}

func TestACommandVariesOnlyWhatGivesTheSameColumns(t *testing.T) {
	for changes, want := range map[string]string{`"outcome": "b"`: "--vary", `"outcome": "b", "thresholds": [5]`: "--study"} {
		c := compared(t, meanOnly+`, "thresholds": [5]`, `"columns": [{}, {"spec": {`+changes+`}}]`)
		command, _, _ := report.CompareCommand("panel.csv", table.Options{}, c)
		contains(t, command, want)
	}
}

func TestJoinedFiltersReadAsTheRowsThatTheyKeep(t *testing.T) {
	for where, want := range map[string]string{
		`"age < 30 | age > 40", "unit > 1"`:      "(age < 30 | age > 40) and unit > 1",
		`"unit > 1", "(age < 30) || (age > 40)"`: "unit > 1 and ((age < 30) || (age > 40))",
		`"(age < 30 | age > 40)", "unit > 1"`:    "(age < 30 | age > 40) and unit > 1",
		`"age < 30 | age > 40"`:                  "age < 30 | age > 40",
	} {
		c := compared(t, meanOnly, `"columns": [{}, {"spec": {"where": [`+where+`]}}]`)
		r := c.Columns[1].Result
		contains(t, report.Describe(r).Summary, "where "+want+",")
		contains(t, tabled(c, "text"), "rows where "+want+".")
		if title, cell := c.Columns[1].Title, csvRows(r)[1][19]; title != strings.ReplaceAll(want, " and ", " & ") || cell != want {
			t.Errorf("the title is %s, and the cell %s", title, cell)
		}
	}
}
