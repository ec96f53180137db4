package rdata

import (
	"encoding/binary"
	"errors"
	"fmt"

	"rkdlab/core/internal/job"
)

// Types, as the low byte of an item's flags gives them.
const (
	symbolType        = 1
	pairlistType      = 2
	closureType       = 3
	environmentType   = 4
	promiseType       = 5
	callType          = 6
	specialType       = 7
	builtinType       = 8
	charType          = 9
	logicalType       = 10
	integerType       = 13
	doubleType        = 14
	complexType       = 15
	stringType        = 16
	dotsType          = 17
	listType          = 19
	expressionType    = 20
	bytecodeType      = 21
	pointerType       = 22
	weakReferenceType = 23
	rawType           = 24
	s4Type            = 25
	altrepType        = 238
	attributedList    = 239
	attributedCall    = 240
	baseEnvironment   = 241
	emptyEnvironment  = 242
	repeatReference   = 243
	repeatDefinition  = 244
	persistentType    = 247
	packageType       = 248
	namespaceType     = 249
	baseNamespace     = 250
	missingArgument   = 251
	unboundValue      = 252
	globalEnvironment = 253
	nullType          = 254
	referenceType     = 255

	typeMask      = 0xff
	hasAttributes = 1 << 9
	hasTag        = 1 << 10
)

var errShort = errors.New("it ends inside an object")

// A parser keeps its first error, after which it reads only zeros.
type parser struct {
	job    *job.Job
	rest   []byte
	limits Limits
	err    error

	references  []*Object
	depth, kept int
	isSkipping  bool
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = nil
}

func (p *parser) take(n int) []byte {
	if n < 0 || n > len(p.rest) {
		p.fail(errShort)
		return nil
	}
	taken := p.rest[:n]
	p.rest = p.rest[n:]
	return taken
}

func (p *parser) integer() int {
	b := p.take(4)
	if b == nil {
		return 0
	}
	return int(int32(binary.BigEndian.Uint32(b)))
}

// length reads how many elements follow, each of at least width bytes.
func (p *parser) length(width int) int {
	n := p.integer()
	if n == -1 {
		high := p.integer()
		n = high<<32 | int(uint32(p.integer()))
	}
	if n < 0 || n > len(p.rest)/width {
		p.fail(errShort)
		return 0
	}
	return n
}

// descend enters a nested item, unless the parse has failed. Its caller then defers ascend.
func (p *parser) descend() bool {
	p.job.Tick(4)
	if p.depth >= p.limits.Depth {
		p.fail(ErrDeep)
	}
	if p.err != nil {
		return false
	}
	p.depth++
	return true
}

func (p *parser) ascend() { p.depth-- }

func (p *parser) keep() {
	p.kept++
	if p.kept > p.limits.Objects {
		p.fail(ErrMany)
	}
}

// remember enters an object in the table that later references index.
func (p *parser) remember(o *Object) *Object {
	p.keep()
	p.references = append(p.references, o)
	return o
}

func (p *parser) object() *Object { return p.item(p.integer()) }

// skip steps over some objects, and keeps only their symbols.
func (p *parser) skip(count int) {
	was := p.isSkipping
	p.isSkipping = true
	for i := 0; i < count && p.err == nil; i++ {
		p.object()
	}
	p.isSkipping = was
}

func (p *parser) item(flags int) *Object {
	if !p.descend() {
		return null
	}
	defer p.ascend()
	if !p.isSkipping {
		p.keep()
	}
	switch flags & typeMask {
	case nullType:
		return null
	case baseEnvironment, emptyEnvironment, globalEnvironment, baseNamespace, missingArgument, unboundValue:
		return other
	case referenceType:
		return p.reference(flags)
	case symbolType:
		return p.remember(&Object{Kind: symbol, name: string(p.chars())})
	case persistentType, packageType, namespaceType:
		p.integer()
		p.skip(p.length(8))
		return p.remember(other)
	case environmentType:
		p.integer() // whether it is locked
		p.remember(other)
		p.skip(4) // enclosure, frame, hash table and attributes
		return other
	case pairlistType:
		return p.pairlist(flags)
	case closureType, promiseType, callType, dotsType:
		p.skipCells(flags)
		return other
	case altrepType:
		return p.altrep()
	}
	o := p.content(flags & typeMask)
	if flags&hasAttributes != 0 {
		o.attributes = p.object().fields
	}
	return &o
}

// content reads the types whose attributes follow them.
func (p *parser) content(kind int) Object {
	switch kind {
	case logicalType:
		return p.vector(Logical, 4)
	case integerType:
		return p.vector(Integer, 4)
	case doubleType:
		return p.vector(Double, 8)
	case complexType:
		return p.vector(Other, 16)
	case rawType:
		return p.vector(Other, 1)
	case stringType:
		return p.strings()
	case listType:
		return p.list()
	case expressionType:
		p.skip(p.length(4))
	case charType, specialType, builtinType:
		p.take(max(p.integer(), 0))
	case pointerType:
		p.remember(other)
		p.skip(2) // what it protects, and its tag
	case weakReferenceType:
		p.remember(other)
	case bytecodeType:
		p.integer() // the number of repeated calls
		p.skipBytecode()
	case s4Type: // its slots are attributes
	default:
		p.fail(fmt.Errorf("an object has the unknown type %d", kind))
	}
	return Object{Kind: Other}
}

func (p *parser) reference(flags int) *Object {
	index := int(uint32(flags) >> 8)
	if index == 0 {
		index = p.integer()
	}
	if index < 1 || index > len(p.references) {
		p.fail(errors.New("it refers to an object that it lacks"))
		return null
	}
	return p.references[index-1]
}

func (p *parser) vector(kind Kind, width int) Object {
	n := p.length(width)
	p.job.Tick(n)
	return Object{Kind: kind, Len: n, data: p.take(n * width)}
}

// chars reads one string, whose length is −1 for NA.
func (p *parser) chars() []byte {
	if p.integer()&(typeMask|hasAttributes) != charType {
		p.fail(errors.New("a string is malformed"))
	}
	length := p.integer()
	if length == -1 {
		return nil
	}
	return p.take(length)
}

func (p *parser) strings() Object {
	o := Object{Kind: String, Len: p.length(8)}
	o.data = p.rest
	o.starts = make([]uint32, o.Len)
	for i := 0; i < o.Len && p.err == nil; i++ {
		o.starts[i] = uint32(len(o.data) - len(p.rest))
		p.chars()
		p.job.Tick(2)
	}
	if p.err != nil {
		return Object{}
	}
	return o
}

func (p *parser) list() Object {
	o := Object{Kind: List, Len: p.length(4)}
	if p.isSkipping || o.Len > p.limits.Items {
		p.skip(o.Len)
		return o
	}
	for i := 0; i < o.Len && p.err == nil; i++ {
		o.Items = append(o.Items, p.object())
	}
	return o
}

// pairlist reads cell after cell, so that a long one is not a deep one. An end other than NULL is a last field.
func (p *parser) pairlist(flags int) *Object {
	o := &Object{Kind: pairlist}
	for ; flags&typeMask == pairlistType; flags = p.integer() {
		var field Field
		if flags&hasAttributes != 0 {
			p.skip(1)
		}
		if flags&hasTag != 0 {
			field.Name = p.object().name
		}
		field.Value = p.object()
		if !p.isSkipping {
			o.fields = append(o.fields, field)
		}
	}
	end := p.item(flags)
	if end.Kind != Null {
		o.fields = append(o.fields, Field{Value: end})
	}
	return o
}
