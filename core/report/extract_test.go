package report_test

import (
	"bytes"
	"fmt"
	"testing"

	"rkdlab/core"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func TestAnExtractKeepsCodes(t *testing.T) {
	text := "x,y,state\n"
	for i := range 300 {
		text += fmt.Sprintf("%d,%d,%q\n", i-150, i*i%17+i%3*i%3, []string{"1", "2", "10"}[i%3])
	}
	data := must(table.Read(t.Context(), []byte(text), table.Options{}))
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Covariates: []string{"state"}}
	if got := must(report.Extract(t.Context(), data, []int{0, 1, 2}, spec)); !bytes.Equal(got, []byte(text)) {
		t.Errorf("the extract starts %.40q", got)
	}
}
