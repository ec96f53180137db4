package table

import (
	"bytes"
	"slices"
)

// aligned is a table whose cells are set apart by runs of spaces.
type aligned struct {
	spacedText
	// top is the table's first line, which is its header if named is set.
	top   spacedLine
	named bool
	end   int // the offset of the notes below the table
}

// detectAligned returns nil unless the text is such a table. s has the separator that it would otherwise get.
func detectAligned(s scanner, options Options) *aligned {
	if options.Separator != "" && options.Separator != "space" {
		return nil
	}
	a := &aligned{spacedText: spacedText{scanner: s}}
	head := a.head(options.Header)
	first := firstRun(head)
	if first < 0 {
		return nil
	}
	top := 0
	if options.Header <= 0 {
		top = headerAbove(head, first)
	}
	a.top = head[top]
	a.named = top < first || options.Header > 0
	body := head[max(first, top+1):]
	if len(body) == 0 || median(body, func(l spacedLine) int { return len(l.tokens) }) < 2 {
		return nil
	}
	if !a.boxed && (a.usesSeparator(body) || a.isSingleSpaced(body)) {
		return nil
	}
	a.end = a.notesStart(median(body, spacedLine.values))
	return a
}

// head returns the first rows, from the header's line if that is given, and notes a frame above them.
func (a *aligned) head(header int) (head []spacedLine) {
	sample := a.spacedText
	sample.text = a.text[:min(len(a.text), sampledBytes)]
	for line := range sample.lines(0, min(len(sample.text), sniffed)) {
		edge := bytes.TrimSpace(line.text)
		a.boxed = a.boxed || bytes.HasPrefix(edge, []byte("+---")) && string(bytes.ReplaceAll(edge, []byte("-"), nil)) == "++"
	}
	sample.boxed = a.boxed
	start := a.lineStart(max(1, header))
	if start < 0 {
		return nil
	}
	for line := range sample.lines(start, len(sample.text)) {
		if line.isRow() {
			line.tokens = slices.Clone(line.tokens)
			head = append(head, line)
		}
		if len(head) == sampledRecords {
			break
		}
	}
	return head
}

// firstRun returns where three lines in a row first hold numbers, or the last lines do. A title may hold one too.
func firstRun(lines []spacedLine) int {
	const run = 3
	isText := func(l spacedLine) bool { return l.values() == 0 }
	for i := range lines {
		if !slices.ContainsFunc(lines[i:min(len(lines), i+run)], isText) {
			return i
		}
	}
	return -1
}

// headerAbove returns the position of the header, above any units or labels, or else that of the first row.
func headerAbove(lines []spacedLine, first int) int {
	if first == 0 || len(lines[first-1].tokens) < 2 {
		return first
	}
	top := first - 1
	for top > 0 && lines[top-1].standsOver(lines[top]) && !lines[top-1].isTight() {
		top--
	}
	return top
}

func median(lines []spacedLine, measure func(spacedLine) int) int {
	var sizes []int
	for _, line := range lines {
		sizes = append(sizes, measure(line))
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

// usesSeparator reports whether another character than the space parts the cells. Inside some cells only, it does not.
func (a *aligned) usesSeparator(body []spacedLine) bool {
	if a.separator == ' ' {
		return false
	}
	parts := func(l spacedLine) bool {
		return a.separator != ',' && bytes.IndexByte(l.text, a.separator) >= 0 ||
			slices.ContainsFunc(l.tokens, func(t token) bool { return l.text[t.from] == ',' || l.text[t.to-1] == ',' && l.isValue(t) })
	}
	return bytes.IndexByte(a.top.text, a.separator) >= 0 || slices.ContainsFunc(body, parts)
}

// isSingleSpaced recognises a text in which each space is a separator, so that two enclose an empty cell.
func (a *aligned) isSingleSpaced(body []spacedLine) bool {
	if a.named && !a.top.isTight() {
		return false
	}
	fields := func(l spacedLine) int { return scanner{l.text, ' ', a.escapes}.measure(0, 0).fields }
	width := fields(a.top)
	if !a.named && !a.top.isTight() && !slices.ContainsFunc(body, spacedLine.isTight) {
		return false
	}
	if a.named && median(body, fields) == width+1 { // row names, or padding
		isPadding := a.top.text[0] != '"' && !slices.ContainsFunc(body, func(l spacedLine) bool { return !a.top.standsOver(l) })
		if isPadding {
			return false
		}
		width++
	}
	votes := 0
	for _, line := range body {
		switch {
		case line.isTight():
		case fields(line) == width:
			votes++
		default:
			votes--
		}
	}
	return votes >= 0
}

// notesStart returns the offset of the prose at the end: single-spaced, with fewer numbers than a row has.
func (a *aligned) notesStart(usualValues int) int {
	end := len(a.text)
	for range maxFooter {
		above := bytes.TrimRight(a.text[:end], " \r\n")
		start := bytes.LastIndexAny(above, "\r\n") + 1
		line := spacedLine{text: bytes.TrimLeft(above[start:], " ")}
		line.tokens = a.split(line.text, nil)
		isProse := !line.isRow() || line.isTight() && !line.isValue(line.tokens[0]) && (line.values() < usualValues || line.text[0] == '[')
		if start <= a.top.start || !isProse {
			break
		}
		end = start
	}
	return end
}
