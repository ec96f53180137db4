package table

import (
	"slices"
	"strings"
)

// Eurostat writes ":" for a missing value, and puts flags after a cell: "5.1 p", "5.1 (be)", ": @C".

// isFlags also accepts no flags at all.
func isFlags(text string) bool {
	const mostFlags = 5
	text = strings.Trim(text, " ()")
	status := strings.TrimLeft(text, "bcdefimnprsuvz")
	return len(text)-len(status) <= mostFlags && slices.Contains([]string{"", "C", "N", "P"}, strings.TrimLeft(status, "@|"))
}

func isNotAvailable(cell string) bool { return strings.HasPrefix(cell, ":") && isFlags(cell[1:]) }

// isEurostatCorner recognises the first name of a bulk download, such as freq,unit,geo\TIME_PERIOD.
func isEurostatCorner(cell string) bool {
	_, across, found := strings.Cut(cell, `\`)
	return found && slices.Contains([]string{"time", "time_period", "geo"}, strings.ToLower(across))
}

// parseFlagged reads a number that is followed by flags, and reports notNumber for anything else.
func parseFlagged(cell string, mark byte) (float64, spelling) {
	cell = strings.TrimSpace(cell)
	space := strings.LastIndexByte(cell, ' ')
	if space < 1 || !isDigit(cell[space-1]) || !isFlags(cell[space+1:]) {
		return unreadable, notNumber
	}
	return parseCell(cell[:space], mark)
}

// usesFlags recognises Eurostat's files. In others, "5 m" or "3 d" has a unit, and stays unreadable.
func usesFlags(records []record) bool {
	for _, r := range records {
		if isEurostatCorner(r.fields[0]) {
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
