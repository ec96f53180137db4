package report

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// A piece is LaTeX with a bound on its height, in lines.
type piece struct {
	code   string
	height float64
}

func (p *piece) add(more piece) { p.code, p.height = p.code+more.code, p.height+more.height }

const (
	ruleHeight = 0.5
	// rowSpace is added under a row of several lines.
	rowSpace = 0.2
	// A caption is in larger type, so that fewer digits fill its line.
	captionWidth  = 55.0
	captionHeight = 1.25
	// captionWord is the widest unbroken word that lets a justified caption fit.
	captionWord = 20.0
	// floatsHeld is how many floats may wait, well under the 18 that old LaTeX holds.
	floatsHeld = 12
	// maxTitle keeps a caption or a heading from filling the page, in characters.
	maxTitle = 240
)

var notInLabel = regexp.MustCompile(`[^a-z0-9]+`)

// sheetLaTeX writes one float, or several that share a number if the table is too long or wide
// for a page. Unlike a longtable, that needs no other package, and is single-spaced in a double-spaced paper.
func sheetLaTeX(out *bytes.Buffer, s sheet) {
	caption := fmt.Sprintf("\\caption{%s}\\label{tab:%s}\n\\smallskip\n", latex(clipped(s.title), captionWord), strings.Trim(notInLabel.ReplaceAllString(s.label, "-"), "-"))
	pages := &pager{floats: []piece{{caption, 1.5 + captionHeight*float64(lineCount("Table 10: "+clipped(s.title), captionWidth))}}}
	for i, b := range blocks(s) {
		pages.addBlock(b, i > 0)
	}
	pages.addNotes(s.notes)
	var body strings.Builder
	for i, float := range pages.floats {
		if i > 0 && i%floatsHeld == 0 {
			body.WriteString("\\clearpage\n")
		}
		fmt.Fprintf(&body, "\\begin{table}[!htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n%s\\end{table}\n", float.code)
	}
	out.WriteString("% Needs \\usepackage{booktabs}\n")
	for _, line := range s.record {
		fmt.Fprintf(out, "%% %s\n", strings.ReplaceAll(printable(line), `\`, "/"))
	}
	if strings.Contains(body.String(), `\rkdchar`) {
		out.WriteString(foreignMacro)
	}
	out.WriteString(body.String())
}

func clipped(text string) string {
	if runes := []rune(text); len(runes) > maxTitle {
		return string(runes[:maxTitle]) + "…"
	}
	return text
}

// A pager fills floats of a page or less.
type pager struct{ floats []piece }

func (p *pager) last() *piece             { return &p.floats[len(p.floats)-1] }
func (p *pager) fits(height float64) bool { return p.last().height+height <= pageHeight }

func (p *pager) turn() {
	p.floats = append(p.floats, piece{"{\\normalsize\\tablename~\\thetable{} (continued)\\par}\\smallskip\n", 2})
}

// addBlock keeps a panel on one page if it can, and otherwise repeats its title.
func (p *pager) addBlock(b block, follows bool) {
	head, foot := b.head(), piece{"\\bottomrule\n\\end{tabular}\\par\\smallskip\n", 2 * ruleHeight}
	room := pageHeight - 2 - head.height - foot.height
	for i, panel := range b.panels {
		title, rows := b.panelTitle(panel.title), make([]piece, len(panel.rows))
		height := title.height
		for k, r := range panel.rows {
			rows[k] = b.row(r)
			height += rows[k].height
		}
		if height > room {
			height = title.height + rows[0].height
		}
		switch {
		case i == 0:
			if follows && !p.fits(head.height+height+foot.height) {
				p.turn()
			}
			p.last().add(head)
		case !p.fits(height + foot.height):
			p.last().add(foot)
			p.turn()
			p.last().add(head)
		}
		p.last().add(title)
		for k, r := range rows {
			if k > 0 && !p.fits(r.height+foot.height) {
				p.last().add(foot)
				p.turn()
				p.last().add(head)
				p.last().add(b.panelTitle(panel.title + " (continued)"))
			}
			p.last().add(r)
		}
	}
	if b.panels != nil {
		p.last().add(foot)
	}
}

// addNotes runs the note on to another page if it must.
func (p *pager) addNotes(notes []string) {
	lead, text := `\emph{Note:} `, ""
	flush := func() {
		if text != "" {
			p.last().code += fmt.Sprintf("\\parbox{\\linewidth}{\\raggedright %s%s}\n", lead, latex(text, mostStub))
			lead, text = "", ""
		}
	}
	for _, note := range notes {
		if !p.fits(float64(lineCount("Note: "+text+" "+note, pageWidth))) {
			flush()
			p.turn()
		}
		text = sentences(text, note)
	}
	flush()
}

// box sets text in a width, aligned at its top or bottom line.
func box(text string, width float64, position, alignment string) piece {
	text = clipped(text)
	code := fmt.Sprintf(`\parbox[%s]{%.3f\linewidth}{%s\strut %s\strut}`, position, width/(pageWidth+0.3), alignment, latex(text, width))
	return piece{code, float64(lineCount(text, width))}
}

// inCell sets text bare if it fits on a line.
func inCell(text string, width float64, alignment string) piece {
	switch {
	case isFigure(text):
		return piece{maths(text), 1}
	case measure(text) > width:
		return box(text, width, "t", alignment)
	case strings.HasPrefix(text, "*"): // it would be read as part of the row's end before it
		return piece{"{}" + latex(text, width), 1}
	}
	return piece{latex(text, width), 1}
}

func tableLine(cells []piece) (line piece) {
	codes := make([]string, len(cells))
	for i, c := range cells {
		codes[i], line.height = c.code, max(line.height, c.height)
	}
	line.code = strings.Join(codes, " & ") + " \\\\\n"
	return line
}

func (b block) head() piece {
	head := piece{"\\begin{tabular}{@{}l" + strings.Repeat("c", len(b.widths)) + "@{}}\n\\toprule\n", ruleHeight}
	if runs := b.runs(); runs != nil {
		cells, rules := []piece{{}}, ""
		for _, r := range runs {
			text := box(r.text, b.runWidth(r)-columnGap, "b", `\centering`)
			cells = append(cells, piece{fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, r.size, text.code), text.height})
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, r.start+2, r.start+r.size+1)
		}
		head.add(tableLine(cells))
		head.add(piece{rules + "\n", ruleHeight})
	}
	// These boxes set the columns' widths.
	titles, numbers := []piece{box("", b.stub, "b", "")}, []piece{{}}
	for i, h := range b.headings {
		titles, numbers = append(titles, box(h.title, b.widths[i], "b", `\centering`)), append(numbers, piece{h.number, 1})
	}
	if head.add(tableLine(titles)); b.headings[0].number != "" {
		head.add(tableLine(numbers))
	}
	return head
}

func (b block) panelTitle(title string) piece {
	text := inCell(title, pageWidth*0.9, `\raggedright`) // italics are wider
	return piece{fmt.Sprintf("\\midrule\n\\multicolumn{%d}{@{}l}{\\itshape %s} \\\\\n", 1+len(b.widths), text.code), ruleHeight + text.height}
}

func (b block) row(r row) (p piece) {
	for _, line := range r.lines() {
		cells := []piece{inCell(line[0], b.stub, `\raggedright`)}
		for i, text := range line[1:] {
			cells = append(cells, inCell(text, b.widths[i], `\centering`))
		}
		p.add(tableLine(cells))
	}
	if r.height() > 1 {
		p.add(piece{"\\addlinespace[2pt]\n", rowSpace})
	}
	return p
}
