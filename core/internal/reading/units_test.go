package reading_test

import (
	"strings"
	"testing"

	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/reporttest"
)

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
		comparison := reporttest.Compared(t, reporttest.MeanOnly+`, "bandwidth": 0.9`+c.shared,
			`"columns": [{}, {"spec": {`+c.changes+`}}], "table": {"panels": ["mean", "differences"]}`)
		view := reading.DescribeComparison(comparison)
		for _, text := range []string{view.Reading, view.Differences[0].Effects[0].Reading, reporttest.Tabled(comparison, "text")} {
			if strings.Contains(text, "own column's treatment") != c.unlike {
				t.Errorf("%s: %s", c.changes, text)
			}
		}
	}
}

func TestASettingSharedAcrossUnitsIsNamed(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly+`, "bandwidth": 0.9`, `"columns": [{}, {"spec": {"running": "2*x"}}]`)
	const caveat = "Columns that differ in running variable have the same slope-left, slope-right and bandwidth,"
	reporttest.Contains(t, reading.DescribeComparison(c).Reading, caveat)
	reporttest.Contains(t, reporttest.Tabled(c, "text"), caveat)
	sameUnits := reporttest.Compared(t, reporttest.MeanOnly+`, "bandwidth": 0.9`, reporttest.OutcomesByAge)
	reporttest.Lacks(t, reporttest.Tabled(sameUnits, "text"), "have the same")
}
