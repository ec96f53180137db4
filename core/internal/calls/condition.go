package calls

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
)

var (
	opposite = map[string]string{"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">", "&": "|", "|": "&"}
	mirrored = map[string]string{"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
)

// condition returns the code for a filter. The user is asked to make one that the language might read otherwise.
func (s *script) condition(text string) string {
	n, err := formula.ParseCondition(text, s)
	if err == nil {
		s.failed = false
		code := s.is(n, true)
		if !s.failed {
			return code
		}
	}
	return s.standIn("1 where "+commented(text)+" is true, and 0 elsewhere") + " == 1"
}

// Admits reports whether the estimate read all that follows a comparison's operator as one value.
func (s *script) Admits(comparison *formula.Node) bool {
	value := comparison.Args[1]
	facts := s.factsOf(comparison.Args[0])
	if slices.Contains(facts.Texts, value.Text) || facts.Numbers[value.Text] != nil || isPeriod(value.Text) {
		return true
	}
	_, isNumber := readNumber(value.Text)
	return isNumber && !sample.HoldsText(facts.Kind)
}

func isPeriod(text string) bool {
	_, found := formula.ParsePeriod(text)
	return found
}

func readNumber(text string) (float64, bool) {
	if truth, found := truths[strings.ToLower(text)]; found {
		text = truth
	}
	value, err := strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64)
	return value, err == nil && order.Finite(value)
}

// indicator spells a condition as 1, 0 or missing.
func (s *script) indicator(n *formula.Node) string {
	if s.hasUnknown {
		return s.apply("indicator", s.is(n, true))
	}
	return s.apply("indicator", s.is(n, true), s.is(n, false))
}

// is spells the test that a condition is known to be true, or known to be false. The code may be joined to others by &.
func (s *script) is(n *formula.Node, truth bool) string {
	operator := n.Text
	if !truth {
		operator = opposite[operator]
	}
	switch {
	case n.IsOperator("!"):
		return s.is(n.Args[0], !truth)
	case n.IsOperator("&", "|"):
		return join(operator, s.is(n.Args[0], truth), s.is(n.Args[1], truth))
	case n.IsComparison():
		return s.compare(n, truth)
	case n.Calls("missing"):
		return s.isMissing(n.Args[0], truth)
	case n.IsCondition():
		return s.fail()
	case truth:
		return s.operand(n) + " == 1"
	}
	return s.operand(n) + " == 0"
}

// join joins tests by & or |.
func join(operator string, tests ...string) string {
	code := strings.Join(tests, " "+operator+" ")
	if operator == "|" && len(tests) > 1 {
		return "(" + code + ")"
	}
	return code
}

func (s *script) isMissing(n *formula.Node, truth bool) string {
	// We drop a row whose cell cannot be read, where the other languages would call it missing.
	if n.Find(func(part *formula.Node) bool { return s.factsOf(part).Unreadable }) != nil {
		return s.fail()
	}
	var subject string
	if s.namesColumn(n) {
		subject = s.asStored(n)
	} else {
		subject = s.number(n)
	}
	if truth {
		return s.apply("missing", subject)
	}
	return s.apply("present", subject)
}

// asStored spells a column as text or as numbers, whichever it holds.
func (s *script) asStored(n *formula.Node) string {
	in := s.read(n)
	in.isNumber = in.isNumber || in.Kind != "" && !sample.HoldsText(in.Kind)
	return s.refer(in.name)
}

// compare follows the evaluator: it puts a column first, and tries the other side as one of its values before all else.
func (s *script) compare(n *formula.Node, truth bool) string {
	left, right := n.Args[0], n.Args[1]
	operator := n.Text
	if !s.namesColumn(left) && s.namesColumn(right) {
		left, right = right, left
		operator = mirrored[operator]
	}
	if !truth {
		operator = opposite[operator]
	}
	if right.IsMissingValue() && operator != ">" && operator != "<=" {
		return s.isMissing(left, operator == "==" || operator == ">=")
	}
	if s.namesColumn(left) && right.Kind != formula.Name {
		if code, isValue := s.compareWithValue(left, operator, right); isValue {
			return code
		}
	}
	isEquality := operator == "==" || operator == "!="
	if isEquality && s.holdsText(left) && s.holdsText(right) {
		a, b := s.asStored(left), s.asStored(right)
		return s.known(a+" "+operator+" "+b, a, b)
	}
	if isEquality && s.result.Sample.Facts == nil && right.Kind != formula.Number {
		return s.fail() // the other side may be a text or a label
	}
	a, b := s.operand(left), s.operand(right)
	if right.Kind == formula.Number {
		return s.known(a+" "+operator+" "+b, a)
	}
	return s.known(a+" "+operator+" "+b, a, b)
}

// known keeps a test from holding where a subject is missing, which Stata takes for the largest number.
func (s *script) known(test string, subjects ...string) string {
	subjects = slices.DeleteFunc(subjects, func(subject string) bool { return slices.Contains(s.required, subject) })
	if s.hasUnknown || len(subjects) == 0 {
		return test
	}
	return test + " & " + s.apply("present", strings.Join(subjects, ", "))
}

func (s *script) compareWithValue(column *formula.Node, operator string, value *formula.Node) (code string, isValue bool) {
	facts := s.factsOf(column)
	text := value.AsValue()
	number, isNumber := readNumber(text)
	isEquality := operator == "==" || operator == "!="
	var test string
	switch {
	case slices.Contains(facts.Texts, text) && isEquality:
		if !s.canQuote(text) {
			return s.fail(), true
		}
		test = s.asStored(column) + " " + operator + " " + s.quote(text)
	case isPeriod(text) && facts.Numbers[text] == nil && (value.Kind != formula.Number || facts.Kind != sample.KindNumber):
		return s.fail(), true // 2015-01 is no subtraction
	case isNumber && math.Abs(number) >= formula.ExactIntegers:
		return s.fail(), true // as a number, a long id equals its neighbours
	case sample.HoldsText(facts.Kind) || formula.IsDay(text):
		return "", false
	case facts.Kind == sample.KindStataTimes:
		return s.fail(), true
	case facts.Kind == sample.KindFloat && isNumber && number != math.Trunc(number):
		test = s.apply("float", s.asStored(column)) + " " + operator + " " + s.apply("float", words.Exact(number))
	case facts.Numbers[text] != nil && (isEquality || !isNumber || number != math.Trunc(number)):
		test = compareWithAny(s.counted(column), operator, facts.Numbers[text])
	case isNumber:
		test = s.counted(column) + " " + operator + " " + words.Exact(number)
	default:
		return "", false
	}
	return s.known(test, s.asStored(column)), true
}

// compareWithAny compares with ascending numbers that all count as equal.
func compareWithAny(subject, operator string, numbers []float64) string {
	joiner := "&"
	switch operator {
	case "<", ">=":
		numbers = numbers[:1]
	case ">", "<=":
		numbers = numbers[len(numbers)-1:]
	case "==":
		joiner = "|"
	}
	var tests []string
	for _, number := range numbers {
		tests = append(tests, subject+" "+operator+" "+words.Exact(number))
	}
	return join(joiner, tests...)
}
