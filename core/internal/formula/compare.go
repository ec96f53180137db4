package formula

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Holds says whether a comparison holds for less, equal and greater.
type Holds [3]bool

// IsEquality reports whether the comparison is == or !=.
func (h Holds) IsEquality() bool { return h[0] == h[2] }

// Holds returns the rule of a comparison.
func (n *Node) Holds() Holds { return comparisons[n.Text] }

// swapped is the rule for the two sides in the other order.
func (h Holds) swapped() Holds { return Holds{h[2], h[1], h[0]} }

var comparisons = map[string]Holds{
	"==": {false, true, false}, "!=": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false},
	">": {false, false, true}, ">=": {false, true, true},
}

// compare puts a column first, and then picks the rule that fits the other side.
func (e *evaluator) compare(n *Node) (*Vector, error) {
	left, right := n.Args[0], n.Args[1]
	holds := n.Holds()
	if !e.isColumn(left) && e.isColumn(right) {
		left, right = right, left
		holds = holds.swapped()
	}
	if right.Kind == Number && holds.IsEquality() && strings.Contains(right.Text, ",") && !strings.Contains(right.Text, ".") {
		return nil, right.Refuse(notice.FormulaAmbiguous, right.Text+" could be one number or several.",
			"Write a number without commas, and join conditions with & or |.")
	}
	if right.IsMissingValue() && holds[0] != holds[1] {
		return e.compareWithMissing(n, left, holds)
	}
	order, err := e.order(n, left, right, holds)
	if err != nil {
		return nil, err
	}
	return e.apply(n, order, func(sign float64) float64 { return indicator(holds[int(sign)+1]) }), nil
}

// compareWithMissing reads x < . and x != NA as !missing(x), and their opposites as missing(x).
func (e *evaluator) compareWithMissing(n, subject *Node, holds Holds) (*Vector, error) {
	missing, err := e.missing(subject)
	if err != nil {
		return nil, err
	}
	return e.apply(n, missing, func(isMissing float64) float64 { return indicator(holds[int(isMissing)]) }), nil
}

// order returns −1, 0 or 1 for each row, as the left side is less than, equal to or greater than the right.
func (e *evaluator) order(n, left, right *Node, holds Holds) (*Vector, error) {
	if e.isColumn(left) {
		if order, err := e.orderColumn(n, left, right, holds); order != nil || err != nil {
			return order, err
		}
	}
	a, err := e.side(left)
	if err != nil {
		return nil, err
	}
	b, err := e.side(right)
	switch {
	case err != nil:
		return nil, err
	case a.isDate != b.isDate:
		return nil, e.mismatch(n)
	case a.isDate:
		e.alignZones(n, a, b)
		e.noteMidnight(left, right, a, b, holds)
		e.noteMidnight(right, left, b, a, holds.swapped())
	}
	return e.combine(n, a, b, sign), nil
}

func sign(a, b float64) float64 { return float64(cmp.Compare(a, b)) }

// side is value for one side of a comparison, where a date needs no date().
func (e *evaluator) side(n *Node) (*Vector, error) {
	if _, isDate := ParseMoment(n.Text); isDate && n.Kind == Text {
		return dateConstant(n)
	}
	return e.value(n)
}

// orderColumn compares a column in the ways that depend on how it is spelled. It returns nil if none applies.
func (e *evaluator) orderColumn(n, left, right *Node, holds Holds) (*Vector, error) {
	column, numbers, err := e.load(left)
	if err != nil {
		return nil, err
	}
	_, isDate := ParseMoment(right.Text)
	isValue := right.Kind == Number || right.Kind == Text || right.Kind == Word || holds.IsEquality() && e.isHyphenated(right)
	_, isPeriod := ParsePeriod(right.Source)
	isValue = isValue || isPeriod && (numbers.Text || numbers.DateFormat != "")
	if right.Kind == Literal || isValue && (!isDate || numbers.DateFormat == "") {
		order, err := e.source.Compare(column, holds, right.AsValue(), right.IsQuoted())
		if err == nil {
			return e.fromNumbers(column, order), nil
		}
		// A word that is no value of the column is another column, or a slip in the name of one.
		if right.Kind != Word || !e.isColumn(right) && (numbers.Text || holds.IsEquality()) {
			return nil, right.Place(err)
		}
	}
	if !holds.IsEquality() || !e.isColumn(right) {
		return nil, nil
	}
	other, otherNumbers, err := e.load(right)
	isSpelled := err == nil &&
		(numbers.Text || otherNumbers.Text || numbers.Codes && otherNumbers.Codes || HasLong(numbers) && HasLong(otherNumbers))
	if !isSpelled || e.holdsDates(left) && e.holdsDates(right) {
		return nil, err
	}
	ids := map[string]float64{}
	a, err := e.spelled(column, ids)
	if err != nil {
		return nil, err
	}
	b, err := e.spelled(other, ids)
	if err != nil {
		return nil, err
	}
	return e.combine(n, a, b, sign), nil
}

// ExactIntegers is the size past which two identifiers can be the same float64.
const ExactIntegers = 1 << 53

// HasLong reports whether a column holds numbers that only their spelling tells apart.
func HasLong(numbers *table.Numbers) bool {
	return slices.ContainsFunc(numbers.Values, func(v float64) bool { return math.Abs(v) >= ExactIntegers && !math.IsInf(v, 0) })
}

// isHyphenated recognises a value such as 30-39 or part-time, which is no subtraction.
func (e *evaluator) isHyphenated(n *Node) bool {
	isOperand := func(part *Node) bool { return part.Kind == Date || part.Kind == Call || e.isColumn(part) }
	return n.IsOperator("-") && len(n.Args) == 2 && !strings.Contains(n.Source, " ") && n.Find(isOperand) == nil
}

// AsValue returns the node as a cell could spell it, which is how a column is compared with it.
func (n *Node) AsValue() string {
	if n.Kind == Operator {
		return n.Source
	}
	if n.Kind == Number && strings.ContainsAny(n.Text, ",%") {
		return words.Exact(n.Value)
	}
	return n.Text
}

// spelled returns a column with a number for each spelling, and adds new ones to ids.
func (e *evaluator) spelled(column int, ids map[string]float64) (*Vector, error) {
	categories, err := e.source.Categories(column)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(categories.Levels))
	for i, level := range categories.Levels {
		e.job.Tick(8)
		if _, known := ids[level]; !known {
			ids[level] = float64(len(ids))
		}
		values[i] = ids[level]
	}
	return e.fromLevels(column, categories, values), nil
}
