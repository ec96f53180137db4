package table

import (
	"bytes"
	"slices"
	"strings"
)

// separators are in order of preference: a comma inside a field is commoner than the others.
const separators = "\t;|, "

var separatorNames = []string{"tab", "semicolon", "pipe", "comma", "space"}

// The layout is judged from so many records, within so many bytes.
const (
	sampledRecords = 200
	sampledBytes   = 1 << 20
)

type record struct {
	fields     []string
	start, end int
}

// sample returns the first records from an offset that are not empty. It stops at one that is too long.
func (s scanner) sample(at int) (records []record) {
	from := at
	for len(records) < sampledRecords && (at-from < sampledBytes || len(records) < 3) {
		at = s.nextRecord(at)
		if at == len(s.text) {
			break
		}
		end := s.measure(at, 0).end
		if end-at > maxRecord {
			break
		}
		if !s.isEmpty(at, end) {
			fields, _ := s.fields(at)
			records = append(records, record{fields, at, end})
		}
		at = end
	}
	return records
}

// commonWidth returns the commonest number of fields, the largest among equals,
// and its share. A lone field is a title or a note, unless there is nothing else.
func commonWidth(records []record) (width int, share float64) {
	counts := map[int]int{}
	width = 1
	for _, r := range records {
		if n := len(r.fields); n > 1 {
			counts[n]++
			if counts[n] > counts[width] || counts[n] == counts[width] && n > width {
				width = n
			}
		}
	}
	return width, float64(counts[width]) / float64(max(1, len(records)))
}

// detectSeparator picks the separator that splits the most records alike. It
// returns the offset after Excel's "sep=;" line, when that decides.
func detectSeparator(text []byte, escapes bool) (separator byte, start int) {
	if rest, ok := bytes.CutPrefix(text, []byte("sep=")); ok && len(rest) > 1 &&
		strings.IndexByte(separators, rest[0]) >= 0 && isLineEnd(rest[1]) {
		return rest[0], len("sep=;")
	}
	// A later candidate must do clearly better, or a few title rows with commas would outvote semicolons.
	const margin = 0.1
	separator, best := ',', margin
	for _, candidate := range []byte(separators) {
		records := scanner{text[:min(len(text), sampledBytes)], candidate, escapes}.sample(0)
		// Comments above the data need not use its separator.
		comments := slices.IndexFunc(records, func(r record) bool { return text[r.start] != '#' })
		_, share := commonWidth(records[max(0, comments):])
		if candidate == ' ' && (best > margin || share < 0.7) {
			continue
		}
		if share > best+margin {
			separator, best = candidate, share
		}
	}
	return separator, 0
}

// detectEscapes reports whether the lines that hold \" are better quoted with it as an
// escape. Otherwise it is a backslash at the end of a cell, as in "C:\data\".
func detectEscapes(text []byte) bool {
	if bytes.IndexByte(text[:min(len(text), sniffed)], '"') < 0 && len(text) > sampledBytes {
		return false // spares a pass over a large file: R quotes the header too
	}
	votes := 0
	for range sampledRecords {
		at := bytes.Index(text, []byte(`\"`))
		if at < 0 {
			break
		}
		start, end := bytes.LastIndexAny(text[:at], "\r\n")+1, len(text)
		if length := bytes.IndexAny(text[at:], "\r\n"); length >= 0 {
			end = at + length
		}
		if (scanner{text: text[start:end], escapes: true}).isWellQuoted() {
			votes++
		}
		if (scanner{text: text[start:end]}).isWellQuoted() {
			votes--
		}
		text = text[end:]
	}
	return votes > 0
}

// isWellQuoted reports whether the quotes of one line enclose whole fields, under any separator.
func (s scanner) isWellQuoted() bool {
	isEdge := func(at int) bool {
		return at < 0 || at == len(s.text) || strings.IndexByte(separators, s.text[at]) >= 0
	}
	for at := 0; at < len(s.text); at++ {
		if s.text[at] != '"' {
			continue
		}
		_, closing := s.quotes(at)
		if closing == len(s.text) || !isEdge(at-1) || !isEdge(closing+1) {
			return false
		}
		at = closing
	}
	return true
}

// A profile is the shape of a table's body, against which other records are judged.
type profile struct {
	width   int
	numeric []bool
	flags   bool // numbers may be followed by Eurostat's flags
}

func (p profile) spelling(cell string) spelling {
	kind := spellingOf(cell)
	if kind == notNumber && p.flags {
		_, kind = parseFlagged(cell, '.')
	}
	return kind
}

func spellingOf(cell string) spelling {
	_, kind := parseCell(cell, '.')
	return kind
}

func newProfile(records []record) profile {
	body := records[len(records)/3:]
	if len(records) == 2 {
		body = records[1:]
	}
	p := profile{flags: usesFlags(records)}
	p.width, _ = commonWidth(records)
	if !slices.ContainsFunc(body, func(r record) bool { return len(r.fields) > 1 }) {
		p.width = len(records[0].fields)
	}
	votes := make([]int, p.width)
	for _, r := range body {
		for c, cell := range r.fields[:min(len(r.fields), p.width)] {
			if kind := p.spelling(cell); kind == notNumber {
				votes[c]--
			} else if kind != noValue {
				votes[c]++
			}
		}
	}
	for _, vote := range votes {
		p.numeric = append(p.numeric, vote > 0)
	}
	return p
}

// tally counts a record's numbers and texts in the numeric columns, and its texts in all.
func (p profile) tally(fields []string) (numbers, misfits, texts int) {
	for c, cell := range fields {
		kind := p.spelling(cell)
		if kind == notNumber {
			texts++
		}
		if c < p.width && p.numeric[c] {
			if kind == notNumber {
				misfits++
			} else if kind != noValue {
				numbers++
			}
		}
	}
	return numbers, misfits, texts
}
