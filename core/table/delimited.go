package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// delimited is the source of a text file, or of a sheet written out as one.
type delimited struct {
	scanner
	starts []uint32
	table  *Table
	noun   string // "line", or "row" in a sheet

	mark      byte // the decimal mark that the file seems to use
	markSeen  bool // some sampled cell can be read no other way
	markGiven bool

	sheet       bool // text cells are quoted, and stored numbers are not
	flags       bool // numbers may be followed by Eurostat's flags
	bareNumbers bool // some numbers are not quoted, so quotes mark text
}

func (t *Table) readDelimited(j *job.Job, text []byte, options Options) error {
	d := &delimited{scanner: scanner{text: text}, table: t, noun: "line"}
	t.source = d
	d.sheet = t.Reading.Format == "xlsx"
	if d.sheet {
		d.noun = "row"
	} else if detectEscapes(text) {
		d.escapes = true
		t.Reading.note(`Inside quotes, \" is read as a quote.`)
	}
	start := 0
	if options.Separator == "" {
		d.separator, start = detectSeparator(text, d.escapes)
	} else {
		d.separator = separators[slices.Index(separatorNames, options.Separator)]
	}
	if a := detectAligned(d.scanner, options); a != nil && start == 0 {
		if err := d.readAligned(j, a); err != nil {
			return err
		}
	}
	t.Reading.Separator = separatorNames[strings.IndexByte(separators, d.separator)]
	if options.Header > 0 {
		start = d.lineStart(options.Header)
		if start < 0 || d.isEmpty(start, d.measure(start, 0).end) {
			cause := fmt.Sprintf("There are no column names in %s %d.", d.noun, options.Header)
			return notice.Refuse(notice.NoHeader, cause, fmt.Sprintf("Choose another header %s.", d.noun), "header")
		}
	}
	records := d.sample(start)
	if len(records) == 0 {
		if len(bytes.Trim(d.text[start:], "\r\n\""+separators)) > 0 {
			return d.tooLong(d.nextRecord(start))
		}
		return notice.Refuse(notice.EmptyTable, "The file is empty: it holds no table.", "")
	}
	if first := d.text[records[0].start:records[0].end]; t.Reading.Format == "text" && isJSON(string(first)) {
		return notice.Refuse(notice.UnknownFormat, "This is JSON, not a table.", formatRemedy)
	}
	body := newProfile(records)
	d.flags = body.flags
	start = d.readHeader(body, records, options.Header)
	if err := checkShape(0, len(t.Columns)); err != nil {
		return err
	}
	if err := d.index(j, start, body, records); err != nil {
		return err
	}
	t.Rows = len(d.starts)
	if t.Rows == 0 {
		return notice.Refuse(notice.EmptyTable, "The file has a header but no rows of data.", "Check that it was saved whole.")
	}
	d.inspect(j, options.Decimal)
	return nil
}

func (d *delimited) tooLong(at int) error {
	cause := fmt.Sprintf("The row at %s %d is over the limit of %d MB for one row.", d.noun, d.line(at), maxRecord/1_000_000)
	return notice.Refuse(notice.TooLarge, cause, "Check that the file is a table, and that its quotes are closed.")
}

func isJSON(line string) bool {
	line = strings.TrimSpace(line)
	return line == "[" || line == "{" || strings.HasPrefix(line, `{"`) || strings.HasPrefix(line, "[{")
}

// A fault counts the records that share a defect, and keeps the offsets of the first few.
type fault struct {
	count  int
	starts []int
}

func (f *fault) add(start int) {
	f.count++
	if f.count <= words.Few {
		f.starts = append(f.starts, start)
	}
}

func (d *delimited) locate(f fault) string {
	var lines []int
	for _, start := range f.starts {
		lines = append(lines, d.line(start))
	}
	return words.Places(d.noun, lines, f.count)
}

