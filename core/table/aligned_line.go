package table

import (
	"bytes"
	"iter"
	"unicode/utf8"
)

// A stretch is the characters [left, right) of a line, as they stand on the screen.
type stretch struct{ left, right int }

// A token is a run of characters without spaces, a quoted text, or a date with its time.
type token struct {
	stretch
	from, to int // offsets in the line's text
}

// A spacedLine is one line of a text whose cells are set apart by spaces.
type spacedLine struct {
	start  int // its offset in the file
	text   []byte
	ending []byte
	tokens []token
}

// A spacedText splits such a text into lines and tokens.
type spacedText struct {
	scanner
	// boxed is set for the frame that Stata's list draws.
	boxed bool
}

// lines yields the lines in [at, end). The next one reuses the memory of the tokens.
func (s spacedText) lines(at, end int) iter.Seq[spacedLine] {
	return func(yield func(spacedLine) bool) {
		var tokens []token
		for at < end {
			stop := at
			for stop < len(s.text) && !isLineEnd(s.text[stop]) {
				stop++
			}
			next := s.nextRecord(stop)
			text := s.text[at:stop]
			tokens = s.split(text, tokens[:0])
			if !yield(spacedLine{at, text, s.text[stop:next], tokens}) {
				return
			}
			at = next
		}
	}
}

// split appends a line's tokens, up to one past the column limit. A ruled line has none.
func (s spacedText) split(line []byte, tokens []token) []token {
	if len(bytes.TrimLeft(line, " -=+|")) == 0 && (bytes.Contains(line, []byte("---")) || bytes.Contains(line, []byte("==="))) {
		return tokens
	}
	cells := scanner{line, ' ', s.escapes}
	position := 0
	for at := 0; at < len(line) && len(tokens) <= limit.columns; {
		if line[at] == ' ' || s.boxed && line[at] == '|' {
			at++
			position++
			continue
		}
		end := cells.fieldEnd(at)
		if isDateAndTime(line[at:end], line[end:]) {
			end = cells.fieldEnd(end + 1)
		}
		width := utf8.RuneCount(line[at:end])
		tokens = append(tokens, token{stretch{position, position + width}, at, end})
		position += width
		at = end
	}
	return tokens
}

// isDateAndTime recognises 2020-01-31 or Stata's 31jan2020, where " 12:30" follows.
func isDateAndTime(date, rest []byte) bool {
	hasTime := len(rest) > 3 && isDigit(rest[1]) && isDigit(rest[2]) && rest[3] == ':'
	return hasTime && (len(date) == 10 && date[4] == '-' || len(date) == 9 && isDigit(date[1]) && date[2] >= 'a')
}

func (l spacedLine) isComment() bool { return len(l.tokens) > 0 && l.text[0] == '#' }

// isRow is false for a blank line, a ruled one and a comment.
func (l spacedLine) isRow() bool { return len(l.tokens) > 0 && !l.isComment() }

// isValue reports whether a token is a number or a missing code.
func (l spacedLine) isValue(t token) bool {
	return spellingOf(string(bytes.Trim(l.text[t.from:t.to], `"`))) != notNumber
}

func (l spacedLine) values() (count int) {
	for _, t := range l.tokens {
		if l.isValue(t) {
			count++
		}
	}
	return count
}

// isTight reports whether a line has single spaces between its tokens, and none at its ends.
func (l spacedLine) isTight() bool {
	size := len(l.tokens) - 1
	for _, t := range l.tokens {
		size += t.to - t.from
	}
	return size == len(l.text)
}

// standsOver reports whether each token has one of another line's below it.
func (l spacedLine) standsOver(below spacedLine) bool {
	if len(l.tokens) != len(below.tokens) {
		return false
	}
	for i, t := range l.tokens {
		if t.right <= below.tokens[i].left || below.tokens[i].right <= t.left {
			return false
		}
	}
	return true
}
