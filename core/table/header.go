package table

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/words"
)

// readHeader names the columns, and returns the offset of the data.
func (d *delimited) readHeader(body profile, records []record, given int) int {
	reading := &d.table.Reading
	position, found := 0, given > 0
	if given == 0 {
		position, found = body.findHeader(d.scanner, records)
	}
	header := records[position]
	if position > 0 {
		reading.note("Skipped %s above the table.", words.Count(position, "title "+d.noun))
	}
	if !found {
		d.table.Columns, reading.Header = make([]Column, body.width), -1
		if given == 0 {
			cause := fmt.Sprintf("The first %s looks like data, so the columns are called column1, column2 and so on.", d.noun)
			reading.caution(cause, fmt.Sprintf("If it holds names, set the header to %d.", d.line(header.start)), "header")
		}
		return header.start
	}
	reading.Header = d.line(header.start)
	names := header.fields
	if uncommented := body.commentNames(d.scanner, header); uncommented != nil {
		names = uncommented
		reading.note("The column names are taken from the comment on %s %d.", d.noun, reading.Header)
	} else if has, sure := hasRowNames(d.scanner, header, records[position+1:]); has {
		names = append([]string{""}, names...)
		if sure {
			reading.note("The first column has no header, and is taken as row names.")
		} else {
			reading.caution("The header has one name too few, so the first column is taken as row names, as R writes them.",
				"If another column lacks its name, add it.")
		}
	}
	for _, name := range names {
		d.table.Columns = append(d.table.Columns, Column{Name: name})
	}
	return header.end
}

// findHeader returns the position of the header among the first records. If
// there is none, it returns that of the first row of data.
func (p profile) findHeader(s scanner, records []record) (position int, found bool) {
	if isEurostatCorner(records[0].fields[0]) {
		return 0, true
	}
	position, found = p.lastComment(s, records)
	if found {
		return position, true
	}
	firstData := slices.IndexFunc(records, p.isData)
	if firstData < 0 { // all text, where the data would outscore the header
		return max(0, slices.IndexFunc(records, func(r record) bool { return p.headerScore(s, r) > 0 })), true
	}
	position, best := 0, 0.0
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

func (p profile) isData(r record) bool {
	numbers, misfits, _ := p.tally(r.fields)
	return numbers > misfits && 2*len(r.fields) > p.width
}

func isYear(number int) bool { return number >= 1800 && number <= 2100 }

// isYears reports whether the first record counts up or down by whole years across the numeric columns, as no later one does.
func (p profile) isYears(records []record) bool {
	counts := func(r record) bool {
		var years []int
		for c, cell := range r.fields[:min(len(r.fields), p.width)] {
			if !p.numeric[c] {
				continue
			}
			year, err := strconv.Atoi(cell)
			if err != nil || !isYear(year) {
				return false
			}
			years = append(years, year)
		}
		n := len(years)
		if n > 1 && years[0] > years[1] {
			slices.Reverse(years)
		}
		return n > 1 && slices.IsSorted(years) && len(slices.Compact(years)) == n
	}
	// The header of a file joined below has the same word in its corner.
	isRival := func(r record) bool { return counts(r) && (p.numeric[0] || r.fields[0] != records[0].fields[0]) }
	return counts(records[0]) && !slices.ContainsFunc(records[1:], isRival)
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
	if strings.HasPrefix(r.fields[0], "#") || bytes.Contains(line, []byte(": ")) {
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

// commentNames reads the names of a header that is a comment, as numpy's savetxt writes
// it. They may be separated otherwise than the data. It returns nil if they do not fit.
func (p profile) commentNames(s scanner, r record) []string {
	line, isComment := bytes.CutPrefix(s.text[r.start:r.end], []byte("#"))
	if !isComment || len(r.fields) == p.width && r.fields[0] == "#" && s.separator != ' ' {
		return nil
	}
	s.text = bytes.TrimSpace(bytes.TrimLeft(line, "#"))
	if names, _ := s.fields(0); len(names) == p.width && s.separator != ' ' {
		// In "# of children", the sign is part of the name.
		if strings.Contains(names[0], " ") || slices.Contains(names[1:], names[0]) || slices.Contains(p.numeric, false) {
			return nil
		}
		return names
	}
	names := strings.FieldsFunc(string(s.text), func(c rune) bool { return strings.ContainsRune(separators, c) })
	if len(names) != p.width || !slices.ContainsFunc(names, func(name string) bool { return spellingOf(name) == notNumber }) {
		return nil
	}
	return names
}

// lastComment returns the position of the comment just above the data, if it can be the header.
func (p profile) lastComment(s scanner, records []record) (position int, found bool) {
	position = slices.IndexFunc(records, func(r record) bool { return s.text[r.start] != '#' }) - 1
	if position < 0 || !p.isData(records[position+1]) || p.isYears(records[position+1:]) {
		return 0, false
	}
	if _, misfits, _ := p.tally(records[position+1].fields); misfits > 0 {
		return 0, false
	}
	return position, p.commentNames(s, records[position]) != nil
}

// hasRowNames recognises R's write.table, whose header leaves the row names unnamed. It
// is sure if they are quoted or count the rows, and the rows do not just end in a separator.
func hasRowNames(s scanner, header record, body []record) (has, sure bool) {
	seen := map[string]bool{}
	quoted, counting, rising, filled := true, true, true, false
	last, fractions, texts := 0, 0, 0
	for i, r := range body {
		name := r.fields[0]
		if len(r.fields) != len(header.fields)+1 || seen[name] {
			return false, false
		}
		seen[name] = true
		number, err := strconv.Atoi(name)
		switch {
		case spellingOf(name) == notNumber:
			texts++
		case err != nil || number < 1:
			fractions++
		}
		quoted = quoted && s.text[r.start] == '"'
		counting = counting && name == strconv.Itoa(i+1)
		rising, last = rising && number > last, number
		filled = filled || r.fields[len(r.fields)-1] != ""
	}
	switch {
	case len(body) == 0:
		return false, false
	case !filled:
		return quoted && counting && (s.separator == ' ' || s.separator == '\t'), false
	case quoted || counting:
		return true, true
	case s.separator == ',': // a decimal comma also gives one cell more
		return rising, false
	}
	// R names a repeated row 7.1, but a column of decimals is data.
	return 2*fractions < len(body) || 2*texts > len(body), false
}
