package typeset

import (
	"bytes"
	"fmt"
	"html"
	"strings"
)

// Word keeps the styles of cells, and ignores those of rows, spans and style sheets.
const (
	htmlFont   = "font-family:'Times New Roman',Times,serif;"
	htmlLeft   = "padding:1pt 6pt;font-weight:normal;text-align:left;vertical-align:top;"
	htmlCentre = "padding:1pt 6pt;font-weight:normal;text-align:center;"
	htmlAbove  = "border-top:1pt solid;"
	htmlThin   = "border-top:0.5pt solid;"
	htmlBelow  = "border-bottom:1pt solid;"
	// htmlGap is the padding at a cell's sides, and htmlDigit a digit's width, in points.
	htmlGap   = 6
	htmlDigit = 5
)

var timesRuler = rulerOf(map[rune]float64{'-': 1.13, '<': 1.13, '+': 1.13, '(': 0.67, ')': 0.67, '.': 0.5, ',': 0.5, 'e': 0.89})

// htmlText is ASCII, so that it reads the same whatever encoding is assumed.
func htmlText(text string) string {
	if isFigure(text) {
		text = strings.NewReplacer("-", "−", " ", "\u00a0").Replace(text)
	}
	var out strings.Builder
	for _, r := range html.EscapeString(printable(text)) {
		if r < 0x80 {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "&#%d;", r)
		}
	}
	return out.String()
}

// HTML writes a fragment with inline styles: one table, which a word processor breaks for itself.
func HTML(out *bytes.Buffer, s Sheet) {
	htmlTable(out, s)
	htmlNote(out, noteLead, s.Notes)
}

// Preview writes HTML that breaks where [LaTeX] does, with a div for each page.
func Preview(out *bytes.Buffer, s Sheet) {
	lead := noteLead
	for i, f := range bestLayout(s).floats {
		title := s.Title
		if i > 0 {
			title = "(continued)"
		}
		out.WriteString("<div>\n")
		for _, part := range f.parts {
			part.Title = title
			htmlTable(out, part.Sheet)
			title = ""
		}
		if f.notes != nil {
			htmlNote(out, lead, f.notes)
			lead = ""
		}
		out.WriteString("</div>\n")
	}
}

func htmlNote(out *bytes.Buffer, lead string, notes []string) {
	if len(notes) > 0 {
		fmt.Fprintf(out, "<p style=\"%sfont-size:9pt\"><i>%s</i> %s</p>\n", htmlFont, lead, htmlText(strings.Join(notes, " ")))
	}
}

func htmlTable(out *bytes.Buffer, s Sheet) {
	fmt.Fprintf(out, "<table style=\"border-collapse:collapse;%sfont-size:10pt\">\n", htmlFont)
	if s.Title != "" {
		fmt.Fprintf(out, "<caption style=\"padding:4pt;font-size:11pt\">%s</caption>\n", htmlText(s.Title))
	}
	htmlHeader(out, s)
	align := newAligner(s, timesRuler)
	for i, p := range s.Panels {
		out.WriteString("<tbody>\n")
		above := htmlThin
		if p.Title != "" {
			fmt.Fprintf(out, "<tr><th scope=\"rowgroup\" colspan=\"%d\" style=\"%sfont-style:italic\">%s</th></tr>\n",
				1+s.count(), htmlLeft+above, htmlText(p.Title))
			above = ""
		}
		for k, r := range p.Rows {
			below := ""
			if i == len(s.Panels)-1 && k == len(p.Rows)-1 {
				below = htmlBelow
			}
			htmlRow(out, r, align, above, below)
			above = ""
		}
		out.WriteString("</tbody>\n")
	}
	out.WriteString("</table>\n")
}

func htmlHeader(out *bytes.Buffer, s Sheet) {
	out.WriteString("<thead>\n")
	above := htmlAbove
	for i, level := range s.Header {
		if level.Label == "" {
			fmt.Fprintf(out, "<tr><td style=\"%s\"></td>", above)
		} else {
			fmt.Fprintf(out, "<tr><th scope=\"row\" style=\"%s\">%s</th>", htmlLeft+above, htmlText(level.Label))
		}
		for _, r := range s.runs(i) {
			htmlHeading(out, r, above)
		}
		out.WriteString("</tr>\n")
		above = ""
	}
	if s.Numbers != nil {
		out.WriteString("<tr><td></td>")
		for _, number := range s.Numbers {
			htmlHeading(out, run{text: number, size: 1}, "")
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("</thead>\n")
}

func htmlHeading(out *bytes.Buffer, r run, above string) {
	text := htmlText(r.text)
	if r.ruled { // a border of the cell itself would run on into its neighbour's
		text = `<div style="border-bottom:0.5pt solid;padding-bottom:2pt">` + text + "</div>"
	}
	if text == "" {
		fmt.Fprintf(out, "<td colspan=\"%d\" style=\"%s\"></td>", r.size, above)
		return
	}
	fmt.Fprintf(out, "<th scope=\"col\" colspan=\"%d\" style=\"%svertical-align:bottom\">%s</th>", r.size, htmlCentre+above, text)
}

// htmlRow gives each line a row of its own, so that a cell's padding can align its figure.
func htmlRow(out *bytes.Buffer, r Row, align aligner, above, below string) {
	for i, line := range r.lines() {
		out.WriteString("<tr>")
		rules := ""
		if i == 0 {
			fmt.Fprintf(out, "<th scope=\"row\" rowspan=\"%d\" style=\"%s\">%s</th>", r.height(), htmlLeft+above+below, htmlText(r.Label))
			rules = above
		}
		if i == r.height()-1 {
			rules += below
		}
		for k, text := range line[1:] {
			before, after := align.padding(text, r, k)
			fmt.Fprintf(out, "<td style=\"padding:1pt %.1fpt 1pt %.1fpt;text-align:center;%s\">%s</td>",
				htmlGap+htmlDigit*after, htmlGap+htmlDigit*before, rules, htmlText(text))
		}
		out.WriteString("</tr>\n")
	}
}
