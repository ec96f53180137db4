package table

import (
	"regexp"
	"strings"
)

// Eurostat writes ":" for a missing value, and puts flags after a cell: "5.1 p", "5.1 (be)", ": @C".
const flagPattern = `\(?[bcdefimnprsuvz]{0,5}([@|]?[CNP])?\)?`

var (
	notAvailable = regexp.MustCompile(`^: *` + flagPattern + `$`)
	flagsAlone   = regexp.MustCompile(`^` + flagPattern + `$`)
	// eurostatCorner is the first name of a bulk download, such as freq,unit,geo\TIME_PERIOD.
	eurostatCorner = regexp.MustCompile(`(?i)^[\w,]+\\(time|time_period|geo)$`)
)

func isNotAvailable(cell string) bool {
	return strings.HasPrefix(cell, ":") && notAvailable.MatchString(cell)
}

// parseFlagged reads a number that is followed by flags, and reports notNumber for anything else.
func parseFlagged(cell string, mark byte) (float64, spelling) {
	cell = strings.TrimSpace(cell)
	space := strings.LastIndexByte(cell, ' ')
	if space < 1 || !isDigit(cell[space-1]) || !flagsAlone.MatchString(cell[space+1:]) {
		return unreadable, notNumber
	}
	return parseCell(cell[:space], mark)
}

// usesFlags recognises Eurostat's files. In others, "5 m" or "3 d" has a unit, and stays unreadable.
func usesFlags(records []record) bool {
	for _, r := range records {
		if eurostatCorner.MatchString(r.fields[0]) {
			return true
		}
		for _, cell := range r.fields {
			if isNotAvailable(cell) {
				return true
			}
		}
	}
	return false
}
