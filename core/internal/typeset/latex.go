package typeset

import (
	"bytes"
	"fmt"
	"math"
	"slices"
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
	// maxTitle keeps a heading from filling the page, and maxCaption a caption, in characters.
	maxTitle   = 240
	maxCaption = 1000
	noteLead   = "Note:"
)

// LaTeX writes one float, or several that share a number if the table is too long or wide
// for a page. Unlike a longtable, that needs no other package, and is single-spaced in a double-spaced paper.
func LaTeX(out *bytes.Buffer, s Sheet) {
	out.WriteString("% Needs \\usepackage{booktabs}\n")
	for _, line := range s.Record {
		fmt.Fprintf(out, "%% %s\n", strings.ReplaceAll(printable(line), `\`, "/"))
	}
	if Unsettable(s) != nil {
		out.WriteString(foreignMacro)
	}
	set := bestLayout(s)
	lead := `\emph{` + noteLead + "} "
	for i, f := range set.floats {
		if i > 0 && i%floatsHeld == 0 {
			out.WriteString("\\clearpage\n")
		}
		fmt.Fprintf(out, "\\begin{table}[!htbp]\n\\centering%s\\setlength{\\tabcolsep}{%dpt}\n", set.size, set.tabcolsep)
		if i == 0 {
			out.WriteString(set.caption(s).code)
		} else {
			out.WriteString(set.continued().code)
		}
		for _, part := range f.parts {
			out.WriteString(part.tabular())
		}
		if f.notes != nil {
			fmt.Fprintf(out, "\\parbox{\\linewidth}{\\raggedright %s%s}\n", lead, latex(strings.Join(f.notes, " "), mostStub))
			lead = ""
		}
		out.WriteString("\\end{table}\n")
	}
}

func (on page) caption(s Sheet) piece {
	title := clipped(s.Title, maxCaption)
	isBreak := func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	label := strings.Join(strings.FieldsFunc(s.Label, isBreak), "-")
	return piece{
		fmt.Sprintf("\\caption{%s}\\label{tab:%s}\n\\smallskip\n", latex(title, captionWord), label),
		on.captionLine * float64(1+lineCount("Table 10: "+title, captionWidth)),
	}
}

func (on page) continued() piece {
	return piece{"{\\normalsize\\tablename~\\thetable{} (continued)\\par}\\smallskip\n", 1.5 * on.captionLine}
}

func clipped(text string, most int) string {
	runes := []rune(text)
	if len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}

// box sets text in a width, aligned at its top or bottom line.
func (on page) box(text string, width float64, position, alignment string) piece {
	text = clipped(text, maxTitle)
	code := fmt.Sprintf(`\parbox[%s]{%.3f\linewidth}{%s\strut %s\strut}`, position, width/(on.width+0.3), alignment, latex(text, width))
	return piece{code, float64(lineCount(text, width))}
}

// inCell sets text bare if it fits on a line.
func (on page) inCell(text string, width float64, position, alignment string) piece {
	switch {
	case isFigure(text):
		return piece{maths(text), 1}
	case measure(text) > width:
		return on.box(text, width, position, alignment)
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

func (b block) tabular() string {
	whole := b.head()
	for _, p := range b.Panels {
		whole.add(b.panelTitle(p.Title))
		for _, r := range p.Rows {
			whole.add(b.row(r))
		}
	}
	return whole.code + b.foot().code
}

// head ends with a line of boxes, which set the columns' widths.
func (b block) head() piece {
	head := piece{"\\begin{tabular}{@{}l" + strings.Repeat("c", len(b.widths)) + "@{}}\n\\toprule\n", b.rule}
	last := Level{Texts: b.Numbers}
	for i, level := range b.Header {
		if b.Numbers == nil && i == len(b.Header)-1 {
			last = level
		} else {
			head.add(b.level(i))
		}
	}
	cells := []piece{b.box(last.Label, b.stub, "b", `\raggedright`)}
	for i, text := range last.Texts {
		cells = append(cells, b.box(text, b.widths[i], "b", `\centering`))
	}
	head.add(tableLine(cells))
	return head
}

func (b block) level(i int) piece {
	cells := []piece{b.inCell(b.Header[i].Label, b.stub, "b", `\raggedright`)}
	rules := ""
	for _, r := range b.runs(i) {
		text := b.inCell(r.text, b.runWidth(r), "b", `\centering`)
		if r.size > 1 {
			text.code = fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, r.size, text.code)
		}
		cells = append(cells, text)
		if r.ruled {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, r.start+2, r.start+r.size+1)
		}
	}
	line := tableLine(cells)
	if rules != "" {
		line.add(piece{rules + "\n", b.rule})
	}
	return line
}

func (b block) foot() piece {
	return piece{"\\bottomrule\n\\end{tabular}\\par\\smallskip\n", 2 * b.rule}
}

func (b block) panelTitle(title string) piece {
	if title == "" {
		return piece{"\\midrule\n", b.rule}
	}
	text := b.inCell(title, b.width*0.9, "t", `\raggedright`) // italics are wider
	return piece{fmt.Sprintf("\\midrule\n\\multicolumn{%d}{@{}l}{\\itshape %s} \\\\\n", 1+len(b.widths), text.code), b.rule + text.height}
}

// row sets each cell down a column of lines. A text that wraps hangs over the lines after it, so that no neighbour is pushed apart.
func (b block) row(r Row) (p piece) {
	columns := [][]string{hanging(b.inCell(r.Label, b.stub, "t", `\raggedright`))}
	for i, cell := range r.Cells {
		var codes []string
		for _, text := range cell {
			set := b.inCell(text, b.widths[i], "t", `\centering`)
			set.code = b.aligned(set.code, text, r, i)
			codes = append(codes, hanging(set)...)
		}
		columns = append(columns, codes)
	}
	height := len(slices.MaxFunc(columns, func(x, y []string) int { return len(x) - len(y) }))
	for line := range height {
		cells := make([]piece, len(columns))
		for i, codes := range columns {
			cells[i].height = 1
			if line < len(codes) {
				cells[i].code = codes[line]
			}
		}
		p.add(tableLine(cells))
	}
	if r.height() > 1 {
		p.add(piece{"\\addlinespace[2pt]\n", rowSpace})
	}
	return p
}

// hanging returns a cell's code, and an empty line for each more that it takes.
func hanging(cell piece) []string {
	lines := make([]string, int(cell.height))
	lines[0] = cell.code
	if len(lines) > 1 {
		lines[0] = `\smash{` + cell.code + "}"
	}
	return lines
}

// aligned pads a centred figure on one side, so that its point falls in line. That needs no package. A digit is half an em.
func (b block) aligned(code, text string, in Row, column int) string {
	before, after := b.align.padding(text, in, column)
	if isFigure(text) {
		_, stars := cutMarks(text)
		after += modernRuler(stars) // they take no room of their own
	}
	kern := fmt.Sprintf(`\kern%.2fem`, math.Abs(before-after)/2)
	switch {
	case math.Abs(before-after) < 0.01:
		return code
	case before > after:
		return kern + code
	}
	return code + kern
}
