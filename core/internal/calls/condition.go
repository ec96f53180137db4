package calls

import (
	"regexp"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
)

// condition returns the code for a filter. The user is asked to make one that the language might read otherwise.
func (s *script) condition(text string) string {
	n, err := formula.ParseCondition(text, s)
	if err != nil || !s.Admits(n) {
		return s.standIn("1 where "+commented(text)+" is true, and 0 elsewhere") + " == 1"
	}
	return s.print(n)
}

// Column finds a name among the columns that the estimate read.
func (s *script) Column(text string) (name string, found bool) {
	index, err := s.header.Find(text)
	if err != nil {
		return "", false
	}
	return s.header.Columns[index].Name, true
}

func (s *script) isColumn(text string) bool {
	_, found := s.Column(text)
	return found
}

// Admits reports whether a condition keeps the same rows in the language, whatever kinds its columns are.
// That rules out |, since the script drops every incomplete row, and arithmetic, which may be on dates.
func (s *script) Admits(n *formula.Node) bool {
	if n.IsOperator("&") {
		return s.Admits(n.Args[0]) && s.Admits(n.Args[1])
	}
	if !n.IsComparison() {
		return false
	}
	subject, value := n.Args[0], n.Args[1]
	if isPlainNumber(value) {
		return s.isQuantity(subject)
	}
	return n.IsOperator("==", "!=") && subject.IsName() && s.isColumn(subject.Text) && s.isPlainText(value)
}

// isQuantity recognises a column, a number, or a function of those that the language has.
func (s *script) isQuantity(n *formula.Node) bool {
	if n.IsName() {
		return s.isColumn(n.Text)
	}
	if n.Kind != formula.Call {
		return isPlainNumber(n)
	}
	isOther := func(arg *formula.Node) bool { return !s.isQuantity(arg) }
	return s.function(n.Spellings()) != "" && !slices.ContainsFunc(n.Args, isOther)
}

var (
	// plainNumber has no leading zero, as a code may have.
	plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$`)
	// plainText starts with a letter, which no date or code does.
	plainText = regexp.MustCompile(`^(\pL[\pL\d_ ]*|"\pL[^"]*"|'\pL[^']*')$`)
	// specialWords are values that may be no text.
	specialWords = []string{"na", "true", "false", "inf", "infinity"}
)

func isPlainNumber(n *formula.Node) bool {
	return (n.Kind == formula.Number || n.Kind == formula.Literal) && plainNumber.MatchString(n.Source)
}

func (s *script) isPlainText(n *formula.Node) bool {
	if n.Kind == formula.Name || !plainText.MatchString(n.Source) || !n.IsQuoted() && s.isColumn(n.Text) {
		return false
	}
	return !slices.Contains(specialWords, strings.ToLower(n.Text)) && s.canQuote(n.Text)
}

// print spells a condition that is admitted, or a part of one. None of those needs brackets.
func (s *script) print(n *formula.Node) string {
	var args []string
	for _, arg := range n.Args {
		args = append(args, s.print(arg))
	}
	switch {
	case n.Kind == formula.Operator:
		return strings.Join(args, " "+n.Text+" ")
	case n.Kind == formula.Call:
		return s.function(n.Spellings()) + "(" + strings.Join(args, ", ") + ")"
	case isPlainNumber(n):
		return n.Source
	case s.isPlainText(n):
		return s.quote(n.Text)
	}
	name, _ := s.Column(n.Text)
	return s.variable(name)
}
