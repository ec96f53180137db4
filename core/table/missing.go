package table

import (
	"fmt"
	"math"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// isMissingWord knows the missing codes that can also be a value: NA is Namibia, or North America.
func isMissingWord(cell string) bool {
	switch cell {
	case "NA", "<NA>", "N/A", "n/a", "NaN", "nan", "NULL", "null":
		return true
	}
	return false
}

// keepWords makes values of the cells of a text column that were read as missing, where the file holds them as text.
// heldText returns a row's cell if it is held so, and otherwise nothing. isValue says which of those are values.
func (n *Numbers) keepWords(j *job.Job, name string, isValue func(cell string) bool, heldText func(row int) string) {
	example := ""
	for row, value := range n.Values {
		if !math.IsNaN(value) {
			continue
		}
		j.Tick(8)
		cell := strings.TrimSpace(heldText(row))
		if !isValue(cell) {
			continue
		}
		n.Values[row] = unreadable
		if isMissing(cell) {
			example = cell
		}
	}
	if example != "" {
		cause := fmt.Sprintf("Column %s holds %s as text, so it is a value like any other, and not missing.",
			words.Quote(name), words.Quote(example))
		n.caution(cause, "If it marks a missing value, leave it out with a condition, and write it in quotes there.")
	}
}

func isWritten(cell string) bool { return cell != "" }

// spellsValue reports whether a row's cell looks like a missing code and is none: it is text, or the label of a number.
func (n *Numbers) spellsValue(row int, cell string) bool {
	cell = strings.TrimSpace(cell)
	return isWritten(cell) && isMissing(cell) && !math.IsNaN(n.Values[row])
}
