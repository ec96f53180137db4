package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// Storage types, as version 117 numbers them. 1 to 2045 are strings of that width.
const (
	maxFixedString = 2045
	stataStrL      = 32768
	stataAlias     = 65525
	stataDouble    = 65526
	stataFloat     = 65527
	stataLong      = 65528
	stataInt       = 65529
	stataByte      = 65530
)

type stataVariable struct {
	kind, offset, width int
	format, labelSet    string
	recast              bool // a double that holds floats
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
	strLSplit int                  // how many bits of a strL's key name the variable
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
		if single := math.Float32frombits(bits); single < 0x1p127 {
			return widen(single), -1
		}
		return missing, int(bits-0x7f000000) >> 11 & 31
	default:
		bits := s.order.Uint64(b)
		value = math.Float64frombits(bits)
		if value < 0x1p1023 {
			if s.variables[column].recast && float64(float32(value)) == value {
				value = widen(float32(value))
			}
			return value, -1
		}
		return missing, int(bits >> 40 & 31)
	}
	if s.version < 113 {
		firstMissing += 26 // there is no .a to .z, and "." is the type's largest value
	}
	if value >= firstMissing {
		return missing, int(value - firstMissing)
	}
	return value, -1
}

// widen returns the shortest decimal that is stored as this float, so that 0.2 is
// 0.2 and not 0.200000003. A whole number stays as it is, as Stata shows it.
func widen(single float32) float64 {
	value := float64(single)
	if value == math.Trunc(value) {
		return value
	}
	var digits [24]byte
	value, _ = strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], value, 'e', -1, 32)), 64)
	return value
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
	return words.Exact(value)
}

// strLKey splits eight bytes into a variable and an observation.
func (s *stata) strLKey(b []byte) [2]uint64 {
	bits := s.strLSplit
	word := s.order.Uint64(b)
	if s.order == binary.ByteOrder(binary.BigEndian) {
		return [2]uint64{word >> (64 - bits), word << bits >> bits}
	}
	return [2]uint64{word & (1<<bits - 1), word >> bits}
}

// chooseStrLSplit takes the version's own split, unless only that of version 118
// finds every text: haven writes version 119 so.
func (s *stata) chooseStrLSplit(j *job.Job) {
	own := map[int]int{117: 32, 118: 16, 119: 24, 120: 16, 121: 24}[s.version]
	for _, s.strLSplit = range []int{own, 16} {
		if s.lostStrLs(j) == 0 {
			return
		}
	}
	s.strLSplit = own
	cause := fmt.Sprintf("The file lacks the text of %s, read as missing.", words.Count(s.lostStrLs(j), "strL cell"))
	s.table.Reading.caution(cause, "Save it again.")
}

func (s *stata) lostStrLs(j *job.Job) (lost int) {
	for c, v := range s.variables {
		for row := 0; v.kind == stataStrL && row < s.table.Rows; row++ {
			j.Tick(8)
			key := s.strLKey(s.bytes(row, c))
			if _, found := s.strLs[key]; !found && key != [2]uint64{} {
				lost++
			}
		}
	}
	return lost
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

func (*stata) place(row int) (string, int) { return "observation", row + 1 }
