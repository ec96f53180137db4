// Package typeset sets a sheet as LaTeX, HTML, text or Markdown. It knows nothing of estimates, and users' text stays text in each.
package typeset

import "slices"

// A Sheet is a table for a paper, in plain text, which each format then sets.
type Sheet struct {
	Title string
	// Label is a stem, for references to the table.
	Label string
	// Header has at least one level, the outermost first.
	Header []Level
	// Numbers, if there are any, stand under the header. Without them, no neighbours may share the last level's text.
	Numbers []string
	Panels  []Panel
	Notes   []string
	// Record gives every setting, for a format that has comments.
	Record []string
}

// A Level is a row of the header, with a text for each column. Neighbours that agree down to this level share theirs.
type Level struct {
	Label string
	Texts []string
}

// Panel is rows between rules, under a title if it has one.
type Panel struct {
	Title string
	Rows  []Row
}

// Row has a cell for each column.
type Row struct {
	Label string
	Cells []Cell
	// Centred says that its figures are not of a kind with the estimates, and so do not align with them.
	Centred bool
}

// A Cell is its lines, such as an estimate, its standard error and its interval.
type Cell []string

// Add appends a row, unless it is empty.
func (p *Panel) Add(label string, cells []Cell) { p.add(Row{Label: label, Cells: cells}) }

// AddCentred is Add for a row of settings or counts.
func (p *Panel) AddCentred(label string, cells []Cell) {
	p.add(Row{Label: label, Cells: cells, Centred: true})
}

func (p *Panel) add(r Row) {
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

func (s Sheet) count() int { return len(s.Header[0].Texts) }

func (s Sheet) rows() (rows []Row) {
	for _, p := range s.Panels {
		rows = append(rows, p.Rows...)
	}
	return rows
}

// A run is neighbouring columns under one text.
type run struct {
	text        string
	start, size int
	// ruled says that a line under it shows which columns it spans.
	ruled bool
}

func (s Sheet) runs(level int) (runs []run) {
	for i, text := range s.Header[level].Texts {
		if i == 0 || slices.ContainsFunc(s.Header[:level+1], func(l Level) bool { return l.Texts[i] != l.Texts[i-1] }) {
			runs = append(runs, run{text: text, start: i})
		}
		runs[len(runs)-1].size++
	}
	spans := slices.ContainsFunc(runs, func(r run) bool { return r.size > 1 })
	for i, r := range runs {
		runs[i].ruled = spans && r.text != ""
	}
	return runs
}

// columns returns some of the columns, without the rows and panels that are empty in them.
func (s Sheet) columns(from, to int) Sheet {
	part := s
	part.Header = nil
	for _, l := range s.Header {
		part.Header = append(part.Header, Level{l.Label, l.Texts[from:to]})
	}
	if s.Numbers != nil {
		part.Numbers = s.Numbers[from:to]
	}
	part.Panels = nil
	for _, p := range s.Panels {
		kept := Panel{Title: p.Title}
		for _, r := range p.Rows {
			r.Cells = r.Cells[from:to]
			kept.add(r)
		}
		if kept.Rows != nil {
			part.Panels = append(part.Panels, kept)
		}
	}
	return part
}

// Across sets a lone column's lines side by side, under these titles.
func (s *Sheet) Across(titles ...string) {
	for i, l := range s.Header {
		s.Header[i].Texts = slices.Repeat(l.Texts, len(titles))
	}
	s.Header = append(s.Header, Level{Texts: titles})
	for _, p := range s.Panels {
		for i, r := range p.Rows {
			p.Rows[i].Cells = make([]Cell, len(titles))
			for k, line := range r.Cells[0] {
				p.Rows[i].Cells[k] = Cell{line}
			}
		}
	}
}
