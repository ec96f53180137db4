package report_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/report"
)

func inDollars(r *core.Result, step float64) *core.Result {
	r.Spec.Treatment, r.Spec.TreatmentUnit, r.Spec.OutcomeUnit, r.Spec.Step = "b", "$", "weeks", step
	r.Sample.Labels = map[string]string{"pay": "Spell", "b": "Not this", "x": "Wage"}
	r.Spec.TreatmentLabel, r.Spec.RunningUnit = "Benefit", "$"
	return r
}

func TestNamesAndTheStepReachWordsAndTablesButNotData(t *testing.T) {
	r := inDollars(made("mean", false, [2]float64{0.01, 0.03}), 100)
	r.Effects[0].Elasticity = &core.Elasticity{Estimate: 0.7, SE: 0.1, Interval: [2]float64{0.5, 0.9}}
	r.Effects[0].AndersonRubin = &core.ConfidenceSet{Shape: "between", Bounds: &[2]float64{0.005, 0.04}}
	v := report.Describe(r)
	e := v.Effects[0]
	if want := `At the kink, a rise of $100 in "Benefit" raises the mean of "Spell" by 2 weeks (95% interval for the effect: 1 to 3).`; e.Finding != want {
		t.Error(e.Finding)
	}
	if e.Reading != e.Finding+" "+strings.Join(e.Caveats, " ") || e.Rows[0][1] != "2.0" || v.Step != 100 || v.XLabel != "Wage ($)" || v.FileName != "pay-at-x-0" {
		t.Errorf("%+v", v)
	}
	contains(t, e.Reading, "estimated at 0.7 (0.5 to 0.9)", "runs from 0.5 to 4")
	contains(t, e.YLabel, "Spell (weeks) per $100 of Benefit")
	contains(t, v.Summary, `"Spell" ("pay" in the data)`, `per $100 of "Benefit" ("b" in the data)`)
	contains(t, tabled(report.Alone(r), "text"), "Estimate 2.0 (50.0) [1.0, 3.0]", "set [0.5, 4.0]", "Elasticity 0.700", `per $100 of "Benefit"`)
	if got := csvRows(r)[1][2]; got != "0.02" {
		t.Errorf("the CSV has %s", got)
	}
}

func TestReadingsGiveSizes(t *testing.T) {
	logs := func(step float64, treatment string) *core.Result {
		r := inDollars(made("mean", false, [2]float64{0.001, 0.003}), step)
		r.OutcomeScale, r.TreatmentScale = "log", treatment
		return r
	}
	condition := made("mean", false, [2]float64{0.01, 0.03})
	condition.Spec.Outcome = "pay > 13"
	word := inDollars(made("mean", false, [2]float64{0.5, 1.5}), 0)
	word.Spec.TreatmentUnit = "euros"
	for want, r := range map[string]*core.Result{
		"by 0.06 weeks at quantile 0.1 and 0.17 weeks at 0.3.":                                                inDollars(made("quantile", true, [2]float64{0.05, 0.07}, [2]float64{0.1, 0.12}, [2]float64{0.16, 0.18}), 0),
		"below 0.2 weeks by 3 percentage points, its largest":                                                 inDollars(made("distribution", true, [2]float64{-0.002, -0.001}, [2]float64{-0.004, -0.002}), 10),
		"by 2 percentage points (95% interval for the effect: 1 to 3)":                                        condition,
		`a rise of 1 euro in "Benefit" raises the mean of "Spell" by 1 week (`:                                word,
		"about 20% per $100 of the treatment (10% to 30%). Over the whole rise, that rate compounds to 22.1%": logs(100, ""), // exp(0.2) = 1.2214
		"about 0.002% for 1% more of the treatment":                                                           logs(0.1, "log"),
	} {
		contains(t, report.Describe(r).Effects[0].Finding, want)
	}
}

func TestTheShiftStaysADistribution(t *testing.T) {
	shift := func(name string, step float64, baselines []float64, bands ...[2]float64) *report.Shift {
		r := inDollars(made(name, true, bands...), step)
		for i := range baselines {
			r.Effects[0].Points[i].Baseline = &baselines[i]
		}
		return report.Describe(r).Shift
	}
	down := [2]float64{-0.003, -0.001}
	across := [2]float64{-0.001, 0.001}
	if s := shift("distribution", 10, []float64{0.3, 0.6}, down, down); s.Rise != 10 || math.Abs(s.After[0][1]-0.28) > 1e-12 || strings.Contains(s.Caption, "zero") {
		t.Errorf("%+v", s)
	}
	// 0.03 − 0.002·rise is negative past 15.
	s := shift("distribution", 100, []float64{0.03, 0.6}, down, across)
	if contains(t, s.Caption, "linear approximation", "$100 would be too large", "includes zero at some points"); s.Rise != 10 {
		t.Error(s.Rise)
	}
	if s := shift("quantile", 10, []float64{4, 6}, down, down); math.Abs(s.After[1][0]-5.98) > 1e-12 || s.After[1][1] != 0.2 {
		t.Errorf("%+v", s)
	}
	if s := shift("distribution", 0, []float64{0.6, 0.3}, down, down); s != nil {
		t.Errorf("falling shares give %+v", s)
	}
}

func TestThePlotsCSVHasEveryBinAndBothSidesOfTheFit(t *testing.T) {
	for _, jump := range []string{"true", "false"} {
		r := compared(t, meanOnly+`, "treatment": "b", "jump": `+jump, `"by": ""`).Columns[0].Result
		counts := map[string]int{}
		atKink := ""
		for _, row := range must(csv.NewReader(bytes.NewReader(must(report.Result(r, "plot")))).ReadAll())[1:] {
			counts[row[0]+" "+row[1]]++
			if row[0] == "outcome" && row[1] == "fit" && must(strconv.ParseFloat(row[3], 64)) == 0 {
				atKink += row[2] + " "
			}
		}
		if counts["outcome bin"] != len(r.Plot.Bins) || counts["treatment bin"] != len(r.FirstStage.Plot.Bins) || atKink != "left right " {
			t.Errorf("%v, and at the kink %q", counts, atKink)
		}
	}
}
