package reading

import (
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/words"
)

// IsCorrected reports whether an effect has a bias-corrected estimate. It then has one point.
func IsCorrected(e core.Effect) bool { return e.Points[0].Corrected != nil }

// showCorrected gives an effect's table the two rows that rdrobust prints.
func showCorrected(view *EffectView, e core.Effect, level float64) {
	p := e.Points[0]
	format := Formatter(e)
	h := words.Number(p.Bandwidth, 4)
	b := words.Number(p.Corrected.Bandwidth, 4)
	row := func(name string, estimate, se float64, interval [2]float64) []string {
		return []string{name, format(estimate), format(se), Bracketed(format, interval), h, b, words.Int(p.Left), words.Int(p.Right)}
	}
	view.Header = []string{"", "Estimate", "SE", Percent(level) + " interval", "Bandwidth h", "Bias bandwidth b", "Rows left", "Rows right"}
	view.Rows = [][]string{
		row("Conventional", *p.Estimate, *p.SE, Conventional(p, level)),
		row("Robust", p.Corrected.Estimate, p.Corrected.SE, *p.Interval),
	}
	view.Window = fmt.Sprintf("Bandwidth h = %s, with %s rows on the left and %s on the right. The bias is estimated at b = %s. %s",
		h, words.Int(p.Left), words.Int(p.Right), b, CorrectedNote)
}

// CorrectedNote explains the two rows of a bias-corrected estimate.
const CorrectedNote = "The conventional row ignores bias. The robust row corrects for it, and the tests rest on that row."

// AnyCorrected reports whether any effect has a bias-corrected estimate.
func AnyCorrected(r *core.Result) bool { return slices.ContainsFunc(r.Effects, IsCorrected) }

// Conventional is the interval of a point that ignores bias.
func Conventional(p core.Point, level float64) [2]float64 {
	return infer.Estimate{Value: *p.Estimate}.Span(*p.SE, infer.Z(level))
}

// centre is the estimate that a point's interval surrounds.
func centre(p core.Point) float64 {
	if p.Corrected != nil {
		return p.Corrected.Estimate
	}
	return *p.Estimate
}
