package table

import (
	"bytes"
	"fmt"
	"iter"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

const unalignedRemedy = "Fill empty cells with NA and put quotes around text with spaces, or save the table as CSV. " +
	"If rows wrap over several lines, write them wider."

// rows yields the table's own lines, with the header.
func (a *aligned) rows(j *job.Job) iter.Seq[spacedLine] {
	return func(yield func(spacedLine) bool) {
		for line := range a.lines(a.top.start, a.end) {
			j.Tick(len(line.text)/bytesPerTick + 1)
			if line.isRow() && !yield(line) {
				return
			}
		}
	}
}

// readAligned rewrites the text with one space between cells, line for line. A cell's column is told by where
// it stands if the columns line up, and otherwise by counting, which allows no empty cell.
func (d *delimited) readAligned(j *job.Job, a *aligned) error {
	columns := a.columns(j)
	if !a.linesUp(j, columns) {
		columns = nil
		if err := a.checkCounts(j); err != nil {
			return err
		}
	}
	out := make([]byte, 0, len(a.text))
	var gapped fault
	rows := 0
	for line := range a.lines(0, len(a.text)) {
		j.Tick(len(line.text)/bytesPerTick + len(columns) + 1)
		switch {
		case len(line.text) > maxRecord:
			return d.tooLong(line.start)
		case len(line.tokens) == 0:
		case line.isComment():
			out = append(out, line.text...)
		case line.start < a.top.start || line.start >= a.end:
			out = a.appendQuoted(out, line.text)
		default:
			cells := line.cells(columns)
			out = a.appendCells(out, line, cells)
			rows++
			if line.start > a.top.start && slices.ContainsFunc(cells, func(cell []token) bool { return len(cell) == 0 }) {
				gapped.add(line.start)
			}
		}
		out = append(out, line.ending...)
		if len(out) > limit.unpacked {
			return tooLarge("The text", limit.unpacked)
		}
	}
	if gapped.count > 0 {
		cause := fmt.Sprintf("Found %s with empty cells (%s).", words.Count(gapped.count, "row"), d.locate(gapped))
		if !a.named && 2*gapped.count >= rows { // as when Stata's outfile wraps each row
			return notice.Refuse(notice.UnalignedRows, cause+" No header shows which columns there are.", unalignedRemedy)
		}
		d.table.Reading.caution(cause+" The other cells were given to the columns in which they stand.",
			"Check those rows, or fill their empty cells with NA.")
	}
	d.table.Reading.note("The columns are aligned with spaces.")
	d.text = out
	d.separator = ' '
	return nil
}

// checkCounts requires the same number of tokens in every row. A header may leave out the one over row names.
func (a *aligned) checkCounts(j *job.Job) error {
	width := len(a.top.tokens)
	settled := !a.named
	for line := range a.rows(j) {
		isRepeat := len(line.tokens) == len(a.top.tokens) && len(line.tokens) < width && line.values() == 0
		if line.start == a.top.start || isRepeat {
			continue
		}
		if !settled && len(line.tokens) == width+1 {
			width++
		}
		settled = true
		if len(line.tokens) != width {
			cause := fmt.Sprintf("Line %d has %s where %s were expected, and the columns do not line up to show where they belong.",
				a.line(line.start), words.Count(len(line.tokens), "cell"), words.Int(width))
			return notice.Refuse(notice.UnalignedRows, cause, unalignedRemedy)
		}
	}
	return nil
}

func (a *aligned) appendCells(out []byte, line spacedLine, cells [][]token) []byte {
	for c, cell := range cells {
		if c > 0 {
			out = append(out, ' ')
		}
		if len(cell) == 0 {
			continue
		}
		text := line.text[cell[0].from:cell[len(cell)-1].to]
		if text[0] != '"' && bytes.IndexByte(text, ' ') >= 0 {
			out = a.appendQuoted(out, text)
		} else {
			out = append(out, text...)
		}
	}
	return out
}

func (a *aligned) appendQuoted(out, text []byte) []byte {
	quote := `""`
	if a.escapes {
		quote = `\"`
	}
	out = append(out, '"')
	out = append(out, bytes.ReplaceAll(text, []byte(`"`), []byte(quote))...)
	return append(out, '"')
}
