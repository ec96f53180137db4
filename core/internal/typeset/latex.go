package typeset

import (
	"bytes"
	"fmt"
	"strings"
)

// A piece is LaTeX with a bound on its height, in lines.
type piece struct {
	code   string
	height float64
}

func (p *piece) add(more piece) {
	p.code += more.code
	p.height += more.height
}

const (
	// rowSpace is added under a row of several lines.
	rowSpace = 0.2
	// floatsHeld is how many floats may wait, well under the 18 that old LaTeX holds.
	floatsHeld = 12
	// maxTitle keeps a caption or a heading from filling the page, in characters.
	maxTitle = 240
)

// LaTeX writes one float, or several that share a number if the table is too long or wide
// for a page. Unlike a longtable, that needs no other package, and is single-spaced in a double-spaced paper.
func LaTeX(out *bytes.Buffer, s Sheet) {
	set := bestLayout(s)
	var body strings.Builder
	for i, float := range set.floats {
		if i > 0 && i%floatsHeld == 0 {
			body.WriteString("\\clearpage\n")
		}
		fmt.Fprintf(&body, "\\begin{table}[!htbp]\n\\centering%s\\setlength{\\tabcolsep}{3pt}\n%s\\end{table}\n", set.size, float.code)
	}
	out.WriteString("% Needs \\usepackage{booktabs}\n")
	for _, line := range s.Record {
		fmt.Fprintf(out, "%% %s\n", strings.ReplaceAll(printable(line), `\`, "/"))
	}
	if strings.Contains(body.String(), `\rkdchar`) {
		out.WriteString(foreignMacro)
	}
	out.WriteString(body.String())
}

func clipped(text string) string {
	runes := []rune(text)
	if len(runes) > maxTitle {
		return string(runes[:maxTitle]) + "…"
	}
	return text
}

// box sets text in a width, aligned at its top or bottom line.
func (on page) box(text string, width float64, position, alignment string) piece {
	text = clipped(text)
	code := fmt.Sprintf(`\parbox[%s]{%.3f\linewidth}{%s\strut %s\strut}`, position, width/(on.width+0.3), alignment, latex(text, width))
	return piece{code, float64(lineCount(text, width))}
}

// inCell sets text bare if it fits on a line.
func (on page) inCell(text string, width float64, alignment string) piece {
	switch {
	case isFigure(text):
		return piece{maths(text), 1}
	case measure(text) > width:
		return on.box(text, width, "t", alignment)
	case strings.HasPrefix(text, "*"): // it would be read as part of the row's end before it
		return piece{"{}" + latex(text, width), 1}
	}
	return piece{latex(text, width), 1}
}

func tableLine(cells []piece) (line piece) {
	codes := make([]string, len(cells))
	for i, c := range cells {
		codes[i] = c.code
		line.height = max(line.height, c.height)
	}
	line.code = strings.Join(codes, " & ") + " \\\\\n"
	return line
}

func (b block) head() piece {
	head := piece{"\\begin{tabular}{@{}l" + strings.Repeat("c", len(b.widths)) + "@{}}\n\\toprule\n", b.rule}
	runs := b.runs()
	if runs != nil {
		cells := []piece{{}}
		rules := ""
		for _, r := range runs {
			text := b.box(r.text, b.runWidth(r)-columnGap, "b", `\centering`)
			cells = append(cells, piece{fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, r.size, text.code), text.height})
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, r.start+2, r.start+r.size+1)
		}
		head.add(tableLine(cells))
		head.add(piece{rules + "\n", b.rule})
	}
	// These boxes set the columns' widths.
	titles := []piece{b.box("", b.stub, "b", "")}
	numbers := []piece{{}}
	for i, h := range b.Headings {
		titles = append(titles, b.box(h.Title, b.widths[i], "b", `\centering`))
		numbers = append(numbers, piece{h.Number, 1})
	}
	head.add(tableLine(titles))
	if b.Headings[0].Number != "" {
		head.add(tableLine(numbers))
	}
	return head
}

func (b block) panelTitle(title string) piece {
	text := b.inCell(title, b.width*0.9, `\raggedright`) // italics are wider
	return piece{fmt.Sprintf("\\midrule\n\\multicolumn{%d}{@{}l}{\\itshape %s} \\\\\n", 1+len(b.widths), text.code), b.rule + text.height}
}

func (b block) row(r Row) (p piece) {
	for _, line := range r.lines() {
		label := b.inCell(line[0], b.stub, `\raggedright`)
		if label.height > 1 && label.height <= float64(r.height()) { // it runs on beside the row's later lines
			label = piece{`\smash{` + label.code + "}", 1}
		}
		cells := []piece{label}
		for i, text := range line[1:] {
			cells = append(cells, b.inCell(text, b.widths[i], `\centering`))
		}
		p.add(tableLine(cells))
	}
	if r.height() > 1 {
		p.add(piece{"\\addlinespace[2pt]\n", rowSpace})
	}
	return p
}
