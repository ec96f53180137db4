package typeset

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// EscapeMarkdown escapes what CommonMark, tables, Pandoc's maths and citations, and automatic links would act on.
func EscapeMarkdown(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch {
		case unicode.IsControl(r):
			out.WriteByte(' ')
		case r == '<' || r == '>' || r == '&':
			out.WriteString(map[rune]string{'<': "&lt;", '>': "&gt;", '&': "&amp;"}[r])
		case strings.ContainsRune("\\`*_{}[]#|$~^@", r) || strings.HasPrefix(text[i:], "://"):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Markdown joins the header's levels, since a Markdown table has one.
func Markdown(out *bytes.Buffer, s Sheet) {
	write := func(cells []string) { fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")) }
	titles := []string{""}
	for _, h := range s.Headings {
		title := h.Title
		if h.Above != "" {
			title = h.Above + ", " + title
		}
		if h.Number != "" {
			title = h.Number + " " + title
		}
		titles = append(titles, EscapeMarkdown(title))
	}
	fmt.Fprintf(out, "**%s**\n\n", EscapeMarkdown(s.Title))
	write(titles)
	out.WriteString("|:---|" + strings.Repeat(":---:|", len(s.Headings)) + "\n")
	for _, p := range s.Panels {
		write(slices.Concat([]string{"**" + EscapeMarkdown(p.Title) + "**"}, make([]string, len(s.Headings))))
		for _, r := range p.Rows {
			for _, line := range r.lines() {
				for i, text := range line {
					if !isFigure(text) {
						line[i] = EscapeMarkdown(text)
					}
				}
				write(line)
			}
		}
	}
	fmt.Fprintf(out, "\n*Note:* %s\n", EscapeMarkdown(strings.Join(s.Notes, " ")))
}
