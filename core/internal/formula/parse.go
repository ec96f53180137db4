package formula

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// How tightly each operator binds, as in R.
const (
	loosest = iota + 1
	conjunction
	negation
	comparing
	adding
	multiplying
	matching
	signing
	raising
)

var precedence = map[string]int{
	"|": loosest, "&": conjunction,
	"==": comparing, "!=": comparing, "<": comparing, "<=": comparing, ">": comparing, ">=": comparing,
	"+": adding, "-": adding, "*": multiplying, "/": multiplying, "%in%": matching, "^": raising,
}

// IsCondition reports whether the node is worth 1 or 0 by its form.
func (n *Node) IsCondition() bool {
	return n.Calls("missing") || n.Kind == Operator && precedence[n.Text] <= comparing
}

// IsComparison reports whether the node is one of == != < <= > >=.
func (n *Node) IsComparison() bool { return n.Kind == Operator && precedence[n.Text] == comparing }

type parser struct {
	text     string
	tokens   []*Node
	end      int // of the last token taken
	depth    int
	isColumn func(name string) bool
}

// Parse reads a formula. isColumn tells a column named i.x from Stata's factor. An error is an *Error.
func Parse(text string, isColumn func(name string) bool) (*Node, error) {
	if utf8.RuneCountInString(text) > MaxLength {
		whole := &Node{Source: text}
		return nil, whole.Refuse(notice.FormulaTooLarge,
			"A formula has at most "+words.Int(MaxLength)+" characters.", "Compute a part of it in the file.")
	}
	tokens, err := scan(text)
	if err != nil {
		return nil, err
	}
	p := &parser{text: text, tokens: tokens, isColumn: isColumn}
	n, err := p.expression(loosest)
	if err == nil && !p.next().IsOperator("") {
		return nil, unexpected(p.next())
	}
	return n, err
}

func (p *parser) next() *Node { return p.tokens[0] }

func (p *parser) take() *Node {
	token := p.next()
	if len(p.tokens) > 1 {
		p.tokens = p.tokens[1:]
		p.end = token.Start + len(token.Source)
	}
	return token
}

// since sets a node's source to the text from an offset to the end of the last token taken.
func (p *parser) since(start int, n *Node) *Node {
	n.Start = start
	n.Source = p.text[start:p.end]
	return n
}

// expression reads operands joined by operators that bind at least so tightly.
func (p *parser) expression(tightness int) (*Node, error) {
	if p.depth > MaxNesting {
		return nil, p.next().Refuse(notice.FormulaTooLarge, "A formula nests at most "+words.Int(MaxNesting)+" deep.", "Simplify it.")
	}
	p.depth++
	defer func() { p.depth-- }()
	start := p.next().Start
	left, err := p.interaction()
	for last := 0; err == nil && p.next().Kind == Operator && precedence[p.next().Text] >= tightness; {
		operator := p.take()
		level := precedence[operator.Text]
		if level == comparing && last == comparing {
			return nil, operator.Refuse(notice.FormulaSyntax, "Comparisons do not chain.", "Join them with &, as in 1 < x & x < 5.")
		}
		if operator.IsOperator("%in%") {
			left, err = p.membership(start, left)
			continue
		}
		var right *Node
		right, err = p.expression(min(level+1, raising)) // powers group from the right
		operator.Args = []*Node{left, right}
		left = p.since(start, operator)
		last = level
	}
	return left, err
}

func (p *parser) operand() (*Node, error) {
	token := p.take()
	switch {
	case token.IsOperator("("):
		inner, err := p.expression(loosest)
		if err != nil {
			return nil, err
		}
		return inner, p.close(token)
	case token.IsOperator("-", "+", "!"):
		return p.prefixed(token)
	case token.IsOperator(""):
		return nil, token.Refuse(notice.FormulaSyntax, "The formula ends too soon.", "Add a column or a number.")
	case token.Kind == Operator:
		return nil, token.Refuse(notice.FormulaSyntax, "A column or a number must come before "+words.Quote(token.Source)+".", "Add one.")
	case token.Kind == Word && p.next().IsOperator("("):
		return p.call(token)
	case token.Kind == Word && stataPrefix.MatchString(token.Text) && !p.isColumn(token.Text):
		return p.stataTerm(token), nil
	}
	return token, nil
}

func (p *parser) prefixed(operator *Node) (*Node, error) {
	tightness := signing
	if operator.Text == "!" {
		tightness = negation
	}
	arg, err := p.expression(tightness)
	switch {
	case err != nil:
		return nil, err
	case operator.Text == "+":
		return arg, nil
	case operator.Text == "-" && arg.Kind == Number && arg.period == "" && arg.Text[0] != '-':
		arg.Text = "-" + arg.Text
		arg.Value = -arg.Value
		return p.since(operator.Start, arg), nil
	}
	operator.Args = []*Node{arg}
	return p.since(operator.Start, operator), nil
}

func (p *parser) call(name *Node) (*Node, error) {
	f, known := findFunction(name.Text)
	if !known {
		return nil, name.Refuse(notice.UnknownFunction, "There is no function "+words.Quote(name.Text)+".", functionAdvice(name.Text))
	}
	args, err := p.arguments(func() (*Node, error) { return p.expression(loosest) })
	if err != nil {
		return nil, err
	}
	n := p.since(name.Start, &Node{Kind: Call, Text: f.name, Args: args})
	if n.isSummary() {
		n.Args = slices.DeleteFunc(n.Args, (*Node).skipsMissing)
	}
	if len(n.Args) < f.least || len(n.Args) > f.most {
		return nil, n.Refuse(notice.FunctionArguments,
			fmt.Sprintf("The function %s cannot take %s.", name.Text, words.Count(len(n.Args), "value")), "Write it as in "+f.example+".")
	}
	return expand(n)
}

// arguments reads a list in brackets, with item for each of its items.
func (p *parser) arguments(item func() (*Node, error)) (args []*Node, err error) {
	bracket := p.take()
	for more := !p.next().IsOperator(")"); more; {
		arg, err := item()
		if err != nil {
			return nil, err
		}
		args = append(args, arg)
		more = p.next().IsOperator(",")
		if more {
			p.take()
		}
	}
	return args, p.close(bracket)
}

func (p *parser) close(bracket *Node) error {
	switch token := p.take(); {
	case token.IsOperator(")"):
		return nil
	case token.IsOperator(""):
		return bracket.Refuse(notice.FormulaSyntax, "The bracket is not closed.", "Add ) where it ends.")
	default:
		return unexpected(token)
	}
}

// unexpected explains a token that stands where an operator should.
func unexpected(token *Node) error {
	switch {
	case token.IsOperator(":", "#", "##"):
		return token.Refuse(notice.FormulaSyntax, words.Quote(token.Text)+" has no meaning here.",
			"Write a product as I(a * b), and combinations as factor(a, b).")
	case token.IsOperator(")"):
		return token.Refuse(notice.FormulaSyntax, "This bracket closes none.", "Remove it, or add ( before it.")
	case token.IsOperator(","):
		return token.Refuse(notice.FormulaSyntax, "A comma belongs only between a function's values.", "Join conditions with & or |.")
	}
	return token.Refuse(notice.FormulaSyntax, "An operator such as *, & or | must come before "+words.Quote(token.Source)+".",
		"Text with spaces goes in quotes, and such a column name in backticks.")
}
