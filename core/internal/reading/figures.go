package reading

import (
	"math"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// Number spells three significant digits.
func Number(v float64) string { return words.Number(v, 3) }

// Percent spells a share that was chosen, such as a level, in full.
func Percent(share float64) string { return words.Number(100*share, 6) + "%" }

// PointLabel spells where a point lies on its grid, if it has one.
func PointLabel(p core.Point) string {
	if p.At == nil {
		return ""
	}
	return words.Number(*p.At, 5)
}

// Formatter gives all of an effect's numbers the decimals that show its smallest
// standard error to three digits, or to two when that would take over four decimals.
func Formatter(e core.Effect) func(float64) string {
	least := math.Inf(1)
	for _, p := range e.Points {
		if p.SE != nil {
			least = min(least, *p.SE)
		}
	}
	return FormatterFor(least)
}

// FormatterFor is [Formatter] for a given least standard error.
func FormatterFor(least float64) func(float64) string {
	return func(v float64) string {
		if least < 1e-7 || least > 1e9 {
			return strconv.FormatFloat(v, 'e', 3, 64)
		}
		decimals := max(0, 2-int(math.Floor(math.Log10(least))))
		if decimals > 4 {
			decimals--
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}

// Place spells a point of a grid.
func Place(w effect.Words, at float64) string {
	if w.Percent {
		return Percent(at)
	}
	return words.Number(at, 4)
}

// Bracketed spells an interval as "[1, 3]".
func Bracketed(format func(float64) string, ends [2]float64) string {
	return "[" + format(ends[0]) + ", " + format(ends[1]) + "]"
}

// Between spells an interval as "1 to 3".
func Between(ends [2]float64) string { return Number(ends[0]) + " to " + Number(ends[1]) }
