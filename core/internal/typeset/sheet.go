// Package typeset sets a sheet as LaTeX, HTML, text or Markdown. It knows nothing of estimates, and users' text stays text in each.
package typeset

import (
	"regexp"
	"slices"
	"sync"
)

// A Sheet is a table for a paper, in plain text, which each format then sets.
type Sheet struct {
	Title string
	// Label is a stem, for references to the table.
	Label    string
	Headings []Heading
	Panels   []Panel
	Notes    []string
	// Record gives every setting, for a format that has comments.
	Record []string
}

// A Heading tops a column. Neighbours with the same text above share it.
type Heading struct{ Above, Title, Number string }

// Panel is rows under a title.
type Panel struct {
	Title string
	Rows  []Row
}

// Row has a cell for each heading.
type Row struct {
	Label string
	Cells []Cell
}

// A Cell is its lines, such as an estimate, its standard error and its interval.
type Cell []string

var figurePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\[(<]?-?\d(?:[\d.,]|e[-+]|, -?)*[\])]?$`)
})

// isFigure tells numbers, whose hyphens are minus signs, from words.
func isFigure(text string) bool { return figurePattern().MatchString(text) }

// Add appends a row, unless it is empty.
func (p *Panel) Add(label string, cells []Cell) {
	r := Row{label, cells}
	if r.height() > 0 {
		p.Rows = append(p.Rows, r)
	}
}

func (r Row) height() (lines int) {
	for _, c := range r.Cells {
		lines = max(lines, len(c))
	}
	return lines
}

// lines returns the row as lines of text, each with the label's place first.
func (r Row) lines() [][]string {
	lines := make([][]string, r.height())
	for i := range lines {
		lines[i] = make([]string, 1+len(r.Cells))
		for k, c := range r.Cells {
			if i < len(c) {
				lines[i][1+k] = c[i]
			}
		}
	}
	lines[0][0] = r.Label
	return lines
}

// A run is neighbouring columns under one text.
type run struct {
	text        string
	start, size int
}

// runs returns the header's upper level, or nil if it has none.
func (s Sheet) runs() (runs []run) {
	if !slices.ContainsFunc(s.Headings, func(h Heading) bool { return h.Above != "" }) {
		return nil
	}
	for i, h := range s.Headings {
		if i == 0 || h.Above != s.Headings[i-1].Above {
			runs = append(runs, run{text: h.Above, start: i})
		}
		runs[len(runs)-1].size++
	}
	return runs
}

// header returns the titles and, if there are any, the numbers, each with the label's place first.
func (s Sheet) header() [][]string {
	titles := []string{""}
	numbers := []string{""}
	for _, h := range s.Headings {
		titles = append(titles, h.Title)
		numbers = append(numbers, h.Number)
	}
	if numbers[1] == "" {
		return [][]string{titles}
	}
	return [][]string{titles, numbers}
}

// columns returns some of the columns, without the rows and panels that are empty in them.
func (s Sheet) columns(from, to int) Sheet {
	all := s.Panels
	s.Headings = s.Headings[from:to]
	s.Panels = nil
	for _, p := range all {
		part := Panel{Title: p.Title}
		for _, r := range p.Rows {
			part.Add(r.Label, r.Cells[from:to])
		}
		if part.Rows != nil {
			s.Panels = append(s.Panels, part)
		}
	}
	return s
}

// Across sets a lone column's lines side by side, under these titles.
func (s *Sheet) Across(titles ...string) {
	s.Headings = nil
	for _, title := range titles {
		s.Headings = append(s.Headings, Heading{Title: title})
	}
	for _, p := range s.Panels {
		for i, r := range p.Rows {
			p.Rows[i].Cells = make([]Cell, len(titles))
			for k, line := range r.Cells[0] {
				p.Rows[i].Cells[k] = Cell{line}
			}
		}
	}
}
