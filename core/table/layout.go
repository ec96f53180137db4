package table

import (
	"bytes"
	"slices"
	"strconv"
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

// sample returns the first records from an offset that are not empty.
func (s scanner) sample(at int) (records []record) {
	from := at
	for len(records) < sampledRecords && (at-from < sampledBytes || len(records) < 3) {
		if at = s.nextRecord(at); at == len(s.text) {
			break
		}
		fields, end := s.fields(at)
		if !s.isEmpty(at, end) {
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
func detectSeparator(text []byte) (separator byte, start int) {
	if rest, ok := bytes.CutPrefix(text, []byte("sep=")); ok && len(rest) > 1 &&
		strings.IndexByte(separators, rest[0]) >= 0 && isLineEnd(rest[1]) {
		return rest[0], len("sep=;")
	}
	// A later candidate must do clearly better, or a few title rows with commas would outvote semicolons.
	const margin = 0.1
	separator, best := ',', margin
	for _, candidate := range []byte(separators) {
		records := scanner{text[:min(len(text), sampledBytes)], candidate}.sample(0)
		_, share := commonWidth(records)
		if candidate == ' ' && (best > margin || share < 0.7) {
			continue
		}
		if share > best+margin {
			separator, best = candidate, share
		}
	}
	return separator, 0
}

// A profile is the shape of a table's body, against which other records are judged.
type profile struct {
	width   int
	numeric []bool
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
	var p profile
	if p.width, _ = commonWidth(records); !slices.ContainsFunc(body, func(r record) bool { return len(r.fields) > 1 }) {
		p.width = len(records[0].fields)
	}
	votes := make([]int, p.width)
	for _, r := range body {
		for c, cell := range r.fields[:min(len(r.fields), p.width)] {
			if kind := spellingOf(cell); kind == notNumber {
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
		kind := spellingOf(cell)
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

// findHeader returns the position of the header among the first records. If
// there is none, it returns that of the first row of data.
func (p profile) findHeader(s scanner, records []record) (position int, found bool) {
	firstData := slices.IndexFunc(records, func(r record) bool {
		numbers, misfits, _ := p.tally(r.fields)
		return numbers > misfits && 2*len(r.fields) > p.width
	})
	if firstData < 0 { // all text, where the data would outscore the header
		return max(0, slices.IndexFunc(records, func(r record) bool { return p.headerScore(s, r) > 0 })), true
	}
	best := 0.0
	for i, r := range records[:firstData] {
		if score := p.headerScore(s, r); score > best {
			position, best = i, score
		}
	}
	if best > 0 {
		return position, true
	}
	// Too few names are still names: the rows' surplus cells are then reported.
	if firstData > 0 {
		above := records[firstData-1].fields
		if _, _, texts := p.tally(above); texts > 1 && texts == len(above) {
			return firstData - 1, true
		}
	}
	// Names such as 1990, 1991 look like data, but for a text above numbers or an empty corner.
	first := records[firstData].fields
	_, misfits, _ := p.tally(first)
	return firstData, misfits > 0 || first[0] == "" || p.isYears(records[firstData:])
}

// isYears reports whether the first record counts up by whole years across the numeric columns, as no later one does.
func (p profile) isYears(records []record) bool {
	rising := func(r record) bool {
		last, n := 1799, 0
		for c, cell := range r.fields[:min(len(r.fields), p.width)] {
			if !p.numeric[c] {
				continue
			}
			year, err := strconv.Atoi(cell)
			if err != nil || year <= last || year > 2100 {
				return false
			}
			last, n = year, n+1
		}
		return n > 1
	}
	return rising(records[0]) && !slices.ContainsFunc(records[1:], rising)
}

// headerScore is 1 for a record that names every column, less for each mark of a title, and 0 for a plain title.
func (p profile) headerScore(s scanner, r record) float64 {
	_, _, texts := p.tally(r.fields)
	if texts == 0 || len(r.fields) < p.width-1 || texts == 1 && p.width > 2 && r.fields[0] != "" && slices.Contains(r.fields, "") {
		return 0
	}
	score := 0.5 + 0.5*float64(min(texts, p.width))/float64(p.width)
	if len(r.fields) != p.width {
		score -= 0.2
	}
	line := s.text[r.start:r.end]
	if line[0] == '#' || bytes.Contains(line, []byte(": ")) {
		score -= 0.1
	}
	if bytes.Contains(line, []byte{s.separator, ' '}) {
		score -= 0.02
	}
	next := s.nextRecord(r.end)
	if bytes.Count(s.text[r.end:next], []byte{'\n'}) > 1 || s.isEmpty(next, s.measure(next, 0).end) {
		score -= 0.01 // an empty row follows
	}
	return score
}

var summaryWords = []string{"total", "totals", "grand total", "sum", "mean", "average", "summe", "gesamt", "summa", "totalt", "totale", "totaal"}

// isFooter recognises a note or a total below the data. A total stands in a
// numeric column, or in a column that has no such word in the sample.
func (p profile) isFooter(fields []string, sampled []record) bool {
	numbers, misfits, texts := p.tally(fields)
	if numbers == 0 {
		// A full row of text stays, and is reported as unreadable if its columns are used.
		partial := len(fields) != p.width || slices.Contains(fields, "")
		return partial && (misfits > 0 || texts > 0 && len(fields) == 1)
	}
	for c, cell := range fields {
		if !slices.Contains(summaryWords, strings.TrimSuffix(strings.ToLower(cell), ":")) {
			continue
		}
		uses := 0
		for _, r := range sampled {
			if c < len(r.fields) && r.fields[c] == cell {
				uses++
			}
		}
		if uses <= 1 {
			return true
		}
	}
	return false
}

// hasRowNames recognises R's write.table, whose header leaves the row names unnamed.
func hasRowNames(s scanner, header record, body []record) bool {
	seen := map[string]bool{}
	for i, r := range body {
		name := r.fields[0]
		if len(r.fields) != len(header.fields)+1 || r.fields[len(r.fields)-1] == "" && i == 0 || seen[name] ||
			s.text[r.start] != '"' && name != strconv.Itoa(i+1) {
			return false
		}
		seen[name] = true
	}
	return len(body) > 0
}
