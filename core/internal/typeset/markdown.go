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

// Markdown sets the header's lower levels as rows, since a Markdown table has one.
func Markdown(out *bytes.Buffer, s Sheet) {
	write := func(cells []string) { fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")) }
	top := slices.Clone(s.Header[0].Texts)
	for i, number := range s.Numbers {
		top[i] = strings.TrimSpace(number + " " + top[i])
	}
	fmt.Fprintf(out, "**%s**\n\n", EscapeMarkdown(s.Title))
	write(markdownCells(slices.Concat([]string{s.Header[0].Label}, top)))
	out.WriteString("|:---|" + strings.Repeat(":---:|", s.count()) + "\n")
	for _, level := range s.Header[1:] {
		write(markdownCells(slices.Concat([]string{level.Label}, level.Texts)))
	}
	for _, p := range s.Panels {
		if p.Title != "" {
			write(slices.Concat([]string{"**" + EscapeMarkdown(p.Title) + "**"}, make([]string, s.count())))
		}
		for _, r := range p.Rows {
			for _, line := range r.lines() {
				write(markdownCells(line))
			}
		}
	}
	if len(s.Notes) > 0 {
		fmt.Fprintf(out, "\n*%s* %s\n", noteLead, EscapeMarkdown(strings.Join(s.Notes, " ")))
	}
}

func markdownCells(texts []string) (cells []string) {
	for _, text := range texts {
		cell := EscapeMarkdown(text)
		if isFigure(text) {
			number, stars := cutMarks(text)
			cell = number + EscapeMarkdown(stars)
		}
		cells = append(cells, cell)
	}
	return cells
}
