package report_test

import (
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func TestCommandsQuoteForEachShell(t *testing.T) {
	spec := core.Spec{Outcome: "it's ’$(x)`", Kink: new(0.5), Covariates: []string{"a", "b"}, Running: "x"}
	want := "rkd estimate './-a.csv' '--outcome=it''s ’’$(x)`' --running=x '--kink=0.5' '--covariates=a,b'"
	got := report.PowerShellCommand("-a.csv", table.Options{}, spec)
	if got != want {
		t.Error(got)
	}
	posix, _, file := report.CompareCommand("a.csv", table.Options{}, reporttest.Compared(t, reporttest.MeanOnly, reporttest.OutcomesByAge))
	reporttest.Contains(t, posix, "rkd compare a.csv --outcome=y", "--vary='outcome=whole' --by='age > 40'")
	if file != "" {
		t.Error(file)
	}
	twoChanges := reporttest.Compared(t, reporttest.MeanOnly, `"columns": [{}, {"spec": {"order": 1, "bandwidth": 0.5}}]`)
	posix, _, file = report.CompareCommand("a.csv", table.Options{}, twoChanges)
	if file == "" || posix != "rkd compare a.csv --study="+file {
		t.Error(posix)
	}
}

func TestACommandVariesOnlyWhatGivesTheSameColumns(t *testing.T) {
	for changes, want := range map[string]string{`"outcome": "b"`: "--vary", `"outcome": "b", "thresholds": [5]`: "--study"} {
		c := reporttest.Compared(t, reporttest.MeanOnly+`, "thresholds": [5]`, `"columns": [{}, {"spec": {`+changes+`}}]`)
		command, _, _ := report.CompareCommand("panel.csv", table.Options{}, c)
		reporttest.Contains(t, command, want)
	}
}
