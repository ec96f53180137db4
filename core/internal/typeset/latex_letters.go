package typeset

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

var latexSpecials = sync.OnceValue(func() map[rune]string {
	specials := map[rune]string{
		'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`,
		'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
		'[': `{[}`, ']': `{]}`, '`': `\textasciigrave{}`, '-': `-{}`,
		'–': `--`, '—': `---`, '…': `\dots{}`, '‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`,
		'€': `\texteuro{}`, '£': `\pounds{}`, '¥': `\textyen{}`, '‰': `\textperthousand{}`,
	}
	for r, name := range mathsNames {
		specials[r] = "$" + name + "$"
	}
	latin := []rune("ABEZHIKMNOPTX")
	for i, r := range []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΧ") {
		specials[r] = string(latin[i])
	}
	return specials
})

// mathsNames are the Greek letters and signs that LaTeX sets as symbols.
var mathsNames = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ϵ': `\epsilon`, 'ζ': `\zeta`, 'η': `\eta`,
	'θ': `\theta`, 'ϑ': `\vartheta`, 'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'µ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`,
	'ο': `o`, 'π': `\pi`, 'ϖ': `\varpi`, 'ρ': `\rho`, 'ϱ': `\varrho`, 'σ': `\sigma`, 'ς': `\varsigma`, 'τ': `\tau`, 'υ': `\upsilon`,
	'φ': `\varphi`, 'ϕ': `\phi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, '∆': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`,
	'Υ': `\Upsilon`, 'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
	'−': `-`, '≤': `\le`, '≥': `\ge`, '≠': `\ne`, '≈': `\approx`, '×': `\times`, '÷': `\div`, '±': `\pm`, '·': `\cdot`,
	'∞': `\infty`, '→': `\to`, '†': `\dagger`, '§': `\S`, '°': `^\circ`, '¹': `^1`, '²': `^2`, '³': `^3`, '½': `\frac12`,
	'₀': `_0`, '₁': `_1`, '₂': `_2`, '₃': `_3`,
}

// latexLetters are those beyond ASCII that pdfLaTeX sets without any package.
const latexLetters = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž"

// foreignMacro sets a character under XeLaTeX or LuaLaTeX. pdfLaTeX would stop at it, and so sets its code and warns.
const foreignMacro = `\providecommand{\rkdchar}[2]{\ifdefined\Umathcode#1\else` +
	`\PackageWarning{rkd}{pdfLaTeX cannot set U+#2. Compile with XeLaTeX or LuaLaTeX and a font that has it, or reword it}` +
	`{[U+#2]}\fi}` + "\n"

func isSettable(r rune) bool {
	_, isSpecial := latexSpecials()[r]
	return r < unicode.MaxASCII || isSpecial || strings.ContainsRune(latexLetters, r) || unicode.IsControl(r) || unicode.IsSpace(r)
}

// Unsettable returns the characters of a sheet that pdfLaTeX cannot set, each once.
func Unsettable(s Sheet) (characters []rune) {
	texts := slices.Concat([]string{s.Title}, s.Notes)
	for _, level := range s.Header {
		texts = slices.Concat(texts, []string{level.Label}, level.Texts)
	}
	for _, p := range s.Panels {
		texts = append(texts, p.Title)
		for _, r := range p.Rows {
			texts = append(texts, slices.Concat(r.lines()...)...)
		}
	}
	for _, r := range strings.Join(texts, "") {
		if !isSettable(r) && r != softBreak && r != softHyphen && !slices.Contains(characters, r) {
			characters = append(characters, r)
		}
	}
	return characters
}
