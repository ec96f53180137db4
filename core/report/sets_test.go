package report_test

import (
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	rt "rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

func TestSavedChecksHaveTheMethodsSetsForTheStep(t *testing.T) {
	made := rt.Made("mean", false, [2]float64{1, 2})
	made.Spec.Step = 100
	everything := &core.ConfidenceSet{Shape: "everything"}
	r := &diagnose.Report{Spec: made.Spec, Sample: made.Sample, Dependence: &diagnose.Dependence{Methods: []diagnose.MethodInterval{
		{Method: "robust", AndersonRubin: &core.ConfidenceSet{Shape: "outside", Bounds: &[2]float64{0.0125, 0.0375}}},
		{Method: "honest", Estimate: new(0.0425), Interval: &[2]float64{-0.5, 0.6}, AndersonRubin: everything},
	}}}
	for _, format := range []string{"text", "markdown", "html", "latex"} {
		rt.Contains(t, string(rt.Must(report.Checks(r, format))), "outside", "1.25", "3.75", "4.25", "every value")
	}
	rt.Contains(t, string(rt.Must(report.Checks(r, "csv"))), "anderson-rubin,robust,,,,0.0125,0.0375", "everything")
}
