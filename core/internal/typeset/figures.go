package typeset

import (
	"regexp"
	"strings"
	"sync"
)

// marks are those that may follow a figure.
const marks = "*†"

var figurePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\[(<]?-?\d(?:[\d.,]|e[-+]|, -?)*[\])]?[` + marks + `]{0,3}$`)
})

// isFigure tells numbers, whose hyphens are minus signs, from words.
func isFigure(text string) bool { return figurePattern().MatchString(text) }

// cutMarks parts a figure from its stars.
func cutMarks(figure string) (number, stars string) {
	number = strings.TrimRight(figure, marks)
	return number, figure[len(number):]
}

// A ruler measures a figure in some font.
type ruler func(figure string) float64

// A reach is how far figures extend on each side of their decimal point.
type reach struct{ before, after float64 }

// reachOf measures a line of a row, and reports whether it aligns on the point.
// Words and intervals are centred instead.
func (measure ruler) reachOf(text string, in Row) (_ reach, aligns bool) {
	if in.Centred || !isFigure(text) || strings.ContainsAny(text, "[]") {
		return reach{}, false
	}
	point := strings.Index(text, ".")
	if point < 0 {
		point = len(strings.TrimRight(text, ")"+marks))
	}
	return reach{measure(text[:point]), measure(text[point:])}, true
}

// An aligner sets each column's figures with their decimal points in line.
type aligner struct {
	ruler
	columns []reach
}

func newAligner(s Sheet, measure ruler) aligner {
	a := aligner{measure, make([]reach, s.count())}
	for _, r := range s.rows() {
		for i, cell := range r.Cells {
			for _, line := range cell {
				own, _ := measure.reachOf(line, r)
				a.columns[i] = reach{max(a.columns[i].before, own.before), max(a.columns[i].after, own.after)}
			}
		}
	}
	return a
}

// padding returns the space that a line needs on each side, to be as wide as its column's figures together.
func (a aligner) padding(text string, in Row, column int) (before, after float64) {
	own, aligns := a.reachOf(text, in)
	if !aligns {
		return 0, 0
	}
	return a.columns[column].before - own.before, a.columns[column].after - own.after
}

// rulerOf measures in digits, given the widths of other characters.
func rulerOf(widths map[rune]float64) ruler {
	return func(figure string) (width float64) {
		for _, r := range figure {
			own, isKnown := widths[r]
			if !isKnown {
				own = 1
			}
			width += own
		}
		return width
	}
}
