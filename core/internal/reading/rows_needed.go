package reading

import (
	"fmt"
	"math"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/words"
)

// mostShrinking is how many times smaller than the detectable effect an estimate may be, for rows to be counted for it.
// Below that the count is astronomical, and it is given for about half of the detectable effect.
const mostShrinking = 2.5

// noteRowsNeeded says how many rows would find an effect as often as these find the detectable one.
func noteRowsNeeded(r *core.Result, e core.Effect, h headline) string {
	p := e.Points[0]
	rates := analysis.FindMethod(r.Spec.Method).Rates
	switch {
	case p.Detectable == nil || rates == nil || r.Sample.Used == 0:
		return ""
	case r.Spec.Cluster != "":
		return "A smaller one needs more clusters, and more rows in the same ones may not help."
	case r.Spec.Bandwidth > 0 && p.Bias != nil && *p.Bias > 0:
		return "At this bandwidth, more rows would not shrink the allowance for bias."
	}
	detectable := *p.Detectable * h.factor
	target := rounded(math.Abs(centre(p))*h.factor, 2)
	if target < detectable/mostShrinking || target >= detectable {
		target = rounded(detectable/2, 1)
	}
	rows := func(rate float64) string {
		return roundCount(float64(r.Sample.Used) * math.Pow(detectable/target, 1/rate))
	}
	opening := "Seeing one of " + h.size(target/h.factor) + " could take roughly "
	if r.Spec.Bandwidth > 0 {
		return fmt.Sprintf("%s%s rows like these, at this bandwidth.", opening, rows(0.5))
	}
	straight, bent := rates(r.Spec.Order)
	if rows(straight) == rows(bent) {
		return opening + rows(bent) + " rows like these."
	}
	return fmt.Sprintf("%s%s rows like these, or up to %s if the curve bends.", opening, rows(straight), rows(bent))
}

// rounded keeps so many significant digits.
func rounded(v float64, digits int) float64 {
	nearest, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return nearest
}

// roundCount spells a rough count, as "36,000" or "1.2 million".
func roundCount(count float64) string {
	count = rounded(count, 2)
	switch {
	case count >= 1e9:
		return words.Number(count/1e9, 2) + " billion"
	case count >= 1e6:
		return words.Number(count/1e6, 2) + " million"
	}
	return words.Number(count, 2)
}
