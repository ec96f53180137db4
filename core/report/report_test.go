package report_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// made returns a result whose one effect has these bands, at 0.1, 0.2 and so on if it has a grid.
func made(effect string, grid bool, bands ...[2]float64) *core.Result {
	e := core.Effect{Name: effect, Tests: core.Tests{Significance: &core.Test{P: 0.5}}}
	for i, band := range bands {
		p := core.Point{Estimate: new((band[0] + band[1]) / 2), SE: new(0.5), Interval: &band, Band: &band, Bandwidth: 1}
		if grid {
			p.At = new(float64(i+1) / 10)
		}
		e.Points = append(e.Points, p)
	}
	spec := must(core.Spec{Outcome: "pay", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0)}.Complete())
	return &core.Result{Spec: spec, Effects: []core.Effect{e}}
}

func TestReadingsGetSignsRightAndClaimNoMore(t *testing.T) {
	up := [2]float64{1, 3}
	down := [2]float64{-3, -1}
	across := [2]float64{-0.1, 5}
	weak := made("distribution", true, up)
	weak.Warnings = []core.Warning{{Code: "weak-first-stage"}}
	for _, c := range []struct {
		result    *core.Result
		want, not string
	}{
		{made("mean", false, down), `lowers the mean of "pay" by 2 `, "raises"},
		{made("mean", false, across), "No effect", "raises"},
		{made("quantile", true, across, across), "No effect", "raises"},
		{made("quantile", true, up, up, up, across, down), `raises "pay" by 2 at quantile 0.1 and 2 at 0.3, and lowers "pay" by 2 at quantile 0.5. The 95% band lies above zero at 0.1 to 0.3, and below zero at 0.5. Elsewhere`, "No effect"},
		{made("distribution", true, up), "toward lower values", "Elsewhere"},
		{made("distribution", true, down), "toward higher values", "raises"},
		{made("lorenz", true, up, across), "lowest 10% by 200 percentage points. That means less inequality", "more inequality"},
		{made("lorenz", true, down), "more inequality", "less"},
		{made("lorenz", true, up, down), "and lowers", "inequality"},
		{made("gini", false, up), "more inequality", "less"},
		{weak, "too weak", "raises"},
	} {
		if got := report.Describe(c.result).Effects[0].Reading; !strings.Contains(got, c.want) || strings.Contains(got, c.not) {
			t.Errorf("got %q, want %q and not %q", got, c.want, c.not)
		}
	}
}

const awkward = `=1+1 <b>|*a_b*| $5 & 10% #{x}^~\input{no} [z] "ö" 工资 ≥ 🙂`

func awkwardResult(t *testing.T) *core.Result {
	text := bytes.Replace(must(os.ReadFile("../testdata/panel.csv")), []byte("x,y,"), []byte(`x,"`+strings.ReplaceAll(awkward, `"`, `""`)+`",`), 1)
	return must(core.Estimate(t.Context(), must(table.Read(t.Context(), text, table.Options{})), core.Spec{
		Outcome: awkward, Running: "x", Kink: new(0.0), SlopeLeft: new(2.5), SlopeRight: new(0.5), Treatment: "b", // swapped, for a critical warning
		Covariates: []string{"age"}, Where: []string{awkward + " > 0"},
	}))
}

func TestNamesStayTextInSpreadsheetsAndMarkdown(t *testing.T) {
	result := awkwardResult(t)
	rows := must(csv.NewReader(bytes.NewReader(must(report.Result(result, "csv")))).ReadAll())
	if len(rows) != 1+1+3*9 || rows[1][15] != "'"+awkward {
		t.Errorf("%d rows, the first %q", len(rows), rows[1])
	}
	markdown := string(must(report.Result(result, "markdown")))
	if !strings.Contains(markdown, `=1+1 &lt;b&gt;\|\*a\_b\*\| \$5 &amp; 10% \#\{x\}\^\~\\input\{no\} \[z\]`) || strings.Contains(markdown, "<b>") {
		t.Error(markdown)
	}
}

func TestAnExtractRepeatsTheResultOrIsRefused(t *testing.T) {
	data := must(table.Read(t.Context(), must(os.ReadFile("../testdata/panel.csv")), table.Options{}))
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.5), SlopeRight: new(2.5), Where: []string{"region != east"}}
	if got := must(report.Extract(t.Context(), data, []int{0, 1, 5}, spec)); !bytes.HasPrefix(got, []byte("x,y,region\n")) || bytes.Count(got, []byte("\n")) != 901 {
		t.Errorf("the extract starts %q", got[:40])
	}
	if _, err := report.Extract(t.Context(), data, []int{0, 1}, spec); err == nil {
		t.Error("an extract without the filter's column was accepted")
	}
}
