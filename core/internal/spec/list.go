package spec

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// splitList splits at the commas outside brackets and quotes. A bracket or a quote that never closes is plain text.
func splitList(text string) (items []string) {
	closes := closers(text)
	start := 0
	for at := 0; at < len(text); at++ {
		if end, opens := closes[at]; opens {
			at = end
		} else if text[at] == ',' {
			items = append(items, text[start:at])
			start = at + 1
		}
	}
	return append(items, text[start:])
}

// closers maps the place of each opening bracket or quote to that of its partner.
func closers(text string) map[int]int {
	closes := map[int]int{}
	var open []int
	for at := 0; at < len(text); at++ {
		switch c := text[at]; c {
		case '(', '[':
			open = append(open, at)
		case ')', ']':
			last := len(open) - 1
			if last >= 0 {
				closes[open[last]] = at
				open = open[:last]
			}
		case '"', '\'', '`':
			before, _ := utf8.DecodeLastRuneInString(text[:at])
			inWord := unicode.IsLetter(before) || unicode.IsDigit(before) // as in driver's age
			if length := strings.IndexByte(text[at+1:], c); length >= 0 && !inWord {
				closes[at] = at + 1 + length
				at = closes[at]
			}
		}
	}
	return closes
}
