package formula

import "slices"

// Scale says how a formula's changes are to be read.
type Scale string

// The scales. A change in a Log is a relative change. One in a NearLog, log(y + 1) or asinh(y), is
// that only where y is large. FromLog is other arithmetic on logs, such as 100 * log(y).
const (
	Level   Scale = ""
	Log     Scale = "log"
	NearLog Scale = "near-log"
	FromLog Scale = "from-log"
)

// IsLog reports whether a change of 0.01 is about 1%.
func (s Scale) IsLog() bool { return s == Log || s == NearLog }

// Scale returns the formula's scale.
func (n *Node) Scale() Scale {
	switch {
	case n.isConstant(): // such as log(2)
		return Level
	case n.Calls("asinh"), n.Calls("log1p"), n.Calls("log") && n.Args[0].isShifted():
		return NearLog
	case n.Calls("log"):
		return Log
	case n.Calls("log10"), n.Calls("log2"):
		return FromLog
	case n.Calls("as.numeric"):
		return n.Args[0].Scale()
	case n.IsCondition() || n.Calls("exp"):
		return Level
	}
	var scales []Scale
	for _, arg := range n.Args {
		scales = append(scales, arg.Scale())
	}
	switch {
	case !slices.ContainsFunc(scales, func(s Scale) bool { return s != Level }):
		return Level
	case !n.IsOperator("+", "-") || len(scales) < 2 || !n.Args[0].isLogTerm(scales[0]) || !n.Args[1].isLogTerm(scales[1]):
		return FromLog
	case slices.Contains(scales, NearLog):
		return NearLog
	}
	return Log // log(a) − log(b) is log(a/b)
}

// isConstant reports whether the node has one value for all rows by its form.
func (n *Node) isConstant() bool {
	varies := func(arg *Node) bool { return !arg.isConstant() }
	return n.Calls("mean") || n.Calls("sd") || !n.IsName() && !slices.ContainsFunc(n.Args, varies)
}

// isLogTerm reports whether adding the node, which has this scale, to a log leaves a log.
func (n *Node) isLogTerm(scale Scale) bool { return scale.IsLog() || n.isConstant() }

// isShifted recognises the ways to keep zeros in a log: y + 1 and max(y, 1), alone or in a product.
func (n *Node) isShifted() bool {
	isAdded := func(arg *Node) bool { return arg.isConstant() || arg.isShifted() }
	if n.IsOperator("*", "/") {
		return slices.ContainsFunc(n.Args, (*Node).isShifted)
	}
	return (n.IsOperator("+") || n.Calls("max")) && !n.isConstant() && slices.ContainsFunc(n.Args, isAdded)
}
