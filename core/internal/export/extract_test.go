package export_test

import (
	"bytes"
	"fmt"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func TestAnExtractKeepsCodes(t *testing.T) {
	text := "x,y,state\n"
	for i := range 300 {
		text += fmt.Sprintf("%d,%d,%q\n", i-150, i*i%17+i%3*i%3, []string{"1", "2", "10"}[i%3])
	}
	data := reporttest.Must(table.Read(t.Context(), []byte(text), table.Options{}))
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Covariates: []string{"state"}}
	got := reporttest.Must(report.Extract(t.Context(), data, []int{0, 1, 2}, spec))
	if !bytes.Equal(got, []byte(text)) {
		t.Errorf("the extract starts %.40q", got)
	}
}

func TestAnExtractRepeatsTheResultOrIsRefused(t *testing.T) {
	data := reporttest.Must(table.Read(t.Context(), reporttest.PanelFile(), table.Options{}))
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.5), SlopeRight: new(2.5),
		Where: []string{"region != east"},
	}
	got := reporttest.Must(report.Extract(t.Context(), data, []int{0, 1, 5}, spec))
	if !bytes.HasPrefix(got, []byte("x,y,region\n")) || bytes.Count(got, []byte("\n")) != 901 {
		t.Errorf("the extract starts %q", got[:40])
	}
	if _, err := report.Extract(t.Context(), data, []int{0, 1}, spec); err == nil {
		t.Error("an extract without the filter's column was accepted")
	}
}
