package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// printable turns control characters, which a terminal would obey, into spaces.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

const textGap = 2

// textWidths returns the width of the labels, and then of each column with the gap before it.
func textWidths(s sheet) []int {
	lines := s.header()
	for _, p := range s.panels {
		for _, r := range p.rows {
			lines = append(lines, r.lines()...)
		}
	}
	widths := make([]int, 1+len(s.headings))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(text)+textGap)
		}
	}
	for _, r := range s.runs() {
		for i := 0; sum(widths[1+r.start:][:r.size]) < utf8.RuneCountInString(r.text)+textGap; i++ {
			widths[1+r.start+i%r.size]++
		}
	}
	return widths
}

func sum[T int | float64](values []T) (total T) {
	for _, v := range values {
		total += v
	}
	return total
}

func centred(text string, width int) string {
	room := width - utf8.RuneCountInString(text)
	return strings.Repeat(" ", room-room/2) + printable(text) + strings.Repeat(" ", room/2)
}

func sheetText(out *bytes.Buffer, s sheet) {
	widths := textWidths(s)
	rule := strings.Repeat("-", sum(widths)) + "\n"
	write := func(lines [][]string) {
		for _, cells := range lines {
			line := fmt.Sprintf("  %-*s", widths[0]-textGap, printable(cells[0]))
			for i, text := range cells[1:] {
				line += centred(text, widths[1+i])
			}
			out.WriteString(strings.TrimRight(line, " ") + "\n")
		}
	}
	paragraph(out, s.title)
	out.WriteString(rule)
	if runs := s.runs(); runs != nil {
		line := strings.Repeat(" ", widths[0])
		for _, r := range runs {
			line += centred(r.text, sum(widths[1+r.start:][:r.size]))
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	write(s.header())
	for _, p := range s.panels {
		out.WriteString(rule)
		paragraph(out, p.title)
		for _, r := range p.rows {
			write(r.lines())
		}
	}
	out.WriteString(rule)
	paragraph(out, "Note: "+strings.Join(s.notes, " "))
}

// sheetMarkdown joins the header's levels, since a Markdown table has one.
func sheetMarkdown(out *bytes.Buffer, s sheet) {
	write := func(cells []string) { fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")) }
	titles := []string{""}
	for _, h := range s.headings {
		titles = append(titles, markdown(sentences(h.number, h.whole())))
	}
	fmt.Fprintf(out, "**%s**\n\n", markdown(s.title))
	write(titles)
	out.WriteString("|:---|" + strings.Repeat(":---:|", len(s.headings)) + "\n")
	for _, p := range s.panels {
		write(slices.Concat([]string{"**" + markdown(p.title) + "**"}, make([]string, len(s.headings))))
		for _, r := range p.rows {
			for _, line := range r.lines() {
				for i, text := range line {
					if !isFigure(text) {
						line[i] = markdown(text)
					}
				}
				write(line)
			}
		}
	}
	fmt.Fprintf(out, "\n*Note:* %s\n", markdown(strings.Join(s.notes, " ")))
}
