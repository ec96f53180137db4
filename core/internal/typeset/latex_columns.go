package typeset

import (
	"slices"
	"strings"
)

// A page is the room at one size of type: the least that the article class gives
// at 10, 11 and 12pt. Widths are in digits, and heights in lines.
type page struct {
	size          string
	width, height float64
	// rule and caption are the heights of a rule and of a caption's line.
	rule, caption float64
}

var pages = []page{{`\footnotesize`, 77, 44.5, 0.5, 1.25}, {`\scriptsize`, 84, 56, 0.62, 1.55}}

const (
	columnGap = 1.45
	leastStub = 18.0
	mostStub  = 36.0
	// A heading may take this many lines before its column widens, up to mostHeading.
	headingLines = 3
	mostHeading  = 24.0
)

// A block is some of a sheet's columns, with widths that fill the page.
type block struct {
	Sheet
	page
	stub   float64
	widths []float64
}

// foldIntervals sets each interval on two lines.
func foldIntervals(s Sheet) Sheet {
	s = s.columns(0, len(s.Headings))
	for _, p := range s.Panels {
		for i, r := range p.Rows {
			p.Rows[i].Cells = make([]Cell, len(r.Cells))
			for k, c := range r.Cells {
				for _, line := range c {
					low, high, found := strings.Cut(line, ", ")
					if found && isFigure(line) {
						p.Rows[i].Cells[k] = append(p.Rows[i].Cells[k], low+",", high)
					} else {
						p.Rows[i].Cells[k] = append(p.Rows[i].Cells[k], line)
					}
				}
			}
		}
	}
	return s
}

// split returns blocks of the most columns that fit, evened out, and with no group divided if a whole one fits.
func (on page) split(s Sheet) (blocks []block) {
	needs := leastWidths(s)
	count := len(s.Headings)
	fits := func(size int) bool {
		for part := range slices.Chunk(needs, size) {
			if leastStub+sum(part)+columnGap*float64(len(part)) > on.width {
				return false
			}
		}
		return true
	}
	unit := 1
	runs := s.runs()
	if runs != nil && fits(runs[0].size) {
		unit = runs[0].size
	}
	size := count
	for parts := 2; size > unit && !fits(size); parts++ {
		size = unit * ((count + unit*parts - 1) / (unit * parts))
	}
	for from := 0; from < count; from += size {
		to := min(from+size, count)
		blocks = append(blocks, on.fill(s.columns(from, to), needs[from:to]))
	}
	return blocks
}

// leastWidths returns what each column needs: figures never break, and words do.
func leastWidths(s Sheet) []float64 {
	widths := make([]float64, len(s.Headings))
	for i, h := range s.Headings {
		widths[i] = max(measure("(10)"), min(measure(h.Title)/headingLines, mostHeading))
		for word := range strings.FieldsSeq(h.Title) {
			widths[i] = max(widths[i], min(measure(word), mostHeading/2))
		}
		for _, p := range s.Panels {
			for _, r := range p.Rows {
				for _, line := range r.Cells[i] {
					need := measure(line)
					if !isFigure(line) {
						need = min(need, mostHeading/2)
					}
					widths[i] = max(widths[i], need)
				}
			}
		}
	}
	return widths
}

// fill gives the labels what they can use of the spare width, and the columns the rest.
func (on page) fill(s Sheet, needs []float64) block {
	b := block{Sheet: s, page: on, stub: leastStub}
	room := on.width - sum(needs) - columnGap*float64(len(needs))
	for _, p := range s.Panels {
		for _, r := range p.Rows {
			b.stub = max(b.stub, measure(r.Label))
		}
	}
	b.stub = min(b.stub, mostStub, room)
	for _, need := range needs {
		b.widths = append(b.widths, need+(room-b.stub)/float64(len(needs)))
	}
	return b
}

func (b block) runWidth(r run) float64 {
	return sum(b.widths[r.start:][:r.size]) + columnGap*float64(r.size-1)
}
