package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

var (
	missing    = math.NaN()
	unreadable = math.Inf(1)
)

// isMissing knows the codes of R, Stata, SAS, Excel, pandas and SQL that also mean missing in a text column.
func isMissing(cell string) bool {
	switch cell {
	case "", ".", `\N`,
		"#N/A", "#NA", "#N/A N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!":
		return true
	}
	return isMissingWord(cell) || len(cell) == 2 && cell[0] == '.' && (cell[1] == '_' || unicode.IsLetter(rune(cell[1])))
}

// wordValue reads the words that stand for a number, or for the lack of one.
func wordValue(cell string) (float64, bool) {
	switch strings.ToLower(cell) {
	case "true":
		return 1, true
	case "false":
		return 0, true
	case "inf", "+inf", "-inf", "infinity", "+infinity", "-infinity":
		return unreadable, true
	case "na", "n.a.", "n/a", "nan", "-nan", "null", "none", "missing", "-", "--", "–", "—", "..", "...", "?":
		return missing, true
	}
	return missing, isMissing(cell) || isNotAvailable(cell)
}

// isBare reports whether a number is spelled as a code could be, with no unit or thousands.
func isBare(cell string) bool { return strings.Trim(strings.TrimSpace(cell), "0123456789.-") == "" }

// isPadded recognises a whole number with a leading zero, such as 01.
func isPadded(cell string) bool {
	return len(cell) > 1 && cell[0] == '0' && strings.Trim(cell, "0123456789") == ""
}

// A spelling says what a cell reveals about its column's decimal mark.
type spelling int

const (
	notNumber spelling = iota
	noValue            // a missing code
	neutral            // the same with either mark: 12
	ambiguous          // a different number with each: 1,234
	ownMark            // a number with this mark only
	otherMark          // a number with the other mark only
	spellings
)

func otherThan(mark byte) byte { return '.' + ',' - mark }

// parseCell reads a cell under a decimal mark.
func parseCell(cell string, mark byte) (float64, spelling) {
	cell = strings.TrimFunc(cell, isBlank)
	digits, negative := undress(cell)
	value, ok := parseDigits(digits, mark)
	_, okOther := parseDigits(digits, otherThan(mark))
	if negative {
		value = -value
	}
	if math.IsInf(value, 0) {
		value = unreadable
	}
	switch {
	case ok && !okOther:
		return value, ownMark
	case ok && strings.ContainsAny(digits, ".,"):
		return value, ambiguous
	case ok:
		return value, neutral
	case okOther:
		return unreadable, otherMark
	}
	value, ok = wordValue(cell)
	if !ok {
		return unreadable, notNumber
	} else if math.IsNaN(value) {
		return value, noValue
	}
	return value, neutral
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

var currencyWords = []string{"US$", "R$", "USD", "EUR", "GBP", "CHF", "SEK", "NOK", "DKK", "JPY", "CAD", "AUD", "kr.", "kr", "zł", "Kč"}

// undress strips the sign, and the currency or percent sign, from a number.
func undress(cell string) (digits string, negative bool) {
	cell = strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–' || r == '‐' || r == '‑':
			return '-'
		case r == '’':
			return '\''
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, cell)
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) { // a spreadsheet's way to keep leading zeros
		cell = strings.TrimSuffix(cell[2:], `"`)
	}
	cell = trimUnits(strings.TrimPrefix(cell, "'"))
	switch last := len(cell) - 1; {
	case last < 1:
	case cell[0] == '(' && cell[last] == ')':
		cell, negative = cell[1:last], true
	case cell[0] == '-' || cell[0] == '+':
		cell, negative = cell[1:], cell[0] == '-'
	case cell[last] == '-':
		cell, negative = cell[:last], true
	}
	return trimUnits(cell), negative
}

func trimUnits(cell string) string {
	if cell == "" || isDigit(cell[0]) && isDigit(cell[len(cell)-1]) {
		return cell
	}
	for _, word := range currencyWords {
		cell = strings.TrimSuffix(strings.TrimPrefix(cell, word), word)
	}
	return strings.TrimFunc(cell, func(r rune) bool { return r == ' ' || r == '%' || unicode.Is(unicode.Sc, r) })
}

func isDigit(c byte) bool { return c-'0' < 10 }

// parseDigits reads an unsigned number with optional thousands groups and exponent.
func parseDigits(text string, mark byte) (float64, bool) {
	plain := make([]byte, 0, 32)
	var grouper byte
	i, run := 0, 0 // run counts the digits since the last grouper
	for ; i < len(text); i++ {
		c := text[i]
		if isDigit(c) {
			plain = append(plain, c)
			run++
			continue
		}
		if c != otherThan(mark) && c != ' ' && c != '\'' {
			break
		}
		// Inner groups have three digits, or two in the Indian style.
		first := grouper == 0 && run >= 1 && run <= 3 && text[0] != '0'
		inner := c == grouper && (run == 3 || run == 2 && c == ',')
		if !first && !inner {
			return 0, false
		}
		grouper, run = c, 0
	}
	if grouper != 0 && run != 3 {
		return 0, false
	}
	if i < len(text) && text[i] == mark {
		plain = append(plain, '.')
		for i++; i < len(text) && isDigit(text[i]); i++ {
			plain = append(plain, text[i])
		}
	}
	if rest := text[i:]; rest != "" {
		if rest[0]|0x20 != 'e' || grouper != 0 || strings.Trim(rest[1:], "+-0123456789") != "" {
			return 0, false
		}
		plain = append(plain, rest...)
	}
	if len(plain) == 0 {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	return value, err == nil || math.IsInf(value, 0)
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// parsePlain reads a number such as −12.345 at text[at:], and returns where it
// stopped. It reports notNumber for anything that needs parseCell.
func parsePlain(text []byte, at int, mark byte) (value float64, end int, kind spelling) {
	i, sign := at, 1.0
	if i < len(text) && text[i] == '-' {
		i, sign = i+1, -1
	}
	start := i
	var mantissa int64
	for ; i < len(text) && isDigit(text[i]); i++ {
		mantissa = mantissa*10 + int64(text[i]-'0')
	}
	whole, decimals := i-start, 0
	kind = neutral
	if i < len(text) && text[i] == mark {
		for i++; i < len(text) && isDigit(text[i]); i++ {
			mantissa = mantissa*10 + int64(text[i]-'0')
		}
		decimals, kind = i-start-whole-1, ownMark
		if decimals == 3 && whole >= 1 && whole <= 3 && text[start] != '0' {
			kind = ambiguous
		}
	}
	switch digits := whole + decimals; {
	case digits == 0:
		return 0, i, notNumber
	case digits < len(powersOfTen) && mantissa < 1<<53:
		// Both operands are exact, so the quotient is correctly rounded.
		return sign * float64(mantissa) / powersOfTen[decimals], i, kind
	case mark == '.':
		if value, err := strconv.ParseFloat(string(text[at:i]), 64); err == nil {
			return value, i, kind
		}
	}
	return 0, i, notNumber
}
