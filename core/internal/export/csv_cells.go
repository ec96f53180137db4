package export

import (
	"encoding/json"
	"strings"
	"unicode"

	"rkdlab/core"
	"rkdlab/core/internal/words"
)

const (
	// cellBreaks end a cell or a row in a spreadsheet that does not split on commas, and so ignores our quotes.
	cellBreaks = ";\t\r\n"
	// formulaSigns start a formula. East Asian spreadsheets take the full-width forms too.
	formulaSigns = "=+-@＝＋－＠"
)

// inert keeps a spreadsheet from running text as a formula, with an apostrophe wherever a cell could start one.
func inert(text string) string {
	var out strings.Builder
	startsCell := true
	for i, r := range text {
		if startsCell && startsFormula(text[i:]) {
			out.WriteByte('\'')
		}
		out.WriteRune(r)
		startsCell = strings.ContainsRune(cellBreaks, r)
	}
	return out.String()
}

// startsFormula looks past what a spreadsheet may strip: spaces, quotes and invisible characters.
func startsFormula(text string) bool {
	text = strings.TrimLeftFunc(text, func(r rune) bool { return r == '"' || r == ' ' || !unicode.IsPrint(r) })
	return strings.IndexAny(text, formulaSigns) == 0
}

// specCell is a spec as JSON that needs no apostrophe, and so reads back exactly.
func specCell(s core.Spec) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a completed spec is finite, and so encodes
	// JSON escapes the other cell breaks itself.
	return strings.ReplaceAll(strings.TrimSpace(out.String()), ";", `\u003b`)
}

// exact spells a number in full, or leaves the cell empty.
func exact(v *float64) string {
	if v == nil {
		return ""
	}
	return words.Exact(*v)
}

// exactEnds spells an interval's two ends, which are empty if there is none.
func exactEnds(interval *[2]float64) (low, high string) {
	if interval == nil {
		return "", ""
	}
	return words.Exact(interval[0]), words.Exact(interval[1])
}
