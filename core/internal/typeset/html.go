package typeset

import (
	"bytes"
	"fmt"
	"html"
	"strings"
)

// Word keeps the styles of cells, and ignores those of rows and style sheets.
const (
	htmlFont   = "font-family:'Times New Roman',Times,serif;"
	htmlLeft   = "padding:1pt 6pt;font-weight:normal;text-align:left;vertical-align:top;"
	htmlCentre = "padding:1pt 6pt;font-weight:normal;text-align:center;"
	htmlAbove  = "border-top:1pt solid;"
	htmlBelow  = "border-bottom:1pt solid;"
)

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

// HTML writes a fragment with inline styles.
func HTML(out *bytes.Buffer, s Sheet) {
	fmt.Fprintf(out, "<table style=\"border-collapse:collapse;%sfont-size:10pt\">\n", htmlFont)
	fmt.Fprintf(out, "<caption style=\"padding:4pt;font-size:11pt\">%s</caption>\n", htmlText(s.Title))
	htmlHeader(out, s)
	for i, p := range s.Panels {
		out.WriteString("<tbody>\n")
		fmt.Fprintf(out, "<tr><th scope=\"rowgroup\" colspan=\"%d\" style=\"%sborder-top:0.5pt solid;font-style:italic\">%s</th></tr>\n",
			1+len(s.Headings), htmlLeft, htmlText(p.Title))
		for k, r := range p.Rows {
			rule := ""
			if i == len(s.Panels)-1 && k == len(p.Rows)-1 {
				rule = htmlBelow
			}
			htmlRow(out, r, rule)
		}
		out.WriteString("</tbody>\n")
	}
	fmt.Fprintf(out, "</table>\n<p style=\"%sfont-size:9pt\"><i>Note:</i> %s</p>\n", htmlFont, htmlText(strings.Join(s.Notes, " ")))
}

func htmlHeader(out *bytes.Buffer, s Sheet) {
	out.WriteString("<thead>\n")
	rule := htmlAbove
	runs := s.runs()
	if runs != nil {
		fmt.Fprintf(out, "<tr><td style=\"%s\"></td>", rule)
		for _, r := range runs {
			fmt.Fprintf(out, "<th scope=\"col\" colspan=\"%d\" style=\"%sborder-bottom:0.5pt solid\">%s</th>",
				r.size, htmlCentre+rule, htmlText(r.text))
		}
		out.WriteString("</tr>\n")
		rule = ""
	}
	for _, line := range s.header() {
		fmt.Fprintf(out, "<tr><td style=\"%s\"></td>", rule)
		for _, text := range line[1:] {
			fmt.Fprintf(out, "<th scope=\"col\" style=\"%svertical-align:bottom\">%s</th>", htmlCentre+rule, htmlText(text))
		}
		out.WriteString("</tr>\n")
		rule = ""
	}
	out.WriteString("</thead>\n")
}

func htmlRow(out *bytes.Buffer, r Row, rule string) {
	fmt.Fprintf(out, "<tr><th scope=\"row\" style=\"%spadding-left:14pt\">%s</th>", htmlLeft+rule, htmlText(r.Label))
	for _, c := range r.Cells {
		var lines []string
		for _, line := range c {
			lines = append(lines, htmlText(line))
		}
		fmt.Fprintf(out, "<td style=\"%svertical-align:top\">%s</td>", htmlCentre+rule, strings.Join(lines, "<br>"))
	}
	out.WriteString("</tr>\n")
}
