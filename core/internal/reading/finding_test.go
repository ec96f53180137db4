package reading_test

import (
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

func TestReadingsGetSignsRightAndClaimNoMore(t *testing.T) {
	up := [2]float64{1, 3}
	down := [2]float64{-3, -1}
	across := [2]float64{-0.1, 5}
	weak := reporttest.Made("distribution", true, up)
	weak.Warnings = []core.Warning{{Code: "weak-first-stage"}}
	for _, c := range []struct {
		result    *core.Result
		want, not string
	}{
		{reporttest.Made("mean", false, down), `lowers the mean of "pay" by 2 `, "raises"},
		{reporttest.Made("mean", false, across), "No effect", "raises"},
		{reporttest.Made("quantile", true, across, across), "No effect", "raises"},
		{
			reporttest.Made("quantile", true, up, up, up, across, down),
			`raises "pay" by 2 at quantile 0.1 and 2 at 0.3, and lowers "pay" by 2 at quantile 0.5. ` +
				`The 95% band lies above zero at 0.1 to 0.3, and below zero at 0.5. Elsewhere`,
			"No effect",
		},
		{reporttest.Made("distribution", true, up), "toward lower values", "Elsewhere"},
		{reporttest.Made("distribution", true, down), "toward higher values", "raises"},
		{reporttest.Made("lorenz", true, up, across), "lowest 10% by 200 percentage points. That means less inequality", "more inequality"},
		{reporttest.Made("lorenz", true, down), "more inequality", "less"},
		{reporttest.Made("lorenz", true, up, down), "and lowers", "inequality"},
		{reporttest.Made("gini", false, up), "more inequality", "less"},
		{weak, "too weak", "raises"},
	} {
		got := reading.Describe(c.result).Effects[0].Reading
		if !strings.Contains(got, c.want) || strings.Contains(got, c.not) {
			t.Errorf("got %q, want %q and not %q", got, c.want, c.not)
		}
	}
}

func inDollars(r *core.Result, step float64) *core.Result {
	r.Spec.Treatment = "b"
	r.Spec.TreatmentUnit = "$"
	r.Spec.OutcomeUnit = "weeks"
	r.Spec.Step = step
	r.Sample.Labels = map[string]string{"pay": "Spell", "b": "Not this", "x": "Wage"}
	r.Spec.TreatmentLabel = "Benefit"
	r.Spec.RunningUnit = "$"
	return r
}

func TestReadingsGiveSizes(t *testing.T) {
	logs := func(step float64, treatment string) *core.Result {
		r := inDollars(reporttest.Made("mean", false, [2]float64{0.001, 0.003}), step)
		r.OutcomeScale = "log"
		r.TreatmentScale = treatment
		return r
	}
	condition := reporttest.Made("mean", false, [2]float64{0.01, 0.03})
	condition.Spec.Outcome = "pay > 13"
	word := inDollars(reporttest.Made("mean", false, [2]float64{0.5, 1.5}), 0)
	word.Spec.TreatmentUnit = "euros"
	quantiles := reporttest.Made("quantile", true, [2]float64{0.05, 0.07}, [2]float64{0.1, 0.12}, [2]float64{0.16, 0.18})
	shares := reporttest.Made("distribution", true, [2]float64{-0.002, -0.001}, [2]float64{-0.004, -0.002})
	for r, want := range map[*core.Result]string{
		inDollars(quantiles, 0): "by 0.06 weeks at quantile 0.1 and 0.17 weeks at 0.3.",
		inDollars(shares, 10):   "below 0.2 weeks by 3 percentage points, its largest",
		condition:               "by 2 percentage points (95% interval for the effect: 1 to 3)",
		word:                    `a rise of 1 euro in "Benefit" raises the mean of "Spell" by 1 week (`,
		logs(0.1, "log"):        "about 0.002% for 1% more of the treatment",
		// exp(0.2) = 1.2214
		logs(100, ""): "about 20% per $100 of the treatment (10% to 30%). Over the whole rise, that rate compounds to 22.1%",
	} {
		reporttest.Contains(t, reading.Describe(r).Effects[0].Finding, want)
	}
}

func TestAReadingSaysWhenAFindingDoesNotSurviveAdjusting(t *testing.T) {
	const caveat = "does not survive adjusting for the 2 effects tested (Holm's adjusted p = 0.080)"
	r := reporttest.Made("mean", false, [2]float64{1, 3})
	r.Effects[0].AdjustedP = new(0.08)
	reporttest.Lacks(t, reading.Describe(r).Effects[0].Reading+reporttest.Tabled(reading.Alone(r), "text"), "Holm")

	r.Effects = append(r.Effects, reporttest.Made("sd", false, [2]float64{-1, 3}).Effects[0])
	r.Effects[1].AdjustedP = new(0.5)
	reporttest.Contains(t, reading.Describe(r).Effects[0].Reading, caveat)
	reporttest.Lacks(t, reading.Describe(r).Effects[1].Reading, "survive")
	reporttest.Contains(t, reporttest.Tabled(reading.Alone(r), "text"), "p-value, Holm 0.080", "adjusted for the 2 effects")
	reporttest.Contains(t, string(reporttest.Must(report.Result(r, "markdown"))), "zero, adjusted for 2 effects, p = 0.080")
	rows := reporttest.CSVRows(r)
	if rows[1][slices.Index(rows[0], "p_holm")] != "0.08" {
		t.Error(rows)
	}

	r.Spec.Level = 0.9
	reporttest.Lacks(t, reading.Describe(r).Effects[0].Reading, "survive")
}
