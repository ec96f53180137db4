package report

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
	sheet
	page
	stub   float64
	widths []float64
}

// foldIntervals sets each interval on two lines.
func foldIntervals(s sheet) sheet {
	s = s.columns(0, len(s.headings))
	for _, p := range s.panels {
		for i, r := range p.rows {
			p.rows[i].cells = make([]cell, len(r.cells))
			for k, c := range r.cells {
				for _, line := range c {
					if low, high, found := strings.Cut(line, ", "); found && isFigure(line) {
						p.rows[i].cells[k] = append(p.rows[i].cells[k], low+",", high)
					} else {
						p.rows[i].cells[k] = append(p.rows[i].cells[k], line)
					}
				}
			}
		}
	}
	return s
}

// split returns blocks of the most columns that fit, evened out, and with no group divided if a whole one fits.
func (on page) split(s sheet) (blocks []block) {
	needs := leastWidths(s)
	count := len(s.headings)
	fits := func(size int) bool {
		for part := range slices.Chunk(needs, size) {
			if leastStub+sum(part)+columnGap*float64(len(part)) > on.width {
				return false
			}
		}
		return true
	}
	unit := 1
	if runs := s.runs(); runs != nil && fits(runs[0].size) {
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
func leastWidths(s sheet) []float64 {
	widths := make([]float64, len(s.headings))
	for i, h := range s.headings {
		widths[i] = max(measure("(10)"), min(measure(h.title)/headingLines, mostHeading))
		for word := range strings.FieldsSeq(h.title) {
			widths[i] = max(widths[i], min(measure(word), mostHeading/2))
		}
		for _, p := range s.panels {
			for _, r := range p.rows {
				for _, line := range r.cells[i] {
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
func (on page) fill(s sheet, needs []float64) block {
	b := block{sheet: s, page: on, stub: leastStub}
	room := on.width - sum(needs) - columnGap*float64(len(needs))
	for _, p := range s.panels {
		for _, r := range p.rows {
			b.stub = max(b.stub, measure(r.label))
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
