package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// Storage types, as version 117 numbers them. 1 to 2045 are strings of that width.
const (
	maxFixedString = 2045
	stataStrL      = 32768
	stataDouble    = 65526
	stataFloat     = 65527
	stataLong      = 65528
	stataInt       = 65529
	stataByte      = 65530
)

type stataVariable struct {
	kind, offset, width int
	format, labelSet    string
}

// stata is the source of a .dta file, whose rows have one width and are read in place.
type stata struct {
	table     *Table
	version   int
	order     binary.ByteOrder
	legacy    encoding.Encoding // of text that is not UTF-8
	variables []stataVariable
	rows      []byte
	width     int
	strLs     map[[2]uint64][]byte // by variable and observation
	labels    map[string]map[int32]string
}

func (s *stata) bytes(row, column int) []byte {
	v := &s.variables[column]
	return s.rows[row*s.width+v.offset:][:v.width]
}

// number returns a numeric cell. For a missing one, code is 0 for ".", 1 for ".a" and so on; otherwise −1.
func (s *stata) number(row, column int) (value float64, code int) {
	b := s.bytes(row, column)
	var firstMissing float64
	switch s.variables[column].kind {
	case stataByte:
		value, firstMissing = float64(int8(b[0])), 101
	case stataInt:
		value, firstMissing = float64(int16(s.order.Uint16(b))), 32741
	case stataLong:
		value, firstMissing = float64(int32(s.order.Uint32(b))), stataMissingLong
	case stataFloat:
		bits := s.order.Uint32(b)
		if value = float64(math.Float32frombits(bits)); value < 0x1p127 {
			return value, -1
		}
		return missing, int(bits-0x7f000000) >> 11 & 31
	default:
		bits := s.order.Uint64(b)
		if value = math.Float64frombits(bits); value < 0x1p1023 {
			return value, -1
		}
		return missing, int(bits >> 40 & 31)
	}
	if value >= firstMissing {
		return missing, int(value - firstMissing)
	}
	return value, -1
}

// stataMissingLong is "." as a long, which is also how value labels name it.
const stataMissingLong = 2147483621

func (s *stata) cell(row, column int) string {
	v := &s.variables[column]
	switch {
	case v.kind <= maxFixedString:
		return s.decode(s.bytes(row, column))
	case v.kind == stataStrL:
		return s.decode(s.strLs[s.strLKey(s.bytes(row, column))])
	}
	value, code := s.number(row, column)
	if code >= 1 && code <= 26 {
		return "." + string(rune('a'+code-1))
	} else if code >= 0 {
		return "."
	}
	if label, ok := s.labels[v.labelSet][int32(value)]; ok && value == float64(int32(value)) {
		return label
	}
	if v.kind == stataFloat {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', -1, 32), 64)
	}
	return words.Exact(value)
}

// strLKey splits eight bytes into a variable and an observation, at a point that depends on the version.
func (s *stata) strLKey(b []byte) [2]uint64 {
	bits := map[int]int{117: 32, 118: 16, 119: 24}[s.version]
	word := s.order.Uint64(b)
	if s.order == binary.ByteOrder(binary.BigEndian) {
		return [2]uint64{word >> (64 - bits), word << bits >> bits}
	}
	return [2]uint64{word & (1<<bits - 1), word >> bits}
}

// decode reads text up to its terminator.
func (s *stata) decode(b []byte) string {
	if end := bytes.IndexByte(b, 0); end >= 0 {
		b = b[:end]
	}
	if !utf8.Valid(b) {
		b, _ = s.legacy.NewDecoder().Bytes(b) // decoders replace what they cannot read
	}
	return string(b)
}

func (s *stata) numbers(j *job.Job, columns []int) (result []*Numbers) {
	for _, c := range columns {
		if !s.table.Columns[c].Numeric {
			result = append(result, s.textNumbers(j, c))
			continue
		}
		n := &Numbers{Values: make([]float64, s.table.Rows)}
		for lo, hi := range j.Chunks(0, len(n.Values)) {
			for row := lo; row < hi; row++ {
				if n.Values[row], _ = s.number(row, c); math.IsInf(n.Values[row], 0) {
					n.Values[row] = unreadable
				}
			}
		}
		if format := s.variables[c].format; strings.HasPrefix(format, "%t") || strings.HasPrefix(format, "%-t") || strings.HasPrefix(format, "%d") {
			n.Cautions = append(n.Cautions, fmt.Sprintf("Column %s is a Stata date (%s), read as Stata's own count of periods since 1960.",
				words.Quote(s.table.Columns[c].Name), format))
		}
		result = append(result, n)
	}
	return result
}

// textNumbers reads a string variable that may hold numbers. Only those that need no guess count.
func (s *stata) textNumbers(j *job.Job, column int) *Numbers {
	n := &Numbers{Values: make([]float64, s.table.Rows)}
	var counts census
	for row := range n.Values {
		j.Tick(16)
		cell := s.cell(row, column)
		value, kind := parseCell(cell, '.')
		if strings.Contains(cell, ",") && kind != ownMark {
			value, kind = unreadable, notNumber
		}
		n.Values[row] = value
		counts[kind]++
	}
	n.Text = counts.mostlyText()
	return n
}

func (*stata) place(row int) (string, int) { return "observation", row + 1 }
