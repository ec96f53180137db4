package typeset_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

func TestNamesStayTextInHTML(t *testing.T) {
	text := string(reporttest.Must(report.Result(reporttest.AwkwardResult(t), "html")))
	reporttest.Contains(t, text, "&lt;b&gt;", "&#24037;")
	reporttest.Lacks(t, text, "<b>", "<style", "<script", "class=")
}

func TestLaTeXFitsThePage(t *testing.T) {
	needLaTeX(t)
	var quantiles, titled []string
	for i := range 19 {
		quantiles = append(quantiles, fmt.Sprintf("%.2f", 0.05*float64(i+1)))
	}
	long := strings.Repeat("WEEKS_of_Unemployment", 4)
	titles := []string{long, reporttest.Awkward, strings.Repeat("W", 90), "*", strings.Repeat("a long title ", 30), "[1]", "b", "c"}
	for i, title := range titles {
		titled = append(titled, fmt.Sprintf(`{"title": %q, "spec": {"bandwidth": %.1f, "step": 1e-%d}}`, title, 0.6+0.1*float64(i), i))
	}
	grid := `"quantiles": [` + strings.Join(quantiles, ",") + "]"
	eight := `"columns": [` + strings.Join(titled, ",") + "]"
	spec := reporttest.Compared(t, reporttest.MeanOnly, `"by": ""`).Columns[0].Result.Spec
	checks := reporttest.Must(diagnose.Run(t.Context(), reporttest.PanelData(t), spec))
	tables := [][]byte{
		reporttest.Must(report.Result(reporttest.AwkwardResult(t), "latex")),
		reporttest.Must(report.Checks(checks, "latex")),
	}
	for _, c := range []*core.Comparison{
		reporttest.Compared(t, grid, `"by": ""`),
		reporttest.Compared(t, grid+`, "effects": ["quantile"]`, eight),
		reporttest.Compared(t, reporttest.MeanOnly+fmt.Sprintf(`, "outcomeLabel": %q, "runningLabel": %q`, long, reporttest.Awkward),
			eight+`, "by": "age > 40"`),
		reporttest.Compared(t, `"effects": ["mean", "distribution"], "treatment": "b"`, reporttest.OutcomesByAge),
		reporttest.Compared(t, reporttest.MeanOnly,
			`"columns": [{}, {"spec": {"method": "cct"}}, {"spec": {"method": "honest"}}, {"spec": {"order": 1}}], "by": "age > 40"`),
	} {
		full := core.TableStyle{Stars: true, Interval: new(true)}
		for _, p := range report.DescribeComparison(c).Panels {
			if p.Key != "checks" {
				full.Panels = append(full.Panels, p.Key)
			}
		}
		for _, style := range []*core.TableStyle{nil, &full} {
			tables = append(tables, reporttest.Must(report.Table(c, "latex", report.TableOptions{Style: style})))
		}
	}
	for _, size := range []int{10, 11, 12} {
		compiled(t, size, bytes.Join(tables, []byte("\\clearpage\n")))
	}
}
