package table

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strings"
)

// A scanner splits delimited text into records and fields. A field is quoted
// when it starts with a quote; what follows the closing quote is kept, as pandas does.
type scanner struct {
	text      []byte
	separator byte
	// escapes is set when a quote inside a quoted field is written \", as by R's write.table.
	escapes bool
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// endsField reports whether a field stops at this offset.
func (s scanner) endsField(at int) bool {
	return at >= len(s.text) || s.text[at] == s.separator || isLineEnd(s.text[at])
}

// continues reports whether another field follows the one that ends here.
func (s scanner) continues(end int) bool { return end < len(s.text) && s.text[end] == s.separator }

// quotes returns the offsets of a field's opening and closing quotes. opening is
// −1 in a plain field, and closing is len(text) if the quote is never closed.
func (s scanner) quotes(at int) (opening, closing int) {
	for at < len(s.text) && s.text[at] == ' ' && s.separator != ' ' {
		at++
	}
	if at == len(s.text) || s.text[at] != '"' {
		return -1, -1
	}
	if s.escapes {
		for closing = at + 1; closing < len(s.text) && s.text[closing] != '"'; closing++ {
			if s.text[closing] == '\\' {
				closing++
			}
		}
		return at, min(closing, len(s.text))
	}
	for closing = at + 1; closing < len(s.text); closing++ {
		if s.text[closing] == '"' {
			if closing+1 == len(s.text) || s.text[closing+1] != '"' {
				break
			}
			closing++
		}
	}
	return at, closing
}

// fieldEnd returns the offset of the separator or line end after a field.
func (s scanner) fieldEnd(at int) int {
	if opening, closing := s.quotes(at); opening >= 0 {
		at = closing
	}
	for !s.endsField(at) {
		at++
	}
	return at
}

// field returns the text of the field in [at, end).
func (s scanner) field(at, end int) string {
	opening, closing := s.quotes(at)
	if opening < 0 {
		return string(s.text[at:end])
	}
	quote := `""`
	if s.escapes {
		quote = `\"`
	}
	return strings.ReplaceAll(string(s.text[opening+1:closing]), quote, `"`) + string(s.text[min(closing+1, end):end])
}

func (s scanner) isQuoted(at int) bool {
	opening, _ := s.quotes(at)
	return opening >= 0
}

// fields returns a record's fields, trimmed, and the offset of its end. It
// keeps one field past the column limit.
func (s scanner) fields(at int) (fields []string, end int) {
	for {
		end = s.fieldEnd(at)
		if len(fields) <= limit.columns {
			fields = append(fields, strings.TrimSpace(s.field(at, end)))
		}
		if !s.continues(end) {
			return fields, end
		}
		at = end + 1
	}
}

// nextRecord skips line ends, and so empty lines.
func (s scanner) nextRecord(at int) int {
	for at < len(s.text) && isLineEnd(s.text[at]) {
		at++
	}
	return at
}

const (
	eachByte = 0x0101010101010101
	lowBits  = 0x7f7f7f7f7f7f7f7f
)

// matches sets the high bit of each byte of word that equals c.
func matches(word uint64, c byte) uint64 {
	x := word ^ eachByte*uint64(c)
	return ^((x&lowBits + lowBits) | x | lowBits)
}

// stops marks the bytes that end a run of plain fields.
func stops(word uint64) uint64 { return matches(word, '\n') | matches(word, '\r') | matches(word, '"') }

// measurePlain counts a record's fields eight bytes at a time. It returns no
// fields on meeting a quote or the last few bytes, which are measure's to handle.
func (s scanner) measurePlain(at int) (fields, end int) {
	text := s.text
	for ; at+8 <= len(text); at += 8 {
		word := binary.LittleEndian.Uint64(text[at:])
		separators := matches(word, s.separator)
		if stops := stops(word); stops != 0 {
			end = at + bits.TrailingZeros64(stops)>>3
			if text[end] == '"' {
				return 0, 0
			}
			return fields + bits.OnesCount64(separators&(stops&-stops-1)) + 1, end
		}
		fields += bits.OnesCount64(separators)
	}
	return 0, 0
}

// skip returns the offset n fields on, or false if the record ends first. It
// passes eight bytes at a time where they hold no quote or line end.
func (s scanner) skip(at, n int) (int, bool) {
	for next := at; n > 0 && next+8 <= len(s.text); next += 8 {
		word := binary.LittleEndian.Uint64(s.text[next:])
		separators := matches(word, s.separator)
		count := bits.OnesCount64(separators)
		if count > n || stops(word) != 0 {
			break
		}
		if count > 0 {
			at, n = next+8-bits.LeadingZeros64(separators)>>3, n-count
		}
	}
	for ; n > 0; n-- {
		at = s.fieldEnd(at)
		if !s.continues(at) {
			return at, false
		}
		at++
	}
	return at, true
}

// A shape is what indexing needs to know of a record.
type shape struct {
	fields, end int
	unclosed    bool
	// swallows is set when a quoted field holds line ends and a record's worth of
	// separators, as it would after a stray quote.
	swallows bool
}

func (s scanner) measure(at, width int) (m shape) {
	for {
		if opening, closing := s.quotes(at); opening >= 0 {
			inside := s.text[opening:closing]
			m.unclosed = closing == len(s.text)
			if len(inside) > width && (bytes.IndexByte(inside, '\n') >= 0 || bytes.IndexByte(inside, '\r') >= 0) {
				m.swallows = m.swallows || bytes.Count(inside, []byte{s.separator}) >= max(1, width-1)
			}
			at = closing
		}
		for !s.endsField(at) {
			at++
		}
		m.fields, m.end = m.fields+1, at
		if !s.continues(at) || m.fields > maxRecord+1 { // the record is then too long to read
			return m
		}
		at++
	}
}

// isEmpty reports whether [at, end) holds only separators, spaces and quotes.
func (s scanner) isEmpty(at, end int) bool {
	for _, c := range s.text[at:end] {
		if c != s.separator && c != ' ' && c != '"' && c != '\t' {
			return false
		}
	}
	return true
}

// lineEnd is the byte that ends the file's lines.
func (s scanner) lineEnd() byte {
	head := s.text[:min(len(s.text), 1<<20)]
	if bytes.IndexByte(head, '\n') < 0 && bytes.IndexByte(head, '\r') >= 0 {
		return '\r'
	}
	return '\n'
}

// line returns the number of the line that holds an offset.
func (s scanner) line(at int) int {
	end, n, i := s.lineEnd(), 1, 0
	for ; i+8 <= at; i += 8 {
		n += bits.OnesCount64(matches(binary.LittleEndian.Uint64(s.text[i:]), end))
	}
	return n + bytes.Count(s.text[i:at], []byte{end})
}

// lineStart returns the offset of a line, or −1 past the last.
func (s scanner) lineStart(line int) (at int) {
	end := s.lineEnd()
	for range line - 1 {
		i := bytes.IndexByte(s.text[at:], end)
		if i < 0 {
			return -1
		}
		at += i + 1
	}
	return at
}
