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
	// tabcolsep is in points, and gap is twice that in digits.
	tabcolsep int
	gap       float64
	// rule and captionLine are heights.
	rule, captionLine float64
	leastStub         float64
}

var pages = []page{
	{size: `\footnotesize`, width: 77, height: 44.5, tabcolsep: 3, gap: 1.45, rule: 0.5, captionLine: 1.25, leastStub: 14},
	{size: `\scriptsize`, width: 84, height: 56, tabcolsep: 2, gap: 1.02, rule: 0.62, captionLine: 1.55, leastStub: 12},
}

const (
	mostStub = 36.0
	// A heading may take this many lines before its column widens, up to mostHeading.
	headingLines = 3
	mostHeading  = 24.0
	// Up to fewColumns stay together even if their words must be hyphenated, in a width of leastWords.
	fewColumns = 6
	leastWords = 7.0
)

// A block is some of a sheet's columns, with widths that fill the page.
type block struct {
	Sheet
	page
	stub   float64
	widths []float64
	align  aligner
}

// foldIntervals sets each interval on two lines.
func foldIntervals(s Sheet) Sheet {
	s = s.columns(0, s.count())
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

// split returns blocks of the most columns that fit, evened out, and with no span divided if a whole one fits.
func (on page) split(s Sheet) (blocks []block) {
	needs, wants := columnWidths(s)
	count := s.count()
	if count > fewColumns {
		needs = wants
	}
	fits := func(size int) bool {
		for part := range slices.Chunk(needs, size) {
			if on.leastStub+sum(part)+on.gap*float64(len(part)) > on.width {
				return false
			}
		}
		return true
	}
	unit := 1
	for level := range s.Header {
		span := s.runs(level)[0].size
		if fits(span) {
			unit = max(unit, span)
		}
	}
	size := count
	for parts := 2; size > unit && !fits(size); parts++ {
		size = unit * ((count + unit*parts - 1) / (unit * parts))
	}
	for from := 0; from < count; from += size {
		to := min(from+size, count)
		blocks = append(blocks, on.fill(s.columns(from, to), needs[from:to], wants[from:to]))
	}
	return blocks
}

// columnWidths returns what each column needs, since figures never break, and what it wants to keep its words whole.
func columnWidths(s Sheet) (needs, wants []float64) {
	needs = make([]float64, s.count())
	wants = make([]float64, s.count())
	for i, figures := range newAligner(s, modernRuler).columns {
		needs[i] = max(measure("(10)"), figures.before+figures.after)
	}
	take := func(column, span int, text string) {
		if isFigure(text) {
			needs[column] = max(needs[column], modernRuler(text)/float64(span))
			return
		}
		want := min(measure(text)/headingLines, mostHeading)
		for word := range strings.FieldsSeq(text) {
			want = max(want, min(measure(word), mostHeading*2/3))
		}
		wants[column] = max(wants[column], want/float64(span))
	}
	for level := range s.Header {
		for _, r := range s.runs(level) {
			for i := range r.size {
				take(r.start+i, r.size, r.text)
			}
		}
	}
	for _, r := range s.rows() {
		for i, cell := range r.Cells {
			for _, line := range cell {
				take(i, 1, line)
			}
		}
	}
	for i := range needs {
		needs[i] = max(needs[i], min(wants[i], leastWords))
		wants[i] = max(wants[i], needs[i])
	}
	return needs, wants
}

// fill shares the spare width among the columns and the labels that want it, and gives the columns any more.
func (on page) fill(s Sheet, needs, wants []float64) block {
	stub := on.leastStub
	for _, r := range s.rows() {
		stub = max(stub, min(measure(r.Label), mostStub))
	}
	for _, level := range s.Header {
		stub = max(stub, min(measure(level.Label), mostStub))
	}
	spare := on.width - on.leastStub - sum(needs) - on.gap*float64(len(needs))
	wanted := sum(wants) - sum(needs)
	toColumns := max(0, min(spare, wanted))
	toStub := min(spare-toColumns, stub-on.leastStub)
	rest := spare - toColumns - toStub
	b := block{Sheet: s, page: on, stub: on.leastStub + toStub, align: newAligner(s, modernRuler)}
	for i, need := range needs {
		width := need + rest/float64(len(needs))
		if wanted > 0 {
			width += toColumns * (wants[i] - need) / wanted
		}
		b.widths = append(b.widths, width)
	}
	return b
}

func (b block) runWidth(r run) float64 {
	width := sum(b.widths[r.start:][:r.size])
	if r.size > 1 { // a span at the table's edge has a margin there, which its columns lack
		width += b.gap * float64(r.size-2)
	}
	return width
}

// hyphens counts the breaks within words that its widths force.
func (b block) hyphens() (count int) {
	add := func(text string, width float64) {
		if !isFigure(text) {
			count += strings.Count(breakable(text, width), string(softHyphen))
		}
	}
	for i, level := range b.Header {
		add(level.Label, b.stub)
		for _, r := range b.runs(i) {
			add(r.text, b.runWidth(r))
		}
	}
	for _, r := range b.rows() {
		add(r.Label, b.stub)
		for i, cell := range r.Cells {
			for _, line := range cell {
				add(line, b.widths[i])
			}
		}
	}
	return count
}
