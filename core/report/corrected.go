package report

import (
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/words"
)

// isCorrected reports whether an effect has a bias-corrected estimate. It then has one point.
func isCorrected(e core.Effect) bool { return e.Points[0].Corrected != nil }

// showCorrected gives an effect's table the two rows that rdrobust prints.
func showCorrected(view *EffectView, e core.Effect, level float64) {
	p := e.Points[0]
	format := formatter(e)
	h := words.Number(p.Bandwidth, 4)
	b := words.Number(p.Corrected.Bandwidth, 4)
	row := func(name string, estimate, se float64, interval [2]float64) []string {
		return []string{name, format(estimate), format(se), bracketed(format, interval), h, b, words.Int(p.Left), words.Int(p.Right)}
	}
	view.Header = []string{"", "Estimate", "SE", percent(level) + " interval", "Bandwidth h", "Bias bandwidth b", "Rows left", "Rows right"}
	view.Rows = [][]string{
		row("Conventional", *p.Estimate, *p.SE, conventional(p, level)),
		row("Robust", p.Corrected.Estimate, p.Corrected.SE, *p.Interval),
	}
	view.Window = fmt.Sprintf("Bandwidth h = %s, with %s rows on the left and %s on the right. The bias is estimated at b = %s. %s",
		h, words.Int(p.Left), words.Int(p.Right), b, correctedNote)
}

const correctedNote = "The conventional row ignores bias. The robust row corrects for it, and the tests rest on that row."

func anyCorrected(r *core.Result) bool { return slices.ContainsFunc(r.Effects, isCorrected) }

// conventional is the interval of a point that ignores bias.
func conventional(p core.Point, level float64) [2]float64 {
	return infer.Estimate{Value: *p.Estimate}.Span(*p.SE, infer.Z(level))
}

// centre is the estimate that a point's interval surrounds.
func centre(p core.Point) float64 {
	if p.Corrected != nil {
		return p.Corrected.Estimate
	}
	return *p.Estimate
}
