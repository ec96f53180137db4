package export

import (
	"bytes"
	"fmt"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
	"rkdlab/core/simulate"
)

// SimulationText writes each effect's coverage, rejections and errors.
func SimulationText(out *bytes.Buffer, s *simulate.Summary) {
	figure := func(f simulate.Figure) string {
		return words.Number(f.Value, 3) + " (" + words.Number(f.Error, 2) + ")"
	}
	rate := func(f simulate.Figure) string { return fmt.Sprintf("%.1f%% (%.1f)", 100*f.Value, 100*f.Error) }
	typeset.Paragraph(out, fmt.Sprintf("Design %s, %s of %s, method %s, level %s. Monte Carlo standard errors are in parentheses.",
		s.Design, words.Count(s.Samples, "sample"), words.Count(s.N, "row"), s.Spec.Method, reading.Percent(s.Spec.Level)))
	if s.Refused > 0 {
		warnings(out, []string{fmt.Sprintf("%s gave no result. The first: %s", words.Count(s.Refused, "sample"), s.Refusal)})
	}
	for _, e := range s.Effects {
		v := effect.Lookup(e.Name).Words
		fmt.Fprintf(out, "\n%s, given in %s\n", strings.ToUpper(v.Title), words.Count(e.Samples, "sample"))
		if len(e.Points) == 0 {
			continue
		}
		fmt.Fprintf(out, "  Coverage %s, half-width %s, median bandwidth %s\n",
			rate(e.Coverage), figure(e.HalfWidth), words.Number(e.MedianBandwidth, 3))
		var rates []string
		for _, test := range reading.TestNames {
			if f, ok := e.Rejections[test]; ok {
				rates = append(rates, test+" "+rate(f))
			}
		}
		fmt.Fprintf(out, "  Rejections: %s\n", strings.Join(rates, ", "))
		rows := [][]string{{v.Point, "Truth", "Bias", "RMSE"}}
		for _, p := range e.Points {
			at := reading.PointLabel(core.Point{At: p.At})
			rows = append(rows, []string{at, words.Number(p.Truth, 3), figure(p.Bias), figure(p.RMSE)})
		}
		typeset.AlignColumns(out, rows...)
	}
}
