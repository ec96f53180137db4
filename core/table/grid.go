package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Excel's own bounds on a sheet.
const (
	maxSheetRows    = 1 << 20
	maxSheetColumns = 1 << 14
)

var errCellOrder = damagedWorkbook(errors.New("its cells are out of order or out of range"))

// formulaZero stands for a formula's saved 0, until it is known whether that is a result.
const formulaZero = "=0"

// A grid writes a sheet as comma-separated text, one line for each row, so that
// headers, notes and numbers typed as text get the same care as in a text file.
type grid struct {
	lines       []gridLine
	first, last int // the columns in use
	merges      []merge
	across      int // how many merges span columns
	size, room  int // the bytes in use, and the most allowed
}

type gridLine struct {
	text  []byte
	width int // in cells; 0 when empty
}

// A merge is the first column of a range of merged cells.
type merge struct{ column, top, bottom int }

// spend counts bytes against the room, since a few cells can stand for a vast text.
func (g *grid) spend(size int) error {
	g.size += size
	if g.size <= g.room {
		return nil
	}
	cause := fmt.Sprintf("The sheet, which reaches cell %s%d, is over the size limit for this workbook (%s MB as text).",
		columnName(g.last), len(g.lines), words.Int(g.room/1e6))
	return notice.Refuse(notice.TooLarge, cause, "Delete stray cells far from the table and columns of long text, or export it as CSV.")
}

func (g *grid) put(row, column int, cell string) error {
	if row >= maxSheetRows || row < len(g.lines)-1 {
		return errCellOrder
	}
	for len(g.lines) <= row {
		g.lines = append(g.lines, gridLine{})
	}
	line := &g.lines[row]
	if column < line.width {
		return errCellOrder
	}
	commas := column - max(0, line.width-1)
	line.text = append(appendCommas(line.text, commas), cell...)
	line.width, g.first, g.last = column+1, min(g.first, column), max(g.last, column)
	return g.spend(commas + len(cell))
}

func appendCommas(text []byte, n int) []byte {
	for range n {
		text = append(text, ',')
	}
	return text
}

// merge records a range such as A2:A11.
func (g *grid) merge(reference string) error {
	const bytesPerMerge = 128
	rowOf := func(cell string) int {
		number, _ := strconv.Atoi(cell[strings.LastIndexFunc(cell, func(c rune) bool { return c > '9' })+1:])
		return number - 1
	}
	from, to, _ := strings.Cut(reference, ":")
	m := merge{columnOf(from, -1), rowOf(from), rowOf(to)}
	if columnOf(to, -1) > m.column {
		g.across++
	}
	if m.column < 0 || m.column > g.last || m.top < 0 || m.bottom <= m.top {
		return nil
	}
	g.merges = append(g.merges, m)
	return g.spend(bytesPerMerge)
}

// cells splits a line into all the sheet's columns, and keeps their quotes.
func (g *grid) cells(line gridLine) [][]byte {
	s, at := scanner{text: line.text, separator: ','}, 0
	cells := make([][]byte, g.last+1)
	for c := range line.width {
		end := s.fieldEnd(at)
		cells[c], at = line.text[at:end], end+1
	}
	return cells
}

// complete gives each row under a merged cell its value, and settles the formulas' zeros.
// A merge is not spread across columns, where it would make a title look like a header.
func (g *grid) complete(j *job.Job, placeholders map[int]bool) (filled int, err error) {
	type cover struct {
		cell   []byte
		bottom int
	}
	slices.SortFunc(g.merges, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
	covers, merges, lowest := make([]cover, g.last+1), g.merges, -1
	for row, line := range g.lines {
		starting := 0
		for ; starting < len(merges) && merges[starting].top == row; starting++ {
			lowest = max(lowest, merges[starting].bottom)
		}
		started := merges[:starting]
		merges = merges[starting:]
		if line.width == 0 || row > lowest && !bytes.Contains(line.text, []byte(formulaZero)) {
			continue
		}
		cells := g.cells(line)
		for c, cell := range cells {
			switch {
			case string(cell) == formulaZero && placeholders[c]:
				cells[c] = nil
			case string(cell) == formulaZero:
				cells[c] = []byte("0")
			case len(cell) == 0 && len(covers[c].cell) > 0 && row <= covers[c].bottom:
				cells[c], filled = covers[c].cell, filled+1
				if err := g.spend(len(cells[c])); err != nil {
					return 0, err
				}
			}
		}
		for _, m := range started {
			covers[m.column] = cover{cells[m.column], m.bottom}
		}
		g.lines[row] = gridLine{bytes.Join(cells, []byte{','}), len(cells)}
		j.Tick(len(cells))
	}
	return filled, nil
}

// rectangle returns the text without the empty columns on the left, and with short rows filled.
func (g *grid) rectangle(j *job.Job, placeholders map[int]bool, reading *Reading) ([]byte, error) {
	const emptyRow = `""` + "\n" // unlike an empty line, this is counted as an empty row
	padding := 0
	for _, line := range g.lines {
		padding += len(emptyRow)
		if line.width > 0 {
			padding += g.last + 1 - line.width
		}
	}
	if err := g.spend(padding); err != nil {
		return nil, err
	}
	filled, err := g.complete(j, placeholders)
	if err != nil {
		return nil, err
	}
	if filled > 0 {
		reading.caution("The value of a merged cell was repeated in each of its rows, which filled %s.", words.Count(filled, "cell"))
	}
	if g.across > 0 {
		reading.note("Cells merged across columns count in their first column only.")
	}
	out := make([]byte, 0, g.size)
	for _, line := range g.lines {
		if line.width == 0 {
			out = append(out, emptyRow...)
			continue
		}
		out = append(out, line.text[g.first:]...)
		out = append(appendCommas(out, g.last+1-line.width), '\n')
		j.Tick(g.last + 1)
	}
	return out, nil
}
