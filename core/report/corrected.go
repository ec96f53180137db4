package report

import (
	"fmt"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/words"
)

// isCorrected reports whether an effect has a bias-corrected estimate. It then has one point.
func isCorrected(e core.Effect) bool { return e.Points[0].Corrected != nil }

// showCorrected gives an effect's table the two rows that rdrobust prints.
func showCorrected(view *EffectView, e core.Effect, level float64) {
	p, format := e.Points[0], formatter(e)
	h, b := words.Number(p.Bandwidth, 4), words.Number(p.Corrected.Bandwidth, 4)
	row := func(name string, estimate, se float64, interval [2]float64) []string {
		return []string{name, format(estimate), format(se), "[" + format(interval[0]) + ", " + format(interval[1]) + "]", h, b, words.Int(p.Left), words.Int(p.Right)}
	}
	view.Header = []string{"", "Estimate", "SE", percent(level) + " interval", "Bandwidth h", "Bias bandwidth b", "Rows left", "Rows right"}
	view.Rows = [][]string{
		row("Conventional", *p.Estimate, *p.SE, infer.Estimate{Value: *p.Estimate}.Span(*p.SE, infer.Z(level))),
		row("Robust", p.Corrected.Estimate, p.Corrected.SE, *p.Interval),
	}
	view.Window = fmt.Sprintf("Bandwidth h = %s, with %s rows on the left and %s on the right. The bias is estimated at b = %s. %s",
		h, words.Int(p.Left), words.Int(p.Right), b, correctedNote)
}

const correctedNote = "The conventional row ignores bias. The robust row corrects for it, and the tests rest on that row."

// latexCorrected writes those two rows, each with the bandwidth that it adds.
func latexCorrected(body *strings.Builder, e EffectView) {
	for i, row := range e.Rows {
		bandwidth := []string{"h=" + row[4], "b=" + row[5]}[i]
		fmt.Fprintf(body, "\\quad %s & %s & (%s) & %s & %s \\\\\n", row[0], maths(row[1]), maths(row[2]), maths(row[3]), maths(bandwidth))
	}
}

func anyCorrected(r *core.Result) bool { return slices.ContainsFunc(r.Effects, isCorrected) }
