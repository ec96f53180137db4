package typeset

import (
	"bytes"
	"fmt"
	"slices"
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

const (
	textGap = 2
	// mostTextHeading is the width past which a heading wraps, in each of the columns that it spans.
	mostTextHeading = 18
)

func runeRuler(text string) float64 { return float64(utf8.RuneCountInString(text)) }

// alignedLines returns a row's lines, with spaces that put its figures' points in line.
func alignedLines(r Row, align aligner) [][]string {
	lines := r.lines()
	for _, line := range lines {
		for i, text := range line[1:] {
			before, after := align.padding(text, r, i)
			line[1+i] = strings.Repeat(" ", int(before)) + text + strings.Repeat(" ", int(after))
		}
	}
	return lines
}

// textWidths returns the width of the labels, and then of each column with the gap before it.
func textWidths(s Sheet, align aligner) []int {
	widths := make([]int, 1+s.count())
	widen := func(start, size int, text string) {
		for i := 0; sum(widths[start:][:size]) < utf8.RuneCountInString(text)+textGap; i++ {
			widths[start+i%size]++
		}
	}
	for _, r := range s.rows() {
		for _, line := range alignedLines(r, align) {
			for i, text := range line {
				widen(i, 1, text)
			}
		}
	}
	for i, number := range s.Numbers {
		widen(1+i, 1, number)
	}
	for i, level := range slices.Backward(s.Header) {
		widen(0, 1, level.Label)
		for _, r := range s.runs(i) {
			for _, line := range r.textLines() {
				widen(1+r.start, r.size, line)
			}
		}
	}
	return widths
}

func (r run) textLines() []string {
	return wrapped(r.text, mostTextHeading+(r.size-1)*mostTextHeading/2)
}

func sum[T int | float64](values []T) (total T) {
	for _, v := range values {
		total += v
	}
	return total
}

func centred(text string, width int) string {
	room := width - textGap - utf8.RuneCountInString(text)
	return strings.Repeat(" ", textGap+room-room/2) + printable(text) + strings.Repeat(" ", room/2)
}

// Text sets a sheet in columns of fixed width.
func Text(out *bytes.Buffer, s Sheet) {
	align := newAligner(s, runeRuler)
	widths := textWidths(s, align)
	rule := strings.Repeat("-", sum(widths)-textGap) + "\n"
	write := func(cells []string) {
		line := fmt.Sprintf("%-*s", widths[0]-textGap, printable(cells[0]))
		for i, text := range cells[1:] {
			line += centred(text, widths[1+i])
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	Paragraph(out, s.Title)
	out.WriteString(rule)
	for i := range s.Header {
		textLevel(out, s, i, widths)
	}
	if s.Numbers != nil {
		write(slices.Concat([]string{""}, s.Numbers))
	}
	for _, p := range s.Panels {
		out.WriteString(rule)
		if p.Title != "" {
			Paragraph(out, p.Title)
		}
		for _, r := range p.Rows {
			for _, line := range alignedLines(r, align) {
				write(line)
			}
		}
	}
	out.WriteString(rule)
	if len(s.Notes) > 0 {
		Paragraph(out, noteLead+" "+strings.Join(s.Notes, " "))
	}
}

// textLevel writes a level of the header, whose texts stand on its last line, and the rules under its spans.
func textLevel(out *bytes.Buffer, s Sheet, level int, widths []int) {
	runs := s.runs(level)
	height := 1
	for _, r := range runs {
		height = max(height, len(r.textLines()))
	}
	lines := slices.Repeat([]string{strings.Repeat(" ", widths[0]-textGap)}, height+1)
	lines[height-1] = fmt.Sprintf("%-*s", widths[0]-textGap, printable(s.Header[level].Label))
	for _, r := range runs {
		width := sum(widths[1+r.start:][:r.size])
		rule := ""
		if r.ruled {
			rule = strings.Repeat("-", width-textGap)
		}
		for i, text := range slices.Concat(make([]string, height-len(r.textLines())), r.textLines(), []string{rule}) {
			lines[i] += centred(text, width)
		}
	}
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			out.WriteString(strings.TrimRight(line, " ") + "\n")
		}
	}
}

const lineWidth = 96

// Paragraph writes wrapped text.
func Paragraph(out *bytes.Buffer, text string) {
	out.WriteString(strings.Join(wrapped(text, lineWidth), "\n") + "\n")
}

// wrapped breaks text at its spaces. Control characters, which a terminal would obey, count as spaces.
func wrapped(text string, width int) (lines []string) {
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }) {
		last := len(lines) - 1
		if last >= 0 && utf8.RuneCountInString(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// AlignColumns writes rows with their cells aligned on the right.
func AlignColumns(out *bytes.Buffer, rows ...[]string) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t")+"\t") // a buffer does not fail
	}
	_ = w.Flush()
}
