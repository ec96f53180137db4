package tabulate

import (
	"math"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// levelCell gives three digits, with any zeros among them.
func levelCell(v float64) typeset.Cell {
	size := math.Abs(v)
	if size >= 1e-3 && size < 100 {
		return typeset.Cell{reading.FormatterFor(size)(v)}
	}
	return typeset.Cell{reading.Number(v)}
}

// estimateCell gives an estimate, if there is one, over any standard error.
func estimateCell(estimate, se *float64) typeset.Cell {
	switch {
	case estimate == nil:
		return nil
	case se == nil || !(*se > 1e-9*math.Abs(*estimate)):
		return typeset.Cell{words.Number(*estimate, 4)}
	}
	format := reading.FormatterFor(*se)
	if math.Abs(*estimate) > 100**se { // one digit of so small an error will do
		decimals := max(0, -int(math.Floor(math.Log10(*se))))
		format = func(v float64) string { return strconv.FormatFloat(v, 'f', decimals, 64) }
	}
	return typeset.Cell{format(*estimate), "(" + format(*se) + ")"}
}

func stacked(format func(float64) string, estimate, se float64, ends [2]float64) typeset.Cell {
	return typeset.Cell{format(estimate), "(" + format(se) + ")", reading.Bracketed(format, ends)}
}

func setCell(e core.Effect) typeset.Cell {
	set := e.AndersonRubin
	switch {
	case set == nil:
		return nil
	case set.Shape == "between":
		return typeset.Cell{reading.Bracketed(reading.Formatter(e), *set.Bounds)}
	case set.Shape == "outside":
		return typeset.Cell{"outside", reading.Bracketed(reading.Formatter(e), *set.Bounds)}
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
