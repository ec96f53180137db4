package rdata

import (
	"errors"
	"strings"
)

var errCompact = errors.New("a compact vector is malformed")

// altrep reads a vector in one of version 3's compact forms. A package's own form needs its code, and is Other.
func (p *parser) altrep() *Object {
	class := p.object().fields
	state := p.object()
	attributes := p.object().fields
	if p.isSkipping || p.err != nil || len(class) < 2 || class[1].Value.name != "base" {
		return other
	}
	o := Object{Kind: Other}
	switch name := class[0].Value.name; {
	case name == "compact_intseq":
		o = p.sequence(Integer, state)
	case name == "compact_realseq":
		o = p.sequence(Double, state)
	case name == "deferred_string":
		o = p.deferredStrings(state.fields)
	case strings.HasPrefix(name, "wrap_") && len(state.fields) > 0:
		o = *state.fields[0].Value
	}
	o.attributes = attributes
	return &o
}

// sequence reads a length, a first value and a step.
func (p *parser) sequence(kind Kind, state *Object) Object {
	const longest = 1 << 52
	isValid := state.IsNumeric() && state.Len == 3 && state.Number(0) >= 0 && state.Number(0) <= longest
	if !isValid {
		p.fail(errCompact)
		return Object{}
	}
	return Object{Kind: kind, Len: int(state.Number(0)), isSequence: true, first: state.Number(1), step: state.Number(2)}
}

// deferredStrings reads numbers and the option scipen.
func (p *parser) deferredStrings(state []Field) Object {
	if len(state) != 2 || !state[0].Value.IsNumeric() || state[1].Value.Kind != Integer || state[1].Value.Len != 1 {
		p.fail(errCompact)
		return Object{}
	}
	numbers := state[0].Value
	return Object{Kind: String, Len: numbers.Len, deferred: numbers, scipen: int(state[1].Value.Number(0))}
}
