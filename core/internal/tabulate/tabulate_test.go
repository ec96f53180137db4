package tabulate_test

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

func TestDifferencesStayWithinAnOutcome(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly+`, "step": 10`, reporttest.OutcomesByAge)
	text := string(reporttest.Must(report.Table(c, "markdown", report.TableOptions{Panels: []string{"differences"}})))
	cells := strings.Split(regexp.MustCompile(`\| Difference .*`).FindString(text), "|")[2:]
	estimate := func(i int) float64 { return *c.Columns[i].Result.Effects[0].Points[0].Estimate }
	for _, i := range []int{1, 3} {
		got := reporttest.Must(strconv.ParseFloat(strings.TrimSpace(cells[i]), 64))
		want := 10 * (estimate(i) - estimate(i-1))
		if math.Abs(got-want) > 0.5 || strings.TrimSpace(cells[i-1]) != "" {
			t.Errorf("column %d of %q is not %v", i+1, cells, want)
		}
	}
	reporttest.Contains(t, text, "difference from age &gt; 40 (no)", "per 10 units")
	view := report.DescribeComparison(c)
	want := "whole, age > 40 (yes) less age > 40 (no)"
	if len(view.Differences) != 2 || view.Differences[1].Title != want {
		t.Errorf("the differences are %+v", view.Differences)
	}
	if view.FileName != "y-and-whole-at-x-0-by-age-40" {
		t.Error(view.FileName)
	}
	reporttest.Contains(t, reporttest.Tabled(c, "latex"),
		`\multicolumn{2}{c}`, `\cmidrule(lr){4-5}`, `\label{tab:y-and-whole-at-x-0-by-age-40}`, "Romano")
}

func TestPanelsAreChosen(t *testing.T) {
	c := reporttest.Compared(t, `"effects": ["mean", "quantile"], "covariates": ["age", "region"], "cluster": "unit"`, `"by": "age > 40"`)
	reporttest.Lacks(t, reporttest.Tabled(c, "text"), "coefficients", "Tests of the design")
	text := reporttest.Tabled(c, "text", "mean", "covariates", "design")
	clusters := fmt.Sprint("Clusters ", c.Columns[0].Result.Sample.Clusters)
	reporttest.Contains(t, text, "Panel B. Covariates' coefficients age", "categories", clusters)
	reporttest.Lacks(t, text, "Quantile", "Adjusted", "difference")
	for _, key := range []string{"lorenz", "checks"} {
		if _, err := report.Table(c, "text", report.TableOptions{Panels: []string{key}}); err == nil {
			t.Errorf("there is a panel of %s", key)
		}
	}
	checks := reporttest.Must(diagnose.Run(t.Context(), reporttest.PanelData(t), c.Columns[0].Result.Spec))
	options := report.TableOptions{Panels: []string{"checks"}, Checks: []*diagnose.Report{checks, nil}}
	reporttest.Contains(t, string(reporttest.Must(report.Table(c, "text", options))), "Kink in age")
	for _, format := range []string{"csv", "json", "text"} {
		reporttest.Contains(t, string(reporttest.Must(report.Checks(checks, format))), "Kink in age", "Placebo kinks", "honest")
	}
	for _, format := range []string{"markdown", "html", "latex"} {
		reporttest.Contains(t, string(reporttest.Must(report.Checks(checks, format))), "Kink in age", "Placebo kinks", "Bounded curvature")
	}
}
