// Package formula parses formulas such as log(wage - cap), and evaluates them a column at a time.
// docs/formulas.md describes the language. Nothing in a formula is run as code.
package formula

import (
	"slices"
	"strings"
	"unicode/utf8"

	"rkdlab/core/internal/notice"
)

// The limits bound the work and the memory that one formula can ask for.
const (
	MaxLength  = 2000 // characters
	MaxNesting = 50   // brackets, signs and powers inside one another
)

// Kind is what a Node is.
type Kind int

// The kinds of Node. A Word is a name without backticks, which may also be a value, as LA is in state == LA.
// A Literal is all that follows the operator of a plain comparison: a value as its column spells it.
const (
	Number Kind = iota
	Text
	Date
	Word
	Name
	Operator
	Call
	Literal
)

// Node is a formula or a part of one.
type Node struct {
	Kind Kind
	// Text is a name, an operator or a value's spelling, without quotes.
	Text  string
	Value float64 // of a Number
	Args  []*Node
	// AsIs marks a part that is surely arithmetic, as I(a + b) and c.a#c.b are.
	AsIs bool
	// period is the kind of Stata date that a Number counts, if it was written as one, such as "tm" for 2015m1.
	period string
	// Source is the part as it was written, and Start its offset in bytes.
	Source string
	Start  int
}

// IsName reports whether the node may name a column.
func (n *Node) IsName() bool { return n.Kind == Word || n.Kind == Name }

// Calls reports whether the node is a call of a function.
func (n *Node) Calls(function string) bool { return n.Kind == Call && n.Text == function }

// IsQuoted reports whether the node is a value in quotes.
func (n *Node) IsQuoted() bool { return n.Kind == Text || n.Kind == Literal && n.Source != n.Text }

// IsMissingValue recognises Stata's and R's words for no value.
func (n *Node) IsMissingValue() bool { return n.Kind == Word && (n.Text == "." || n.Text == "NA") }

// IsOperator reports whether the node is one of the operators.
func (n *Node) IsOperator(operators ...string) bool {
	return n.Kind == Operator && slices.Contains(operators, n.Text)
}

// Find returns the first part that passes, or nil.
func (n *Node) Find(passes func(*Node) bool) *Node {
	if passes(n) {
		return n
	}
	for _, arg := range n.Args {
		if found := arg.Find(passes); found != nil {
			return found
		}
	}
	return nil
}

// Refuse returns an Error at the node.
func (n *Node) Refuse(code, cause, remedy string) error {
	return n.Place(notice.Refuse(code, cause, remedy))
}

// Place wraps an error from elsewhere as an Error at the node.
func (n *Node) Place(err error) error {
	return &Error{Err: err, Start: n.Start, End: n.Start + len(n.Source)}
}

// Error is a refusal of the bytes [Start, End) of a formula.
type Error struct {
	Err        error
	Start, End int
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Character returns the fault's place in the formula, counted from 1.
func (e *Error) Character(formula string) int { return utf8.RuneCountInString(formula[:e.Start]) + 1 }

// QuoteName spells a column's name for a formula, in backticks if it needs them.
func QuoteName(name string) string {
	if name != "" && wordLength(name) == len(name) && !isReserved(name) {
		return name
	}
	return enclose(name, "`")
}

// QuoteText spells a text for a formula.
func QuoteText(text string) string { return enclose(text, `"`) }

func enclose(text, quote string) string {
	return quote + strings.ReplaceAll(text, quote, quote+quote) + quote
}

func isReserved(word string) bool {
	_, isTruth := truths[strings.ToLower(word)]
	return isTruth || word == "." || word == "NA"
}

var truths = map[string]float64{"false": 0, "true": 1}