// index finds where each row starts, and leaves out empty rows, footers and rows with surplus cells.
func (d *delimited) index(j *job.Job, at int, body profile, sampled []record) error {
	width := len(d.table.Columns)
	last := sampled[len(sampled)-1]
	d.starts = make([]uint32, 0, min(limit.rows, len(d.text)/(last.end/len(sampled)+1)*9/8)+1)
	var uneven []int32 // rows with too few or too many cells
	var empty, swallowing fault
	headers := d.watchHeaders(body, sampled)
	for at = d.nextRecord(at); at < len(d.text); at = d.nextRecord(at) {
		var m shape
		m.fields, m.end = d.measurePlain(at)
		if m.fields == 0 {
			m = d.measure(at, width)
		}
		if m.unclosed {
			cause := fmt.Sprintf("A quote on line %d is never closed.", d.line(at))
			return notice.Refuse(notice.UnclosedQuote, cause, `Remove it, or double it ("") inside a quoted cell.`)
		}
		if m.end-at > maxRecord {
			return d.tooLong(at)
		}
		if m.swallows {
			swallowing.add(at)
		}
		if d.isEmpty(at, m.end) {
			empty.add(at)
		} else {
			if err := headers.check(at, m.end, m.fields); err != nil {
				return err
			}
			if m.fields != width {
				uneven = append(uneven, int32(len(d.starts)))
			}
			d.starts = append(d.starts, uint32(at))
			if len(d.starts) > limit.rows+maxFooter {
				break
			}
		}
		j.Tick((m.end-at)/bytesPerTick + 1)
		at = m.end
	}
	if empty.count > 0 {
		d.table.Reading.note("Skipped %s.", words.Count(empty.count, "empty row"))
	}
	if swallowing.count > 0 && !d.sheet {
		cause := fmt.Sprintf("A quoted cell runs over several lines (%s).", d.locate(swallowing))
		d.table.Reading.caution(cause, "If its quote is a stray one, remove the quote.")
	}
	if len(d.starts) <= limit.rows+maxFooter {
		d.dropFooter(j, body, sampled)
	}
	if err := checkShape(len(d.starts), width); err != nil {
		return err
	}
	return d.judgeUneven(j, uneven)
}

// maxSurplusShare of the rows may have surplus cells before the whole reading is in doubt.
const maxSurplusShare = 0.05

// judgeUneven pads short rows. It drops long ones, since their cells may be in the wrong columns.
func (d *delimited) judgeUneven(j *job.Job, uneven []int32) error {
	const dropped = 1<<32 - 1
	width := len(d.table.Columns)
	var short, long fault
	for _, row := range uneven {
		if int(row) >= len(d.starts) {
			break
		}
		start := int(d.starts[row])
		fields, _ := d.fields(start)
		j.Tick(8 * len(fields))
		filled := func(cell string) bool { return cell != "" }
		named := func(c Column) bool { return c.Name != "" }
		if len(fields) < width && slices.ContainsFunc(d.table.Columns[len(fields):], named) {
			short.add(start)
		} else if len(fields) > width && slices.ContainsFunc(fields[width:], filled) {
			long.add(start)
			d.starts[row] = dropped
		}
	}
	const remedy = "Put quotes around cells that hold the separator, or set the separator or the header line."
	if float64(long.count) > maxSurplusShare*float64(len(d.starts)) {
		cause := fmt.Sprintf("The header has %s, but there are more cells in %s (%s).",
			words.Count(width, "column"), words.Count(long.count, "row"), d.locate(long))
		return notice.Refuse(notice.UnevenRows, cause, remedy, "separator", "header")
	}
	if long.count > 0 {
		d.starts = slices.DeleteFunc(d.starts, func(start uint32) bool { return start == dropped })
		cause := fmt.Sprintf("Left out %s with more cells than the header (%s).", words.Count(long.count, "row"), d.locate(long))
		d.table.Reading.caution(cause, remedy, "separator", "header")
	}
	if short.count > 0 {
		cause := fmt.Sprintf("Found %s with fewer cells than the header (%s). The last columns count as missing there.",
			words.Count(short.count, "row"), d.locate(short))
		d.table.Reading.caution(cause, "")
	}
	return nil
}

func (d *delimited) cell(row, column int) string {
	at, found := d.skip(int(d.starts[row]), column)
	if !found {
		return ""
	}
	return d.field(at, d.fieldEnd(at))
}

// quotedCell returns a cell if it is in quotes, and otherwise nothing.
func (d *delimited) quotedCell(row, column int) string {
	at, found := d.skip(int(d.starts[row]), column)
	if !found || !d.isQuoted(at) {
		return ""
	}
	return d.field(at, d.fieldEnd(at))
}

func (d *delimited) place(row int) (string, int) { return d.noun, d.line(int(d.starts[row])) }
