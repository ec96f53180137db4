package tabulate

import (
	"math"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// A formatter spells the estimates that share their decimals.
type formatter func(float64) string

// withDecimals prints no minus before a figure that rounds to zero.
func withDecimals(decimals int) formatter {
	return func(v float64) string {
		text := strconv.FormatFloat(v, 'f', decimals, 64)
		if strings.Trim(text, "-0.") == "" {
			return strings.TrimPrefix(text, "-")
		}
		return text
	}
}

// formatterFor gives the least standard error three digits in up to three decimals, as is usual. One under 0.005 gets two digits.
func formatterFor(least float64) formatter {
	const usual = 3
	if !(least >= 1e-7 && least <= 1e9) {
		return reading.FormatterFor(least)
	}
	first := -int(math.Floor(math.Log10(least))) // the place of its first digit
	if least < 0.005 {
		return withDecimals(first + 1)
	}
	return withDecimals(max(0, min(first+2, usual)))
}

// formatter is [formatterFor], unless the style sets the decimals.
func (t tabulator) formatter(least float64) formatter {
	if t.style.Decimals != nil {
		return withDecimals(*t.style.Decimals)
	}
	return formatterFor(least)
}

func leastError(e core.Effect) float64 {
	least := math.Inf(1)
	for _, p := range e.Points {
		if p.SE != nil {
			least = min(least, *p.SE)
		}
	}
	return least
}

// levelCell gives three digits, with any zeros among them.
func levelCell(v float64) typeset.Cell {
	size := math.Abs(v)
	if size >= 1e-3 && size < 100 {
		return typeset.Cell{reading.FormatterFor(size)(v)}
	}
	return typeset.Cell{reading.Number(v)}
}

// estimateCell gives a lesser estimate, if there is one, over any standard error.
func (t tabulator) estimateCell(estimate, se *float64) typeset.Cell {
	switch {
	case estimate == nil:
		return nil
	case se == nil || !(*se > 1e-9*math.Abs(*estimate)):
		return typeset.Cell{words.Number(*estimate, 4)}
	}
	format := t.formatter(*se)
	if t.style.Decimals == nil && math.Abs(*estimate) > 100**se { // one digit of so small an error will do
		format = withDecimals(max(0, -int(math.Floor(math.Log10(*se)))))
	}
	return typeset.Cell{format(*estimate) + t.stars(infer.P(*estimate / *se)), "(" + format(*se) + ")"}
}

// starsKey has no space within an item, so that no line breaks there.
const starsKey = "*p<0.10, **p<0.05, ***p<0.01"

func (t tabulator) stars(p float64) (stars string) {
	for _, threshold := range []float64{0.10, 0.05, 0.01} {
		if t.style.Stars && p < threshold {
			stars += "*"
		}
	}
	return stars
}

// pointP returns the p-value that agrees with a point's own interval. Where that is wider
// than its error and bias explain, as it is at a step, the estimate counts as that much nearer to zero.
func pointP(p core.Point, level float64) float64 {
	bias := 0.0
	if p.Bias != nil {
		bias = *p.Bias
	}
	nearEnd := p.Interval[0]
	if *p.Estimate < 0 {
		nearEnd = -p.Interval[1]
	}
	size := nearEnd + infer.Margin(*p.SE, bias, infer.Z(level))
	return infer.BiasedP(max(0, size), *p.SE, bias)
}

func setCell(e *entry) typeset.Cell { return cellOfSet(e.AndersonRubin, e.format) }

func cellOfSet(set *core.ConfidenceSet, format func(float64) string) typeset.Cell {
	switch {
	case set == nil:
		return nil
	case set.Shape == "between":
		return typeset.Cell{reading.Bracketed(format, *set.Bounds)}
	case set.Shape == "outside":
		return typeset.Cell{"outside", reading.Bracketed(format, *set.Bounds)}
	}
	return typeset.Cell{"every value"}
}

func testCell(t *core.Test) typeset.Cell {
	if t == nil {
		return nil
	}
	return pCell(&t.P)
}

func pCell(p *float64) typeset.Cell {
	switch {
	case p == nil:
		return nil
	case *p < 0.001:
		return typeset.Cell{"<0.001"}
	}
	return typeset.Cell{strconv.FormatFloat(*p, 'f', 3, 64)}
}

// textCell is empty without a text.
func textCell(text string) typeset.Cell {
	if text == "" {
		return nil
	}
	return typeset.Cell{text}
}

// cellsOf returns a cell for each item, which is empty where there is none.
func cellsOf[T any](items []*T, content func(*T) typeset.Cell) []typeset.Cell {
	cells := make([]typeset.Cell, len(items))
	for i, item := range items {
		if item != nil {
			cells[i] = content(item)
		}
	}
	return cells
}
