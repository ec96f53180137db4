package table

import (
	"bytes"
	"fmt"
	"strings"
	"sync"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// inspectedCells bounds the sample of cells, spread over the file, that types the columns.
const inspectedCells = 20_000

// A census counts a column's cells by spelling.
type census [spellings]int

func (c *census) mostlyText() bool {
	return c[notNumber] > c.numbers()
}

// inspect finds the numeric columns, and the decimal mark that the file favours.
func (d *delimited) inspect(j *job.Job, decimal string) {
	columns := d.table.Columns
	counts := make([]census, len(columns))
	rows := min(400, max(3, inspectedCells/len(columns)))
	for row := 0; row < len(d.starts); row += len(d.starts)/rows + 1 {
		at, more := int(d.starts[row]), true
		for c := 0; more && c < len(columns); c++ {
			end := d.fieldEnd(at)
			_, kind, _ := d.parseField(at, end, '.')
			counts[c][kind]++
			d.bareNumbers = d.bareNumbers || kind > noValue && !d.isQuoted(at)
			at, more = end+1, d.continues(end)
			j.Tick(16)
		}
	}
	points, commas := 0, 0
	for c := range columns {
		columns[c].Numeric = !counts[c].mostlyText()
		if columns[c].Numeric {
			points, commas = points+counts[c][ownMark], commas+counts[c][otherMark]
		}
	}
	d.markGiven, d.markSeen = decimal != "", (points == 0) != (commas == 0)
	if decimal == "" {
		// Spreadsheets save with semicolons where the comma is the decimal mark.
		decimal = "point"
		if commas > points || commas+points == 0 && d.separator == ';' {
			decimal = "comma"
		}
	}
	d.mark, d.table.Reading.Decimal = '.', decimal
	if decimal == "comma" {
		d.mark = ','
	}
}

// These bound the memory of the texts that a parse remembers.
const (
	maxTexts      = 100_000
	maxTextLength = 100
)

// A parse is one column being read under one decimal mark.
type parse struct {
	column   int
	mark     byte
	values   []float64
	counts   census
	percents int
	// These count the numbers with a flag, with a leading zero, and in quotes with nothing that needs them.
	flagged, padded, quoted int
	// texts are fields already found to be no number. A category repeats them, and trying one is slow.
	texts map[string]bool
}

func (c *census) numbers() int { return c[neutral] + c[ambiguous] + c[ownMark] + c[otherMark] }

func (d *delimited) numbers(j *job.Job, columns []int) []*Numbers {
	parses := make([]*parse, len(columns))
	for i, c := range columns {
		parses[i] = &parse{column: c, mark: d.mark, values: j.Floats(len(d.starts))}
	}
	d.parseAll(j, parses)
	result := make([]*Numbers, len(columns))
	for i, p := range parses {
		// A column's own cells outrank the file's habit.
		if !d.markGiven && p.counts[otherMark] > p.counts[ownMark] {
			p = &parse{column: p.column, mark: otherThan(p.mark), values: p.values}
			d.parseAll(j, []*parse{p})
		}
		result[i] = &Numbers{Values: p.values, Text: p.counts.mostlyText()}
		quotesMarkText := d.bareNumbers || d.sheet
		if !result[i].Text {
			d.addDoubts(j, p, result[i])
		} else if quotesMarkText && p.counts[noValue] > 0 {
			quoted := func(row int) string { return d.quotedCell(row, p.column) }
			result[i].keepWords(j, d.table.Columns[p.column].Name, isMissingWord, quoted)
		}
		heldAsText := p.quoted > 0 && p.quoted == p.counts.numbers() && quotesMarkText
		result[i].Codes = !result[i].Text && (heldAsText || p.padded > 0)
	}
	return result
}

func (d *delimited) parseAll(j *job.Job, parses []*parse) {
	perRow := len(d.text)/len(d.starts)/bytesPerTick + 1
	var adding sync.Mutex
	_ = j.Halves(len(d.starts), perRow, func(j *job.Job, lo, hi int) error { // it cannot fail
		own := make([]*parse, len(parses))
		for i, p := range parses {
			own[i] = &parse{column: p.column, mark: p.mark, values: p.values, texts: map[string]bool{}}
		}
		for row := lo; row < hi; row++ {
			d.parseRow(row, own)
			j.Tick(perRow)
		}
		adding.Lock()
		defer adding.Unlock()
		for i, p := range parses {
			p.add(own[i])
		}
		return nil
	})
}

// add adds the counts of some rows.
func (p *parse) add(part *parse) {
	for kind, n := range part.counts {
		p.counts[kind] += n
	}
	p.percents, p.flagged = p.percents+part.percents, p.flagged+part.flagged
	p.padded, p.quoted = p.padded+part.padded, p.quoted+part.quoted
}

func (d *delimited) parseRow(row int, parses []*parse) {
	at, column, more := int(d.starts[row]), 0, true
	for _, p := range parses {
		if more && column < p.column {
			at, more = d.skip(at, p.column-column)
		}
		if !more {
			p.values[row] = missing
			continue
		}
		value, end, kind := parsePlain(d.text, at, p.mark)
		switch {
		case kind == notNumber || !d.endsField(end) || p.mark == d.separator:
			end = d.fieldEnd(at)
			value, kind = d.parseCarefully(p, at, end)
		case d.sheet:
			kind = neutral
		case kind == neutral && end-at > 1 && d.text[at] == '0':
			p.padded++
		}
		p.values[row] = value
		p.counts[kind]++
		more, at, column = d.continues(end), end+1, p.column+1
	}
}

// parseField reads the field in [at, end), and returns its text too.
func (d *delimited) parseField(at, end int, mark byte) (value float64, kind spelling, cell string) {
	cell = d.field(at, end)
	if d.sheet && !d.isQuoted(at) { // a stored number says nothing of how text is typed
		value, kind = parseCell(cell, '.')
		return value, min(kind, neutral), cell
	}
	value, kind = parseCell(cell, mark)
	if kind == notNumber && d.flags {
		value, kind = parseFlagged(cell, mark)
	}
	return value, kind, cell
}

// parseCarefully reads a field that is no plain number, and counts what is special about it.
func (d *delimited) parseCarefully(p *parse, at, end int) (float64, spelling) {
	if p.texts[string(d.text[at:end])] {
		return unreadable, notNumber
	}
	value, kind, cell := d.parseField(at, end, p.mark)
	if kind == notNumber && len(p.texts) < maxTexts && end-at <= maxTextLength {
		p.texts[string(d.text[at:end])] = true
	}
	if kind <= noValue {
		return value, kind
	}
	if strings.Contains(cell, "%") {
		p.percents++
	}
	if d.flags && spellingOf(cell) == notNumber {
		p.flagged++
	}
	if isPadded(strings.Trim(cell, ` ="'`)) {
		p.padded++
	}
	if d.isQuoted(at) && isBare(cell) {
		p.quoted++
	}
	return value, kind
}

// addDoubts says where the column's own cells leave its reading open.
func (d *delimited) addDoubts(j *job.Job, p *parse, n *Numbers) {
	name := words.Quote(d.table.Columns[p.column].Name)
	if p.percents > 0 {
		cause := "Percentages in " + name + " are read as written: 12% is 12, not 0.12."
		if p.percents < p.counts[neutral]+p.counts[ambiguous]+p.counts[ownMark] {
			n.caution(cause+" Only some cells have the sign.", "Check that all are on one scale.")
		} else {
			n.caution(cause, "")
		}
	}
	if p.flagged > 0 {
		cause := fmt.Sprintf("In %s, letters follow the number in %s. They were taken as Eurostat's flags, "+
			"such as p for provisional, and the numbers were used.",
			name, words.Count(p.flagged, "cell"))
		n.caution(cause, "")
	}
	if d.markGiven || p.counts[ambiguous] == 0 || p.counts[ownMark] > 0 && p.counts[otherMark] == 0 {
		return
	}
	// Decimals like the rest of the file's need no comment; thousands always do.
	settled := p.mark == d.mark && p.counts[otherMark] == 0 && (d.markSeen || p.mark == '.' && d.separator == ',' && !d.sheet)
	for row := range d.starts {
		j.Tick(16)
		at, found := d.skip(int(d.starts[row]), p.column)
		end := d.fieldEnd(at)
		if !found || settled && bytes.IndexByte(d.text[at:end], otherThan(p.mark)) < 0 {
			continue
		}
		if value, kind, cell := d.parseField(at, end, p.mark); kind == ambiguous {
			other, _, _ := d.parseField(at, end, otherThan(p.mark))
			cause := fmt.Sprintf("Column %s is ambiguous: %s (%s) was read as %s, but could be %s.",
				name, words.Quote(strings.TrimSpace(cell)), d.table.Locate([]int{row}, 1), words.Exact(value), words.Exact(other))
			n.caution(cause, "Set the decimal mark to settle it.", "decimal")
			return
		}
	}
}
