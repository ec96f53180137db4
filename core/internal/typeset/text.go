package typeset

import (
	"bytes"
	"fmt"
	"strings"
	"text/tabwriter"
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
func textWidths(s Sheet) []int {
	lines := s.header()
	for _, p := range s.Panels {
		for _, r := range p.Rows {
			lines = append(lines, r.lines()...)
		}
	}
	widths := make([]int, 1+len(s.Headings))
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

// Text sets a sheet in columns of fixed width.
func Text(out *bytes.Buffer, s Sheet) {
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
	Paragraph(out, s.Title)
	out.WriteString(rule)
	runs := s.runs()
	if runs != nil {
		line := strings.Repeat(" ", widths[0])
		for _, r := range runs {
			line += centred(r.text, sum(widths[1+r.start:][:r.size]))
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	write(s.header())
	for _, p := range s.Panels {
		out.WriteString(rule)
		Paragraph(out, p.Title)
		for _, r := range p.Rows {
			write(r.lines())
		}
	}
	out.WriteString(rule)
	Paragraph(out, "Note: "+strings.Join(s.Notes, " "))
}

const lineWidth = 96

// Paragraph writes wrapped text. Control characters, which a terminal would obey, count as spaces.
func Paragraph(out *bytes.Buffer, text string) {
	width := 0
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }) {
		n := utf8.RuneCountInString(word)
		if width > 0 && width+1+n > lineWidth {
			out.WriteByte('\n')
			width = 0
		} else if width > 0 {
			out.WriteByte(' ')
			width++
		}
		width += n
		out.WriteString(word)
	}
	out.WriteByte('\n')
}

// AlignColumns writes rows with their cells aligned on the right.
func AlignColumns(out *bytes.Buffer, rows ...[]string) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t")+"\t") // a buffer does not fail
	}
	_ = w.Flush()
}
