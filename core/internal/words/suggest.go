package words

import (
	"math"
	"strings"
)

// Suggest asks "Did you mean …?" of the nearest candidate, if a slip of the hand or a shortening could explain the word.
// Otherwise it returns "".
func Suggest(word string, candidates []string) string {
	const lettersPerSlip = 3
	nearest := nearestOf(word, candidates)
	typed := clip(word)
	slips := distance(typed, clip(nearest))
	isSlip := slips < len(typed) && slips <= (len(typed)+1)/lettersPerSlip
	isShortened := len(typed) >= lettersPerSlip && strings.HasPrefix(strings.ToLower(nearest), string(typed))
	if slips > 0 && !isSlip && !isShortened {
		return ""
	}
	return "Did you mean " + Quote(nearest) + "?"
}

// nearestOf returns the candidate with the least edit distance from word, ignoring case.
func nearestOf(word string, candidates []string) (nearest string) {
	least := math.MaxInt
	for _, candidate := range candidates {
		if d := distance(clip(word), clip(candidate)); d < least {
			nearest, least = candidate, d
		}
	}
	return nearest
}

// clip returns a word's first letters in lower case, so that a very long name causes little work.
func clip(word string) []rune {
	runes := []rune(strings.ToLower(word))
	return runes[:min(len(runes), 64)]
}

// distance is Levenshtein's edit distance.
func distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for k := range row {
		row[k] = k
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for k := range b {
			if a[i] != b[k] {
				diagonal++
			}
			diagonal, row[k+1] = row[k+1], min(diagonal, row[k]+1, row[k+1]+1)
		}
	}
	return row[len(b)]
}
