package formula

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// Header is what the reading of a model needs to know of a table.
type Header interface {
	// Names returns the columns' names, in the file's order.
	Names() []string
	// Position finds a column among them.
	Position(name string) (int, bool)
	// IsText reports whether the column at a position holds categories by its nature.
	IsText(position int) bool
}

// Term is one term of a model: a number, a product of numbers, or combinations of categories.
type Term struct {
	// Numbers and Categories are formulas. A term with both is a slope for each category, which no formula gives.
	Numbers, Categories []string
}

// String spells the term as a formula, or returns "" if there is none.
func (t Term) String() string {
	switch {
	case len(t.Numbers) > 0 && len(t.Categories) > 0:
		return ""
	case len(t.Categories) > 0:
		return "factor(" + strings.Join(t.Categories, ", ") + ")"
	case len(t.Numbers) > 1:
		return "I(" + strings.Join(t.Numbers, " * ") + ")"
	}
	return t.Numbers[0]
}

// Parts returns all the formulas in the term.
func (t Term) Parts() []string { return slices.Concat(t.Numbers, t.Categories) }

// maxTerms bounds a model, whose crossings double its terms.
const maxTerms = 500

// Model reads a text as R, fixest or Stata would read the right side of a model. It returns nil if the text is no such model.
func Model(text string, header Header) []Term {
	if len(text) > MaxLength {
		return nil
	}
	m := modelReader{header}
	sides := cut(text, tilde)
	blocks := cut(sides[len(sides)-1], bar)
	terms := m.sum(blocks[0])
	if len(blocks) == 1 || terms == nil {
		return terms
	}
	fixed := m.sum(blocks[1])
	if len(blocks) > 2 || fixed == nil {
		return nil
	}
	for _, term := range fixed {
		terms = append(terms, Term{Categories: term.Parts()})
	}
	return terms
}

// Each pattern's first group is the separator.
var (
	tilde     = regexp.MustCompile(`(~)(?:[^=]|$)`)
	bar       = regexp.MustCompile(`(\|)`)
	plus      = regexp.MustCompile(`(\+)`)
	gap       = regexp.MustCompile(`(?:[\pL\d_)]|[\pL\d_]\*)(\s+)[\pL_]`)
	minus     = regexp.MustCompile(`(-)`)
	star      = regexp.MustCompile(`(\*|##)`)
	colon     = regexp.MustCompile(`([:#])`)
	caret     = regexp.MustCompile(`(\^)`)
	logical   = regexp.MustCompile(`([<>=!&≤≥≠])`)
	wildcard  = regexp.MustCompile(`^[\pL\d_*?]*[*?][\pL\d_*?]*$`)
	oneLevel  = regexp.MustCompile(`^(\d+)\.(\pL.*)$`)
	intercept = regexp.MustCompile(`^[01]$`)
)

// cut splits a text at the separators that are outside brackets and quotes, and trims the pieces.
func cut(text string, separator *regexp.Regexp) (pieces []string) {
	masked := mask(text)
	for {
		found := separator.FindStringSubmatchIndex(masked)
		if found == nil {
			return append(pieces, strings.TrimSpace(text))
		}
		pieces = append(pieces, strings.TrimSpace(text[:found[2]]))
		text = text[found[3]:]
		masked = masked[found[3]:]
	}
}

// mask blanks out quotes, and what is inside brackets.
func mask(text string) string {
	masked := []byte(text)
	depth := 0
	var quote byte
	for i, c := range masked {
		isInside := quote != 0 || depth > 0
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case isQuote(c):
			quote = c
			isInside = true
		case c == '(':
			depth++
		case c == ')':
			depth--
			isInside = depth > 0
		}
		if isInside {
			masked[i] = '_'
		}
	}
	return string(masked)
}

// A modelReader's methods each read one level of a model, and return nil for a text that is none.
type modelReader struct{ Header }

func (m modelReader) isColumn(name string) bool {
	_, found := m.Position(name)
	return found
}

// sum reads R's a + b and Stata's a b.
func (m modelReader) sum(text string) (terms []Term) {
	if len(cut(text, logical)) > 1 {
		return nil
	}
	for _, addend := range cut(text, plus) {
		if intercept.MatchString(addend) {
			continue
		}
		items := cut(addend, gap)
		if m.isColumn(addend) {
			items = []string{addend}
		}
		for _, item := range items {
			more := m.item(item)
			if more == nil || len(terms) > maxTerms {
				return nil
			}
			terms = append(terms, more...)
		}
	}
	return terms
}

