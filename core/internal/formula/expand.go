package formula

import (
	"math"
	"slices"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// maxParts bounds a formula once its lists are written out, since each comparison repeats its subject.
const maxParts = 4 * MaxLength

// expand writes out a call that is short for other forms, and returns any other as it is.
func expand(call *Node) (*Node, error) {
	first := call.Args[0]
	switch call.Text {
	case "I":
		first.AsIs = true
		return first, nil
	case "tm", "tq", "th", "tw":
		return periodCount(call)
	case "missing":
		var tests []*Node
		for _, arg := range call.Args {
			tests = append(tests, call.missing(arg))
		}
		return call.join("|", tests), nil
	case "inlist":
		return call.bounded(call.among(first, call.Args[1:]))
	case "between":
		return call.bounded(call.join("&", call.limits()))
	case "inrange": // which in Stata is 0 for a missing value
		return call.bounded(call.join("&", append(call.limits(), call.operation("!", call.missing(first)))))
	}
	return call, nil
}

// operation returns a node that stands in the place of n.
func (n *Node) operation(operator string, args ...*Node) *Node {
	return &Node{Kind: Operator, Text: operator, Args: args, Source: n.Source, Start: n.Start}
}

func (n *Node) missing(subject *Node) *Node {
	return &Node{Kind: Call, Text: "missing", Args: []*Node{subject}, Source: n.Source, Start: n.Start}
}

func (n *Node) join(operator string, parts []*Node) *Node {
	joined := parts[0]
	for _, part := range parts[1:] {
		joined = n.operation(operator, joined, part)
	}
	return joined
}

// limits returns the comparisons of a range. Stata's . leaves that end open.
func (n *Node) limits() (tests []*Node) {
	for i, operator := range []string{">=", "<="} {
		limit := n.Args[i+1]
		if n.Calls("between") || !limit.IsMissingValue() {
			tests = append(tests, n.operation(operator, n.Args[0], limit))
		}
	}
	return tests
}

// among tests for any of the values. As in R and in Stata, a missing subject gives 0 unless the list holds NA or a dot.
func (n *Node) among(subject *Node, values []*Node) *Node {
	var tests []*Node
	for _, value := range values {
		tests = append(tests, n.operation("==", subject, value))
	}
	if slices.ContainsFunc(values, (*Node).IsMissingValue) {
		return n.join("|", tests)
	}
	return n.operation("&", n.join("|", tests), n.operation("!", n.missing(subject)))
}

// bounded returns the written-out form of n, or refuses one with more than maxParts.
func (n *Node) bounded(expanded *Node) (*Node, error) {
	parts := 0
	isPastLimit := func(*Node) bool {
		parts++
		return parts > maxParts
	}
	if expanded.Find(isPastLimit) != nil {
		return nil, n.tooLong()
	}
	return expanded, nil
}

func (n *Node) tooLong() error {
	return n.Refuse(notice.FormulaTooLarge, "The list is too long once it is written out.", "Use inrange, or compute it in the file.")
}

// membership reads what follows R's %in%: c(1, 2), 1:5, c(1:5, 9) or one value.
func (p *parser) membership(start int, subject *Node) (*Node, error) {
	var values []*Node
	item := func() (*Node, error) {
		first, err := p.expression(signing)
		if err != nil {
			return nil, err
		}
		values = append(values, first)
		if !p.next().IsOperator(":") {
			return first, nil
		}
		rest, err := p.sequenceAfter(first)
		values = append(values, rest...)
		if len(values) > MaxLength {
			return nil, first.tooLong()
		}
		return first, err
	}
	var err error
	if p.next().Kind == Word && p.next().Text == "c" && p.tokens[1].IsOperator("(") {
		p.take()
		_, err = p.arguments(item)
	} else {
		_, err = item()
	}
	if err != nil {
		return nil, err
	}
	whole := p.since(start, &Node{})
	if len(values) == 0 {
		return nil, whole.Refuse(notice.FunctionArguments, "The list is empty.", "Write it as in region %in% c(1, 2).")
	}
	return whole.bounded(whole.among(subject, values))
}

// sequenceAfter reads the end of R's 1:5, and returns the numbers after the first.
func (p *parser) sequenceAfter(first *Node) (values []*Node, err error) {
	colon := p.take()
	last, err := p.expression(signing)
	if err != nil {
		return nil, err
	}
	if !first.isWhole() || !last.isWhole() || last.Value < first.Value {
		return nil, colon.Refuse(notice.FormulaSyntax, "A sequence runs up from one whole number to another.", "Write it as in 2010:2015.")
	}
	if last.Value-first.Value > MaxLength {
		return nil, colon.tooLong()
	}
	for value := first.Value + 1; value <= last.Value; value++ {
		values = append(values, &Node{Kind: Number, Text: words.Exact(value), Value: value, Source: last.Source, Start: last.Start})
	}
	return values, nil
}

func (n *Node) isWhole() bool {
	return n.Kind == Number && n.Value == math.Trunc(n.Value) && math.Abs(n.Value) < ExactIntegers
}
