package rdata

// skipCells steps over a function, a call or a promise, each of which is stored as a pairlist's cell is.
func (p *parser) skipCells(flags int) {
	if flags&hasAttributes != 0 {
		p.skip(1)
	}
	if flags&hasTag != 0 {
		p.skip(1)
	}
	p.skip(2) // its head and its tail
}

// skipBytecode steps over instructions and their constants.
func (p *parser) skipBytecode() {
	if !p.descend() {
		return
	}
	defer p.ascend()
	p.skip(1)
	for n := p.length(8); n > 0 && p.err == nil; n-- {
		kind := p.integer()
		if kind == bytecodeType {
			p.skipBytecode()
		} else {
			p.skipConstant(kind)
		}
	}
}

// skipConstant steps over a constant of bytecode, among which calls have a format of their own.
func (p *parser) skipConstant(kind int) {
	if !p.descend() {
		return
	}
	defer p.ascend()
	for ; p.err == nil; kind = p.integer() {
		if kind == repeatDefinition {
			p.integer() // its place among the repeated calls
			kind = p.integer()
		}
		switch kind {
		case repeatReference:
			p.integer()
			return
		case attributedCall, attributedList:
			p.skip(2) // attributes and tag
		case callType, pairlistType:
			p.skip(1) // tag
		default:
			p.skip(1)
			return
		}
		p.skipConstant(p.integer())
	}
}
