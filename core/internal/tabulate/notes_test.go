package tabulate_test

import (
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/internal/tabulate"
	"rkdlab/core/message"
	"rkdlab/core/report"
)

func TestTheNoteGivesCausesAndNoAdvice(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly+`, "treatment": "b"`,
		`"columns": [{}, {"spec": {"bandwidth": 0.001}}, {"spec": {"method": "paper"}}, {"spec": {"slopeLeft": 4.5}}]`)
	refusal := c.Columns[1].Why
	difference := c.Differences[1].Why[0]
	warning := c.Columns[3].Result.Warnings[0]
	text := reporttest.Tabled(c, "text", "mean", "differences")
	reporttest.Contains(t, text,
		"no estimate in column (2): "+refusal.Cause,
		"missing in column (3): "+difference.Cause,
		"Warning for column (4): "+warning.Cause)
	reporttest.Lacks(t, text, refusal.Remedy, difference.Remedy, warning.Remedy)
}

func TestTheNoteGoesByCodesAndEffects(t *testing.T) {
	c := reporttest.Compared(t, `"effects": ["mean", "quantile"]`, `"by": "age > 40"`)
	c.Columns[0].Result.Effects[1].Points[0] = core.Point{
		At: new(0.1), Reason: "Piled up.", Why: &message.Message{Code: "in-heap", Cause: "Piled up."},
	}
	c.Differences[0].Why = []message.Message{
		{Cause: "One: of all the effects. Give or take.", Remedy: "Mend it."},
		{Cause: "Another.", Effects: []string{"quantile"}},
	}
	text := reporttest.Tabled(c, "text")
	reporttest.Contains(t, text, "in a cap or a mass point", "One: of all the effects. Give or take.", "Another.")
	reporttest.Lacks(t, text, "Piled up", "Mend it")
	reporttest.Lacks(t, reporttest.Tabled(c, "text", "mean", "differences"), "Another.")
}

func TestTheNoteOfAnOlderResultGivesWholeReasons(t *testing.T) {
	r := reporttest.Made("quantile", true, [2]float64{1, 3}, [2]float64{1, 3})
	r.Warnings = []core.Warning{{Code: "jump", Message: "It leaps. Allow for it.", Critical: true}}
	r.Effects[0].Points[0] = core.Point{At: new(0.1), Reason: "Too few rows. Widen it."}
	c := report.Alone(r)
	c.Columns = append(c.Columns, core.Column{Title: "b", Reason: "it has no rows: add some"})
	c.Differences = []core.Difference{{Column: 1, Reason: "One is refused. Mend it."}}
	reporttest.Contains(t, reporttest.Tabled(c, "text", "quantile", "differences"),
		"It leaps. Allow for it.", "Too few rows. Widen it.", "it has no rows: add some.", "One is refused. Mend it.")
}

func TestTheChecksNoteGivesCausesAndNoAdvice(t *testing.T) {
	why := &message.Message{Cause: "Few rows: too few.", Remedy: "Widen it."}
	checks := &diagnose.Report{
		Spec:   reporttest.Made("mean", false).Spec,
		Checks: []diagnose.Check{{Title: "Placebos", Verdict: "Not run", Reading: why.String(), Why: why}},
	}
	notes := strings.Join(tabulate.ChecksSheet(checks, core.TableStyle{}).Notes, " ")
	reporttest.Contains(t, notes, "Placebos is not tested. "+why.Cause)
	reporttest.Lacks(t, notes, why.Remedy)
}
