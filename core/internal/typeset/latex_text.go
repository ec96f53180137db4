package typeset

import (
	"fmt"
	"strings"
	"unicode"
)

var latexSpecials = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': `{[}`, ']': `{]}`, '`': `\textasciigrave{}`, '-': `-{}`,
	'–': `--`, '—': `---`, '…': `\dots{}`, '−': `$-$`, '≤': `$\le$`, '≥': `$\ge$`,
	'θ': `$\theta$`, 'τ': `$\tau$`, '€': `\texteuro{}`, '£': `\pounds{}`,
}

// latexLetters are those beyond ASCII that pdfLaTeX sets without any package.
const latexLetters = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž"

// foreignMacro sets a character under XeLaTeX or LuaLaTeX, and its code under pdfLaTeX, which would stop at it.
const foreignMacro = `\providecommand{\rkdchar}[2]{\ifdefined\Umathcode#1\else{[U+#2]}\fi}` + "\n"

// latex escapes text for a box of this width, and lets a word that is wider break.
func latex(text string, width float64) string {
	var out strings.Builder
	opening := true
	for _, r := range breakable(text, width) {
		special, isSpecial := latexSpecials[r]
		switch {
		case r == softBreak:
			out.WriteString(`\hspace{0pt}`)
		case isSpecial:
			out.WriteString(special)
		case r == '"':
			out.WriteString(map[bool]string{true: "{``}", false: "{''}"}[opening])
			opening = !opening
		case unicode.IsControl(r) || unicode.IsSpace(r):
			out.WriteByte(' ')
		case r < unicode.MaxASCII || strings.ContainsRune(latexLetters, r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\rkdchar{%c}{%04X}`, r, r)
		}
	}
	return out.String()
}

// maths sets our own numbers, so that a minus is a minus.
func maths(numbers string) string {
	return "$" + strings.NewReplacer(", ", `,\ `, ",", "{,}", "<", "{<}", "e-", `\mathrm{e}{-}`, "e+", `\mathrm{e}`).Replace(numbers) + "$"
}

// measure bounds a text's width in Computer Modern, in digits.
func measure(text string) (width float64) {
	for _, r := range text {
		_, isSpecial := latexSpecials[r]
		switch {
		case strings.ContainsRune(".,:;!'[]il", r):
			width += 0.57
		case strings.ContainsRune(" ()fjrstI", r):
			width += 0.8
		case strings.ContainsRune("0123456789acegoz_$", r):
			width++
		case strings.ContainsRune("mMWÆŒæœ—…", r):
			width += 2.1
		case r >= 'a' && r <= 'z' && r != 'w':
			width += 1.12
		case r < unicode.MaxASCII || isSpecial || strings.ContainsRune(latexLetters, r):
			width += 1.7
		default:
			width += 12 // its code, as foreignMacro sets it
		}
	}
	return width
}

// softBreak is a zero-width space.
const softBreak = '\u200b'

// breakable marks where words wider than a box may break: after punctuation, or else where the box ends.
func breakable(text string, width float64) string {
	parts := strings.Fields(printable(text))
	for i, word := range parts {
		if measure(word) <= width {
			continue
		}
		var out strings.Builder
		used := 0.0
		last := ' '
		for _, r := range word {
			if used > 0 && (used+measure(string(r)) > width || strings.ContainsRune("_-/(,", last)) {
				out.WriteRune(softBreak)
				used = 0
			}
			out.WriteRune(r)
			used += measure(string(r))
			last = r
		}
		parts[i] = out.String()
	}
	return strings.Join(parts, " ")
}

// lineCount bounds the lines that a text takes in a box.
func lineCount(text string, width float64) int {
	lines := 1
	used := 0.0
	for word := range strings.FieldsSeq(breakable(text, width)) {
		for piece := range strings.SplitSeq(word, string(softBreak)) {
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
