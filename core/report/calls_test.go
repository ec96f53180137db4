package report_test

import (
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestEveryFormatShowsBothRows(t *testing.T) {
	r := reporttest.Made("mean", false, [2]float64{1, 5})
	p := &r.Effects[0].Points[0]
	p.Estimate = new(2.0)
	p.Corrected = &core.Corrected{Estimate: 3, SE: 1.02, Bandwidth: 1.5}
	// 2 ± 1.96·0.5
	for format, rows := range map[string][]string{
		"text": {
			"Conventional 2.000 0.500 [1.020, 2.980] 1 1.5", "Robust 3.000 1.020 [1.000, 5.000] 1 1.5",
			"library(rdrobust)", "restore",
		},
		"markdown": {
			"| Conventional | 2.000 | 0.500 | [1.020, 2.980] | 1 | 1.5 |", "| Robust | 3.000 | 1.020 | [1.000, 5.000] |",
			"```r", "```stata",
		},
		"latex": {
			`Before bias correction & $2.000$ \\ & $(0.500)$ \\ & $[1.020,\ 2.980]$`,
			`Estimate & $3.000$ \\ & $(1.020)$ \\ & $[1.000,\ 5.000]$`, `Bias bandwidth & $1.5$`,
		},
	} {
		contains(t, strings.Join(strings.Fields(string(reporttest.Must(report.Result(r, format)))), " "), rows...)
	}
	if calls := report.Describe(reporttest.Made("mean", false, [2]float64{1, 5})).Calls; calls != nil {
		t.Errorf("another method has the calls %v", calls)
	}
}
