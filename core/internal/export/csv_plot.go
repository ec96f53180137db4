package export

import (
	"bytes"
	"strconv"

	"rkdlab/core"
)

// PlotCSV writes the bins, their intervals and the curves of the outcome's scatter, and of the treatment's.
func PlotCSV(out *bytes.Buffer, r *core.Result) {
	var rows [][]string
	addPlot := func(role, column string, plot core.Plot) {
		add := func(series, side string, x, y float64, count string, interval *[2]float64) {
			low, high := exactEnds(interval)
			rows = append(rows, []string{
				role, series, side, exact(&x), exact(&y), count,
				strconv.FormatBool(plot.Adjusted), inert(column), inert(r.Spec.Running), low, high,
			})
		}
		for i, bin := range plot.Bins {
			var interval *[2]float64
			if i < len(plot.Intervals) { // an earlier release's result has none
				interval = plot.Intervals[i]
			}
			add("bin", sideOf(bin.X, *r.Spec.Kink), bin.X, bin.Y, strconv.Itoa(bin.Rows), interval)
		}
		addCurve := func(series string, curve [][2]float64) {
			for i, p := range curve {
				// The kink ends the left side and starts the right, with one point or, at a jump, two.
				if i > 0 && curve[i-1][0] < p[0] && p[0] == *r.Spec.Kink {
					add(series, "left", p[0], p[1], "", nil)
					if i+1 < len(curve) && curve[i+1][0] == p[0] {
						continue
					}
				}
				add(series, sideOf(p[0], *r.Spec.Kink), p[0], p[1], "", nil)
			}
		}
		addCurve("fit", plot.Fit)
		addCurve("sharpest", plot.Sharpest)
	}
	addPlot("outcome", r.Spec.Outcome, r.Plot)
	if r.FirstStage != nil {
		addPlot("treatment", r.Spec.Treatment, r.FirstStage.Plot)
	}
	writeCSV(out, []string{"plot", "series", "side", "x", "y", "rows", "adjusted", "variable", "running", "low", "high"}, rows)
}

func sideOf(x, kink float64) string {
	if x < kink {
		return "left"
	}
	return "right"
}
