package formula

import (
	"regexp"
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
)

// stataPrefix marks a column as a number (c.) or as categories (i., or ib3. with a base, which changes no estimate).
var stataPrefix = regexp.MustCompile(`^(c|i|i?b(\d+|n))\.`)

// IsMoreThanName reports whether a text that names no column may be a formula.
func IsMoreThanName(text string) bool {
	hasOperator := strings.ContainsAny(text, Marks+"#") || strings.Contains(text, "%in%") || strings.Contains(text, "%%")
	return hasOperator || stataPrefix.MatchString(strings.TrimSpace(text))
}

// stataTerm reads c.age as that column, and i.region as its factor.
func (p *parser) stataTerm(word *Node) *Node {
	prefix := stataPrefix.FindString(word.Text)
	name := word.Text[len(prefix):]
	column := &Node{Kind: Name, Text: name, Source: name, Start: word.Start + len(prefix)}
	if name == "" && p.next().Kind == Name {
		column = p.take()
	}
	if prefix == "c." {
		column.AsIs = true
		return column
	}
	return p.since(word.Start, &Node{Kind: Call, Text: "factor", Args: []*Node{column}})
}

// interaction reads an operand, or several joined by Stata's #: the product of numbers, or the combinations of categories.
// As in Stata, a column without c. gives categories.
func (p *parser) interaction() (*Node, error) {
	start := p.next().Start
	first, err := p.operand()
	if err != nil || !p.next().IsOperator("#") {
		return first, err
	}
	parts := []*Node{first}
	for p.next().IsOperator("#") {
		p.take()
		part, err := p.operand()
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	whole := p.since(start, &Node{Kind: Call, Text: "factor"})
	if !slices.ContainsFunc(parts, func(part *Node) bool { return !part.AsIs }) {
		product := whole.join("*", parts)
		product.AsIs = true
		return product, nil
	}
	for _, part := range parts {
		switch {
		case part.Calls("factor"):
			whole.Args = append(whole.Args, part.Args...)
		case part.IsName() && !part.AsIs:
			whole.Args = append(whole.Args, part)
		default:
			return nil, whole.Refuse(notice.MisplacedFactor, "One term cannot give a slope for each category.", SlopesAdvice)
		}
	}
	return whole, nil
}
