package formula

import (
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
)

// Marks are the characters that make a text more than a name or a value.
const Marks = "+-−*/^<>=≤≥≠&|!()`"

// Scope is what the reading of a condition depends on, since its names and values need no quotes.
type Scope interface {
	// Column returns the name of the column that a text stands for, as the file spells it.
	Column(text string) (name string, found bool)
	// Admits reports whether a comparison of a Name with a Literal makes sense for that column.
	Admits(comparison *Node) bool
}

// ParseCondition reads a filter. It is a column, an operator and a Literal where the scope admits that,
// as in net pay > 0 or unit == R&D, and otherwise a formula. An error is an *Error.
func ParseCondition(text string, scope Scope) (*Node, error) {
	plain := plainComparison(text, scope)
	if plain != nil && scope.Admits(plain) {
		value := plain.Args[1]
		if name, found := scope.Column(value.Text); found && value.Source == enclose(name, "`") {
			value.Kind = Name // as `2020` is, though it could be a number
		}
		return plain, nil
	}
	n, err := Parse(text, func(name string) bool {
		_, found := scope.Column(name)
		return found
	})
	if err == nil || plain == nil {
		return n, err
	}
	if notice.AsRefusal(err).Code == notice.FormulaAmbiguous || strings.ContainsAny(plain.Args[1].Text, Marks) {
		return nil, err
	}
	return plain, nil // no formula was meant, so the fault to report is the value's
}

// plainComparison splits at the first operator that has a column's name before it, since names may hold operators.
// It returns nil if there is none.
func plainComparison(text string, scope Scope) *Node {
	for at := range len(text) {
		if strings.IndexByte("=!~<>", text[at]) < 0 {
			continue
		}
		operator := scanOperator(text[at:])
		if !operator.IsComparison() {
			continue
		}
		subject := stretch(Name, text, 0, at)
		if _, found := scope.Column(subject.Text); !found {
			continue
		}
		value := stretch(Literal, text, at+len(operator.Source), len(text))
		operator.Args = []*Node{subject, value}
		operator.Start = subject.Start
		operator.Source = strings.TrimSpace(text)
		return operator
	}
	return nil
}

// stretch makes one node of the bytes [start, end), less the spaces and any quotes around them.
func stretch(kind Kind, text string, start, end int) *Node {
	source := strings.TrimSpace(text[start:end])
	n := &Node{Kind: kind, Text: source, Source: source, Start: start + strings.Index(text[start:end], source)}
	last := len(source) - 1
	if last > 0 && source[0] == source[last] && isQuote(source[0]) {
		n.Text = source[1:last]
	}
	return n
}

// JoinConditions spells conditions that must all hold. Among several, one joined by | goes in brackets.
func JoinConditions(conditions []string, and string) string {
	parts := slices.Clone(conditions)
	for i, text := range parts {
		if len(parts) > 1 && isAlternative(text) {
			parts[i] = "(" + strings.TrimSpace(text) + ")"
		}
	}
	return strings.Join(parts, and)
}

// isAlternative reports whether a text has a | outside all brackets, or may have.
func isAlternative(text string) bool {
	n, err := Parse(text, func(string) bool { return true })
	if err != nil {
		return strings.Contains(text, "|")
	}
	return n.IsOperator("|") && n.Source == strings.TrimSpace(text)
}
