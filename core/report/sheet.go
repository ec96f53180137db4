package report

import (
	"bytes"
	"regexp"
	"slices"
)

// A sheet is a table for a paper, in plain text, which each format then sets.
type sheet struct {
	title string
	// label is a stem, for references to the table.
	label    string
	headings []heading
	panels   []panel
	notes    []string
	// record gives every setting, for a format that has comments.
	record []string
}

// A heading tops a column. Neighbours with the same text above share it.
type heading struct{ above, title, number string }

type panel struct {
	title string
	rows  []row
}

type row struct {
	label string
	cells []cell
}

// A cell is its lines, such as an estimate, its standard error and its interval.
type cell []string

var sheetWriters = map[string]func(*bytes.Buffer, sheet){
	"text": sheetText, "markdown": sheetMarkdown, "html": sheetHTML, "latex": sheetLaTeX,
}

var figurePattern = regexp.MustCompile(`^[\[(<]?-?\d(?:[\d.,]|e[-+]|, -?)*[\])]?$`)

// isFigure tells numbers, whose hyphens are minus signs, from words.
func isFigure(text string) bool { return figurePattern.MatchString(text) }

// add appends a row, unless it is empty.
func (p *panel) add(label string, cells []cell) {
	if r := (row{label, cells}); r.height() > 0 {
		p.rows = append(p.rows, r)
	}
}

func (r row) height() (lines int) {
	for _, c := range r.cells {
		lines = max(lines, len(c))
	}
	return lines
}

// lines returns the row as lines of text, each with the label's place first.
func (r row) lines() [][]string {
	lines := make([][]string, r.height())
	for i := range lines {
		lines[i] = make([]string, 1+len(r.cells))
		for k, c := range r.cells {
			if i < len(c) {
				lines[i][1+k] = c[i]
			}
		}
	}
	lines[0][0] = r.label
	return lines
}

// A run is neighbouring columns under one text.
type run struct {
	text        string
	start, size int
}

// runs returns the header's upper level, or nil if it has none.
func (s sheet) runs() (runs []run) {
	if !slices.ContainsFunc(s.headings, func(h heading) bool { return h.above != "" }) {
		return nil
	}
	for i, h := range s.headings {
		if i == 0 || h.above != s.headings[i-1].above {
			runs = append(runs, run{text: h.above, start: i})
		}
		runs[len(runs)-1].size++
	}
	return runs
}

// header returns the titles and, if there are any, the numbers, each with the label's place first.
func (s sheet) header() [][]string {
	titles := []string{""}
	numbers := []string{""}
	for _, h := range s.headings {
		titles = append(titles, h.title)
		numbers = append(numbers, h.number)
	}
	if numbers[1] == "" {
		return [][]string{titles}
	}
	return [][]string{titles, numbers}
}

// columns returns some of the columns, without the rows and panels that are empty in them.
func (s sheet) columns(from, to int) sheet {
	all := s.panels
	s.headings, s.panels = s.headings[from:to], nil
	for _, p := range all {
		part := panel{title: p.title}
		for _, r := range p.rows {
			part.add(r.label, r.cells[from:to])
		}
		if part.rows != nil {
			s.panels = append(s.panels, part)
		}
	}
	return s
}

// across sets a lone column's lines side by side, under these titles.
func (s *sheet) across(titles ...string) {
	s.headings = nil
	for _, title := range titles {
		s.headings = append(s.headings, heading{title: title})
	}
	for _, p := range s.panels {
		for i, r := range p.rows {
			p.rows[i].cells = make([]cell, len(titles))
			for k, line := range r.cells[0] {
				p.rows[i].cells[k] = cell{line}
			}
		}
	}
}
