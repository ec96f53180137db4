package reading_test

import (
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/reporttest"
)

func TestNamesAndTheStepReachWordsAndTablesButNotData(t *testing.T) {
	r := inDollars(reporttest.Made("mean", false, [2]float64{0.01, 0.03}), 100)
	r.Effects[0].Elasticity = &core.Elasticity{Estimate: 0.7, SE: 0.1, Interval: [2]float64{0.5, 0.9}}
	r.Effects[0].AndersonRubin = &core.ConfidenceSet{Shape: "between", Bounds: &[2]float64{0.005, 0.04}}
	v := reading.Describe(r)
	e := v.Effects[0]
	want := `At the kink, a rise of $100 in "Benefit" raises the mean of "Spell" by 2 weeks (95% interval for the effect: 1 to 3).`
	if e.Finding != want {
		t.Error(e.Finding)
	}
	if e.Reading != e.Finding+" "+strings.Join(e.Caveats, " ") || e.Rows[0][1] != "2.0" {
		t.Errorf("%+v", e)
	}
	if v.Step != 100 || v.XLabel != "Wage ($)" || v.FileName != "pay-at-x-0" {
		t.Errorf("%+v", v)
	}
	reporttest.Contains(t, e.Reading, "estimated at 0.7 (0.5 to 0.9)", "runs from 0.5 to 4")
	reporttest.Contains(t, e.YLabel, "Spell (weeks) per $100 of Benefit")
	reporttest.Contains(t, v.Summary, `"Spell"`, `per $100 of "Benefit"`)
	reporttest.Contains(t, v.Settings, "outcome pay;", "treatment b;")
	reporttest.Contains(t, reporttest.Tabled(reading.Alone(r), "text"),
		"Benefit 2.0 (50.0) [1.0, 3.0]", "set [0.5, 4.0]", "Elasticity 0.700", "per $100 of Benefit")
	got := reporttest.CSVRows(r)[1][2]
	if got != "0.02" {
		t.Errorf("the CSV has %s", got)
	}
}
