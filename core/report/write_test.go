package report_test

import (
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

var proseFormats = []string{"text", "markdown", "latex"}

// unwrapped returns an export with each run of white space as one space.
func unwrapped(r *core.Result, format string) string {
	return strings.Join(strings.Fields(string(reporttest.Must(report.Result(r, format)))), " ")
}

func TestEverySettingLeavesItsMarkOnEveryExport(t *testing.T) {
	values := map[string]string{"effects": "mean", "method": "paper", "kernel": "uniform", "where": "age > 30", "jump": "true"}
	for _, setting := range core.Settings() {
		plain := reporttest.Made("mean", false, [2]float64{1, 3})
		changed := reporttest.Made("mean", false, [2]float64{1, 3})
		value, ok := values[setting.Key]
		if !ok {
			value = "3"
		}
		reporttest.Must(0, changed.Spec.Set(setting.Key, value))
		for _, format := range append([]string{"csv", "json"}, proseFormats...) {
			if unwrapped(plain, format) == unwrapped(changed, format) {
				t.Errorf("%s does not record %s", format, setting.Key)
			}
		}
	}
}

func TestCriticalWarningsStandFirstAndOnce(t *testing.T) {
	result := reporttest.Made("mean", false, [2]float64{1, 3})
	result.Warnings = []core.Warning{{Code: "jump", Message: "It leaps.", Critical: true}, {Code: "dropped-rows", Message: "Some went."}}
	v := report.Describe(result)
	if !slices.Equal(v.Warnings, []string{"It leaps.", "Some went."}) || !slices.Equal(v.Critical, []string{"It leaps."}) {
		t.Errorf("warnings %q, critical %q", v.Warnings, v.Critical)
	}
	for _, format := range []string{"text", "markdown"} {
		text := strings.ToLower(unwrapped(result, format))
		before, after, _ := strings.Cut(text, "it leaps.")
		if !strings.Contains(before, "critical warning") || strings.Contains(before, "estimate") || strings.Contains(before, "design") {
			t.Errorf("%s starts %q", format, before)
		}
		if strings.Contains(after, "it leaps.") || strings.Contains(after, "critical") || !strings.Contains(after, "some went.") {
			t.Errorf("%s goes on %q", format, after)
		}
	}
}