// item reads Stata's z1-z4 and z*, R's a - 1, or a crossing.
func (m modelReader) item(text string) []Term {
	if m.isColumn(text) {
		return m.atom(text)
	}
	if ends := cut(text, minus); len(ends) == 2 {
		first, hasFirst := m.Position(ends[0])
		last, hasLast := m.Position(ends[1])
		if hasFirst && hasLast && first < last {
			return m.columns(func(position int, _ string) bool { return first <= position && position <= last })
		}
		if ends[1] == "1" {
			return m.crossing(ends[0])
		}
	}
	if len(cut(text, minus)) > 1 {
		return m.atom(text)
	}
	if terms := m.crossing(text); terms != nil || !wildcard.MatchString(text) {
		return terms
	}
	return m.columns(func(_ int, name string) bool {
		matches, _ := path.Match(text, name) // a wildcard is always a sound pattern
		return matches
	})
}

func (m modelReader) columns(passes func(position int, name string) bool) (terms []Term) {
	for position, name := range m.Names() {
		if passes(position, name) {
			terms = append(terms, m.column(position))
		}
	}
	return terms
}

func (m modelReader) column(position int) Term {
	name := []string{QuoteName(m.Names()[position])}
	if m.IsText(position) {
		return Term{Categories: name}
	}
	return Term{Numbers: name}
}

// crossing reads R's a*b and Stata's a##b: each side, and their interaction.
func (m modelReader) crossing(text string) (terms []Term) {
	isStata := strings.Contains(mask(text), "#")
	factors := cut(text, star)
	for _, factor := range factors {
		more := m.interaction(factor, isStata)
		if more == nil || len(terms)*len(more) > maxTerms {
			return nil
		}
		if len(factors) > 1 && strings.Contains(mask(factor), "/") {
			return m.atom(text)
		}
		terms = slices.Concat(terms, more, interact(terms, more))
	}
	return terms
}

// interaction reads R's a:b and Stata's a#b, in which a bare column gives categories.
func (m modelReader) interaction(text string, isStata bool) []Term {
	terms := []Term{{}}
	for _, part := range cut(text, colon) {
		if isStata && m.isColumn(part) {
			part = "factor(" + part + ")"
		}
		more := m.power(part)
		if len(terms)*len(more) > maxTerms {
			return nil
		}
		terms = interact(terms, more)
	}
	return terms
}

func interact(left, right []Term) (terms []Term) {
	for _, a := range left {
		for _, b := range right {
			terms = append(terms, Term{slices.Concat(a.Numbers, b.Numbers), slices.Concat(a.Categories, b.Categories)})
		}
	}
	return terms
}

// power reads fixest's a^b, for combinations, and R's (a + b)^2, for all pairs. age^2 is a square.
func (m modelReader) power(text string) []Term {
	parts := cut(text, caret)
	if len(parts) == 1 {
		return m.atom(text)
	}
	if !slices.ContainsFunc(parts, func(part string) bool { return !m.isColumn(part) }) {
		return []Term{{Categories: parts}}
	}
	inner, isBracketed := unbracket(parts[0])
	if len(parts) > 2 || parts[1] != "2" || !isBracketed || len(cut(inner, plus)) == 1 {
		return m.atom(text)
	}
	base := m.sum(inner)
	if len(base) < 2 || len(base)*len(base) > maxTerms {
		return m.atom(text)
	}
	terms := slices.Clone(base)
	for i := range base {
		terms = append(terms, interact(base[i:i+1], base[i+1:])...)
	}
	return terms
}

func unbracket(text string) (inner string, isBracketed bool) {
	if len(text) < 2 || mask(text) != "("+strings.Repeat("_", len(text)-2)+")" {
		return text, false
	}
	return text[1 : len(text)-1], true
}

// atom reads a column, a model in brackets, Stata's 2.region, or a formula that varies by row.
func (m modelReader) atom(text string) []Term {
	if position, found := m.Position(text); found {
		return []Term{m.column(position)}
	}
	if inner, isBracketed := unbracket(text); isBracketed && len(cut(inner, plus)) > 1 {
		return m.sum(inner)
	}
	if level := oneLevel.FindStringSubmatch(text); level != nil {
		text = "(" + level[2] + " == " + level[1] + ")"
	}
	n, err := Parse(text, m.isColumn)
	switch {
	case err != nil || n.isConstant() || n.IsName() && !m.isColumn(n.Text):
		return nil
	case n.IsName():
		return []Term{{Numbers: []string{n.Source}}}
	case !n.Calls("factor"):
		return []Term{{Numbers: []string{text}}}
	}
	var term Term
	for _, arg := range n.Args {
		term.Categories = append(term.Categories, arg.Source)
	}
	return []Term{term}
}
