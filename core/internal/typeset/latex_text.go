package typeset

import (
	"fmt"
	"strings"
	"unicode"
)

// latex escapes text for a box of this width, and lets a word that is wider break.
func latex(text string, width float64) string {
	var out strings.Builder
	opening := true
	for _, r := range breakable(text, width) {
		special, isSpecial := latexSpecials()[r]
		switch {
		case r == softBreak:
			out.WriteString(`\hspace{0pt}`)
		case r == softHyphen:
			out.WriteString(`\-`)
		case isSpecial:
			out.WriteString(special)
		case r == '"':
			out.WriteString(map[bool]string{true: "{``}", false: "{''}"}[opening])
			opening = !opening
		case unicode.IsControl(r) || unicode.IsSpace(r):
			out.WriteByte(' ')
		case isSettable(r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\rkdchar{%c}{%04X}`, r, r)
		}
	}
	return out.String()
}

// maths sets a figure, so that a minus is a minus. Its stars hang over its end.
func maths(figure string) string {
	number, stars := cutMarks(figure)
	code := "$" + strings.NewReplacer(", ", `,\ `, ",", "{,}", "<", "{<}", "e-", `\mathrm{e}{-}`, "e+", `\mathrm{e}`).Replace(number) + "$"
	if stars != "" {
		code += `\rlap{$^{` + strings.ReplaceAll(stars, "†", `\dagger`) + "}$}"
	}
	return code
}

// modernRuler measures what [maths] sets, in Computer Modern.
var modernRuler = rulerOf(map[rune]float64{
	'-': 1.556, '<': 1.556, '(': 0.778, ')': 0.778, '.': 0.556, ',': 0.556, '[': 0.556, ']': 0.556,
	' ': 0.667, 'e': 0.889, '+': 0, '*': 0.92, '†': 0.92,
})

// measure bounds a text's width in Computer Modern, in digits.
func measure(text string) (width float64) {
	for _, r := range text {
		switch {
		case r == softBreak || r == softHyphen:
		case strings.ContainsRune(".,:;!'[]il", r):
			width += 0.57
		case strings.ContainsRune(" ()fjrstI", r):
			width += 0.8
		case strings.ContainsRune("0123456789acegoz_$", r):
			width++
		case strings.ContainsRune("mMWÆŒæœ—…‰∞→", r):
			width += 2.1
		case r >= 'a' && r <= 'z' && r != 'w':
			width += 1.12
		case isSettable(r):
			width += 1.7
		default:
			width += 12 // its code, as foreignMacro sets it
		}
	}
	return width
}

// A word may break at either, and shows a hyphen at the second.
const (
	softBreak  = '\u200b'
	softHyphen = '\u00ad'
)

// breakable marks where words wider than a box may break.
func breakable(text string, width float64) string {
	parts := strings.Fields(printable(text))
	for i, word := range parts {
		if measure(word) > width {
			parts[i] = broken([]rune(word), width)
		}
	}
	return strings.Join(parts, " ")
}

// hyphenWidth is in digits.
const hyphenWidth = 0.7

// broken breaks a word after its punctuation, and otherwise at the last syllable that fits.
func broken(word []rune, width float64) string {
	end := 1
	for end < len(word) && !strings.ContainsRune("_-–/(,", word[end-1]) && measure(string(word[:end+1])) <= width-hyphenWidth {
		end++
	}
	if end == len(word) || end == len(word)-1 && measure(string(word)) <= width {
		return string(word)
	}
	if !unicode.IsLetter(word[end-1]) || !unicode.IsLetter(word[end]) {
		return string(word[:end]) + string(softBreak) + broken(word[end:], width)
	}
	end = syllableBefore(word, end)
	return string(word[:end]) + string(softHyphen) + broken(word[end:], width)
}

// syllableBefore returns the last place up to end that parts a vowel from a consonant and a vowel, or else end.
func syllableBefore(word []rune, end int) int {
	const leastLetters = 3
	isVowel := func(i int) bool { return strings.ContainsRune("aeiouy", word[i]) }
	for at := min(end, len(word)-leastLetters); at >= leastLetters; at-- {
		if isVowel(at-1) && !isVowel(at) && isVowel(at+1) {
			return at
		}
	}
	return end
}

// lineCount bounds the lines that a text takes in a box.
func lineCount(text string, width float64) int {
	lines := 1
	used := 0.0
	isSoft := func(r rune) bool { return r == softBreak || r == softHyphen }
	for word := range strings.FieldsSeq(breakable(text, width)) {
		for piece := range strings.FieldsFuncSeq(word, isSoft) {
			if used > 0 && used+measure(piece) > width {
				lines++
				used = 0
			}
			used += measure(piece)
		}
		used += measure(" ")
	}
	return lines
}
