package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A headerWatch looks among the rows for the header of another file, joined to the end of the first.
type headerWatch struct {
	*delimited
	body    profile
	sampled []record
	names   []string // folded, as known is
	known   map[string]bool
	// landmark is a name that is a word, in a header where others start as numbers do.
	landmark []byte
	// belowData is false just under a header, where a row of units or labels may stand.
	belowData bool
}

// watchHeaders returns nil if the file has no names to compare, or no numbers to tell names from.
func (d *delimited) watchHeaders(body profile, sampled []record) *headerWatch {
	if d.table.Reading.Header < 0 || !slices.Contains(body.numeric, true) {
		return nil
	}
	w := &headerWatch{delimited: d, body: body, sampled: sampled, known: map[string]bool{}}
	var word []byte
	numbered := false
	for _, c := range d.table.Columns {
		name := foldName(tidy(c.Name))
		w.names = append(w.names, name)
		w.known[name] = true
		if startsAsValue([]byte(c.Name)) {
			numbered = true
		} else if len(c.Name) > len(word) {
			word = []byte(c.Name)
		}
	}
	if numbered {
		w.landmark = word
	}
	return w
}

// startsAsValue reports whether a field opens with a digit, a sign or a currency, as few names do.
func startsAsValue(field []byte) bool {
	for i, c := range field {
		if c >= utf8.RuneSelf {
			first, _ := utf8.DecodeRune(field[i:])
			return unicode.IsSymbol(first)
		}
		if c != '"' && c != ' ' {
			return isDigit(c) || c == '-' || c == '+' || c == '.' || c == '$'
		}
	}
	return false
}

// check refuses the record in [at, end), which has so many fields, if it is another header than the first.
func (w *headerWatch) check(at, end, fields int) error {
	if w == nil {
		return nil
	}
	if fields > len(w.names) && w.endsInOtherOrder(at) {
		return w.refuse(at, "has the columns in another order")
	}
	if w.holdsValue(at, end) && (w.landmark == nil || !bytes.Contains(w.text[at:end], w.landmark)) {
		w.belowData = true
		return nil
	}
	return w.judge(at)
}

// opensNumber is a table, since a branch on a column's random signs would be slow.
var opensNumber = [256]bool{
	'-': true, '0': true, '1': true, '2': true, '3': true, '4': true, '5': true, '6': true, '7': true, '8': true, '9': true,
}

// holdsValue clears nearly every row of data at a glance.
func (w *headerWatch) holdsValue(at, end int) bool {
	if opensNumber[w.text[at]] {
		return true
	}
	// Eight bytes at a time, and blind to quotes: a name may hold a space before a digit, but hardly another separator.
	for next := at; next+8 < end && w.separator != ' '; next += 8 {
		found := matches(binary.LittleEndian.Uint64(w.text[next:]), w.separator)
		if found != 0 && opensNumber[w.text[next+bits.TrailingZeros64(found)>>3+1]] {
			return true
		}
	}
	for at < end {
		if opensNumber[w.text[at]] {
			return true
		}
		stop := w.fieldEnd(at)
		if startsAsValue(w.text[at:stop]) {
			return true
		}
		at = stop + 1
	}
	return false
}

// endsInOtherOrder finds a header that runs on from the last row of a file without a final line end.
func (w *headerWatch) endsInOtherOrder(at int) bool {
	fields, _ := w.fields(at)
	surplus := foldNames(fields[min(len(fields), len(w.names)):])
	isOther := func(name string) bool { return name == "" || !w.known[name] }
	return len(surplus) == len(w.names)-1 && !slices.ContainsFunc(surplus, isOther) && !slices.Equal(surplus, w.names[1:])
}

// foldNames also takes off the quotes that a second file's byte-order mark hid from the scanner.
func foldNames(fields []string) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		name := tidy(field)
		if unquoted, err := strconv.Unquote(name); err == nil {
			name = unquoted
		}
		names[i] = foldName(name)
	}
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return names
}

func (w *headerWatch) judge(at int) error {
	fields, end := w.fields(at)
	names := foldNames(fields)
	if len(names) < 2 {
		return nil
	}
	if w.repeats(names) {
		w.belowData = false
		return nil
	}
	shared := 0
	for _, name := range names {
		if name != "" && w.known[name] {
			shared++
		}
	}
	if !w.couldBeNames(names) || !w.headsData(end, len(names)) {
		return nil
	}
	isOther := func(name string) bool { return name != "" && !w.known[name] }
	switch {
	case !slices.ContainsFunc(names, isOther):
		return w.refuse(at, "has the columns in another order")
	case w.belowData && (shared > 0 || w.isUnlikeData(fields)):
		return w.refuse(at, "has other names, such as "+words.Quote(tidy(fields[slices.IndexFunc(names, isOther)])))
	}
	return nil
}

// repeats reports whether each name is in its own column. R leaves the one over its row names out.
func (w *headerWatch) repeats(names []string) bool {
	opens := func(all []string) bool { return len(names) <= len(all) && slices.Equal(names, all[:len(names)]) }
	return opens(w.names) || w.names[0] == "" && opens(w.names[1:])
}

// couldBeNames requires cells that differ, each a known name, a word, or a year in a header that has such names.
func (w *headerWatch) couldBeNames(names []string) bool {
	seen := map[string]bool{}
	for i, name := range names {
		year, _ := strconv.Atoi(name)
		isNew := spellingOf(name) == notNumber || w.landmark != nil && isYear(year) || i == 0 && name == ""
		if !w.known[name] && (!isNew || seen[name]) {
			return false
		}
		seen[name] = true
	}
	return true
}

// headsData reports whether one of the next records has numbers, and about as many cells as there are names.
func (w *headerWatch) headsData(at, names int) bool {
	const reach = 3
	for range reach {
		fields, end := w.fields(w.nextRecord(at))
		hasNumber := slices.ContainsFunc(fields, func(cell string) bool { return spellingOf(cell) > noValue })
		if hasNumber && (len(fields) == names || len(fields) == names+1) {
			return true
		}
		at = end
	}
	return false
}

// isUnlikeData tells new names from answers such as "refused", which other rows hold too, or which fill one column only.
func (w *headerWatch) isUnlikeData(fields []string) bool {
	for c, cell := range fields {
		holders := 0
		for _, r := range w.sampled {
			if c < len(r.fields) && r.fields[c] == cell {
				holders++
			}
		}
		if holders > 1 {
			return false
		}
	}
	_, misfits, _ := w.body.tally(fields)
	return misfits > 1
}

func (w *headerWatch) refuse(at int, difference string) error {
	cause := fmt.Sprintf("A second header, on %s %d, %s. The rows below it could be read into the wrong columns.",
		w.noun, w.line(at), difference)
	remedy := "Join the files by column name, as with rbind in R or append in Stata. If the columns do match, delete that " + w.noun + "."
	return notice.Refuse(notice.SecondHeader, cause, remedy)
}
