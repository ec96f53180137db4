// Package words spells numbers, counts and lists for messages and readings.
// It also reads numbers as people write them, and suggests a name for a mistyped one.
package words

import (
	"math"
	"strconv"
	"strings"
)

// Number rounds to so many significant digits, but keeps a whole part of up to
// nine digits, groups its thousands and drops trailing zeros.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case v == 0:
		return "0"
	case !(size >= 1e-6 && size < 1e9):
		return strconv.FormatFloat(v, 'g', digits, 64)
	}
	text := strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
	whole, fraction, _ := strings.Cut(text, ".")
	fraction = strings.TrimRight(fraction, "0")
	if fraction != "" {
		fraction = "." + fraction
	}
	return group(whole) + fraction
}

// Exact spells a number with the fewest digits that read back as the same value.
func Exact(v float64) string {
	if size := math.Abs(v); v == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}

// Int groups a count's thousands.
func Int(n int) string { return group(strconv.Itoa(n)) }

func group(whole string) string {
	for at := len(whole) - 3; at > 0 && whole[at-1] != '-'; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	return whole
}

// Count returns "1 row" or "1,200 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Int(n) + " " + noun
}

// Percent spells a share with two significant digits.
func Percent(share float64) string { return Number(100*share, 2) + "%" }

// P spells "p = 0.043" or "p < 0.001".
func P(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return "p = " + strconv.FormatFloat(p, 'f', 3, 64)
}

// List joins items as "a, b and c", with the given last word.
func List(items []string, last string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + last + " " + items[len(items)-1]
}

// Few is how many examples a message gives.
const Few = 5

// Places spells "line 4" or "lines 4, 9, 12 …", for the first few of total places.
func Places(noun string, first []int, total int) string {
	items := make([]string, min(len(first), Few))
	for i := range items {
		items[i] = strconv.Itoa(first[i])
	}
	text := strings.Join(items, ", ")
	if total > len(items) {
		text += " …"
	}
	if total > 1 {
		noun += "s"
	}
	return noun + " " + text
}

// Quote quotes a user's text, shortened to fit in a message.
func Quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return `"` + strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x7f && r < 0xa0 {
			return ' '
		}
		return r
	}, text) + `"`
}
