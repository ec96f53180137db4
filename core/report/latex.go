package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
)

var latexSpecials = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': `{[}`, ']': `{]}`, '`': `\textasciigrave{}`, '-': `-{}`,
	'–': `--`, '—': `---`, '…': `\dots{}`, '−': `$-$`, '≤': `$\le$`, '≥': `$\ge$`, 'θ': `$\theta$`, '€': `\texteuro{}`, '£': `\pounds{}`,
}

// latexLetters are those beyond ASCII that pdfLaTeX sets without any package.
const latexLetters = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž"

// foreignMacro sets a character under XeLaTeX or LuaLaTeX, and its code under pdfLaTeX, which would stop at it.
const foreignMacro = `\providecommand{\rkdchar}[2]{\ifdefined\Umathcode#1\else{[U+#2]}\fi}` + "\n"

func latex(text string) string {
	var out strings.Builder
	opening := true
	for _, r := range text {
		special, isSpecial := latexSpecials[r]
		switch {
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

// resultLaTeX writes a booktabs table with a panel for each effect, as the paper's empirical tables have.
func resultLaTeX(out *bytes.Buffer, r *core.Result) {
	v := Describe(r)
	level := latex(percent(r.Spec.Level))
	span, explanation := "band", "The band covers all of a panel's points at once."
	if anyCorrected(r) {
		span, explanation = "interval", correctedNote+" The estimate is fitted at bandwidth h, and its bias at b."
	}
	notes := slices.Concat([]string{"Standard errors are in parentheses.", explanation, v.Summary, v.Settings, v.FirstStage}, v.lesserWarnings())
	var body strings.Builder
	fmt.Fprintf(&body, "\\begin{table}[htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}\n\\caption{Effects on %s at the kink}\n", latex(r.Spec.Outcome))
	for _, message := range v.Critical {
		fmt.Fprintf(&body, "\\parbox{\\linewidth}{\\textbf{Critical warning.} %s}\n\\par\\medskip\n", latex(message))
	}
	fmt.Fprintf(&body, "\\begin{tabular}{lrrcr}\n\\toprule\n & Estimate & & %s %s & Bandwidth \\\\\n", level, span)
	for i, e := range v.Effects {
		body.WriteString("\\midrule\n")
		fmt.Fprintf(&body, "\\multicolumn{5}{l}{Panel %c. %s} \\\\\n", 'A'+i%26, latex(e.Title))
		if isCorrected(r.Effects[i]) {
			latexCorrected(&body, e)
		} else {
			latexPoints(&body, e)
		}
		latexTests(&body, e)
		if mean := r.Effects[i]; mean.Elasticity != nil {
			fmt.Fprintf(&body, "\\quad Elasticity & %s & (%s) & & \\\\\n", maths(number(mean.Elasticity.Estimate)), maths(number(mean.Elasticity.SE)))
		}
		if r.Effects[i].AndersonRubin != nil || len(e.Tests) == 0 {
			notes = append(notes, e.Reading)
		}
		for _, warning := range e.Warnings {
			if !slices.Contains(notes, warning) && !slices.Contains(v.Critical, warning) {
				notes = append(notes, warning)
			}
		}
	}
	fmt.Fprintf(&body, "\\bottomrule\n\\end{tabular}\n\\par\\smallskip\n\\parbox{\\linewidth}{\\emph{Note:} %s}\n\\end{table}\n", latex(strings.Join(notes, " ")))
	out.WriteString("% Needs \\usepackage{booktabs}\n")
	if strings.Contains(body.String(), `\rkdchar`) {
		out.WriteString(foreignMacro)
	}
	out.WriteString(body.String())
}

// maths sets our own numbers, so that a minus is a minus.
func maths(numbers string) string {
	return "$" + strings.NewReplacer(", ", `,\ `, ",", "{,}", "e-", `\mathrm{e}{-}`, "e+", `\mathrm{e}`).Replace(numbers) + "$"
}

func latexPoints(body *strings.Builder, e EffectView) {
	symbol := effect.Lookup(e.Name).Words.Symbol
	if symbol != "" {
		symbol = "$" + symbol + "=$ "
	}
	for _, row := range e.Rows {
		point, figures := "Effect", "withheld & &"
		if row[0] != "" {
			point = symbol + maths(row[0])
		}
		if row[2] != "" {
			figures = fmt.Sprintf("%s & (%s) & %s", maths(row[1]), maths(row[2]), maths(row[4]))
		}
		fmt.Fprintf(body, "\\quad %s & %s & %s \\\\\n", point, figures, maths(row[5]))
	}
}

func latexTests(body *strings.Builder, e EffectView) {
	for _, t := range e.Tests {
		if slices.Contains(testNames[:2], t.Name) {
			fmt.Fprintf(body, "\\quad Test of %s, $p$-value & $%s$ & & & \\\\\n", t.Name, strings.TrimLeft(t.P, "p ="))
		}
	}
}
