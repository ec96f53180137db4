package rdata

import (
	"encoding/binary"
	"math"
	"strconv"
)

// Kind is what an object holds.
type Kind uint8

// Other is all that is not data, such as a function or an environment, and complex and raw vectors.
const (
	Null Kind = iota
	Other
	Logical
	Integer
	Double
	String
	List
	symbol
	pairlist
)

// An Object is an R value. A vector's elements are read in place, when they are asked for.
type Object struct {
	Kind Kind
	// Len is a vector's length.
	Len int
	// Items holds a list's elements, unless they are more than Limits.Items.
	Items []*Object

	attributes []Field
	fields     []Field // of a pairlist
	name       string  // of a symbol
	data       []byte
	starts     []uint32 // of each string in data

	isSequence  bool
	first, step float64

	// A deferred string is a number that R has yet to spell, under its option scipen.
	deferred *Object
	scipen   int
}

// A Field is an object with a name.
type Field struct {
	Name  string
	Value *Object
}

var (
	null  = &Object{Kind: Null}
	other = &Object{Kind: Other}
)

// Attribute returns an attribute, or R's NULL.
func (o *Object) Attribute(name string) *Object {
	for _, field := range o.attributes {
		if field.Name == name {
			return field.Value
		}
	}
	return null
}

// maxClasses is how many of an object's classes are looked at.
const maxClasses = 64

// Classes returns an object's classes, with those that an S4 class extends.
func (o *Object) Classes() (classes []string) {
	for _, names := range []*Object{o.Attribute("class"), o.Attribute(".S3Class")} {
		for i := range min(names.Len, maxClasses) {
			classes = append(classes, string(names.Text(i).Bytes))
		}
	}
	return classes
}

// IsNumeric reports whether Number may be called.
func (o *Object) IsNumeric() bool { return o.Kind == Logical || o.Kind == Integer || o.Kind == Double }

// naBits is NA among doubles: a NaN whose low word is 1954.
const naBits = 0x7ff8_0000_0000_07a2

// Number returns an element of a numeric vector. NA is a NaN.
func (o *Object) Number(i int) float64 {
	switch {
	case o.isSequence:
		return o.first + float64(i)*o.step
	case o.Kind == Double:
		return math.Float64frombits(o.Bits(i))
	}
	whole := int32(binary.BigEndian.Uint32(o.data[4*i:]))
	if whole == math.MinInt32 {
		return math.Float64frombits(naBits)
	}
	return float64(whole)
}

// Bits returns a numeric element as a double's bits, which tell the kinds of NaN apart, and hold bit64's integers.
func (o *Object) Bits(i int) uint64 {
	if o.isSequence || o.Kind != Double {
		return math.Float64bits(o.Number(i))
	}
	return binary.BigEndian.Uint64(o.data[8*i:])
}

// IsNA tells NA from other NaNs. The tag is haven's letter, or 0.
func IsNA(bits uint64) (isNA bool, tag byte) {
	return uint32(bits) == naBits&math.MaxUint32, byte(bits >> 32)
}

// Encoding is what a string says of its bytes.
type Encoding uint8

// Native is the encoding of the machine that wrote the file.
const (
	Native Encoding = iota
	Latin1
	UTF8
)

// Text is an element of a character vector.
type Text struct {
	Bytes    []byte
	Encoding Encoding
	IsNA     bool
}

// Text returns an element of a character vector, and NA if there is no such element.
func (o *Object) Text(i int) Text {
	const latin1Flag, utf8Flag = 1 << 14, 1 << 15
	if o.Kind != String || i < 0 || i >= o.Len {
		return Text{IsNA: true}
	}
	if o.deferred != nil {
		return o.spell(i)
	}
	stored := o.data[o.starts[i]:]
	flags := binary.BigEndian.Uint32(stored)
	length := int(int32(binary.BigEndian.Uint32(stored[4:])))
	if length < 0 {
		return Text{IsNA: true}
	}
	text := Text{Bytes: stored[8 : 8+length]}
	switch {
	case flags&latin1Flag != 0:
		text.Encoding = Latin1
	case flags&utf8Flag != 0:
		text.Encoding = UTF8
	}
	return text
}

// spell follows as.character: 15 digits, with an exponent where that is shorter.
func (o *Object) spell(i int) Text {
	value := o.deferred.Number(i)
	isNA, _ := IsNA(o.deferred.Bits(i))
	switch {
	case math.IsNaN(value) && isNA:
		return Text{IsNA: true}
	case math.IsInf(value, 1):
		return Text{Bytes: []byte("Inf")}
	case value == 0:
		return Text{Bytes: []byte("0")}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
	fixed := strconv.AppendFloat(nil, rounded, 'f', -1, 64)
	scientific := strconv.AppendFloat(nil, rounded, 'e', -1, 64)
	switch {
	case o.deferred.Kind == Double && len(fixed) > len(scientific)+o.scipen:
		return Text{Bytes: scientific}
	case math.Abs(value) >= 1e15:
		return Text{Bytes: strconv.AppendFloat(nil, value, 'f', 0, 64)}
	}
	return Text{Bytes: fixed}
}
