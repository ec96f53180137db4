package calls

import (
	"strconv"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
)

var truths = map[string]string{"true": "1", "false": "0"}

// fail marks the formula in hand as one that the user must compute.
func (s *script) fail() string {
	s.failed = true
	return ""
}

// fill puts arguments in a form.
func fill(form string, args ...string) string {
	var pairs []string
	for i, arg := range args {
		pairs = append(pairs, "$"+strconv.Itoa(i+1), arg)
	}
	return strings.NewReplacer(pairs...).Replace(form)
}

// apply spells a function, if the language has a form for it.
func (s *script) apply(function string, args ...string) string {
	form, known := s.forms[function+"/"+strconv.Itoa(len(args))]
	if !known {
		return s.fail()
	}
	return fill(form, args...)
}

// number spells a formula's values, which are missing wherever a part of it is missing or not finite.
func (s *script) number(n *formula.Node) string {
	switch {
	case n.Kind == formula.Number:
		return words.Exact(n.Value)
	case s.namesColumn(n):
		return s.counted(n)
	case n.IsMissingValue():
		return s.apply("none")
	case n.Kind == formula.Word && truths[strings.ToLower(n.Text)] != "":
		return truths[strings.ToLower(n.Text)]
	case !n.IsName() && formula.IsDay(n.Text):
		return s.day(n.Text)
	case n.IsCondition():
		return s.indicator(n)
	case n.Kind == formula.Call:
		return s.call(n)
	case n.Kind != formula.Operator:
		return s.fail()
	case len(n.Args) == 1:
		return "-" + s.operand(n.Args[0])
	}
	a := s.operand(n.Args[0])
	b := s.operand(n.Args[1])
	switch exponent := n.Args[1]; {
	case n.IsOperator("^") && (exponent.Kind != formula.Number || exponent.Value == 0):
		return s.apply("power", a, b)
	case n.IsOperator("^", "/"):
		return s.apply("finite", a+" "+n.Text+" "+b)
	}
	return a + " " + n.Text + " " + b
}

// operand is number, in brackets if it may need them. The languages differ in how tightly operators bind.
func (s *script) operand(n *formula.Node) string {
	if n.Kind == formula.Operator || n.Kind == formula.Number && n.Value < 0 {
		return "(" + s.number(n) + ")"
	}
	return s.number(n)
}

// counted spells a column as numbers.
func (s *script) counted(n *formula.Node) string {
	switch s.factsOf(n).Kind {
	case sample.KindTextDays:
		return s.apply("days", s.refer(s.read(n).name))
	case sample.KindSpelled:
		return s.apply("number", s.refer(s.read(n).name))
	case sample.KindText, sample.KindStataTimes:
		return s.fail()
	}
	in := s.read(n)
	in.isNumber = true
	in.isCounted = true
	return s.refer(in.name)
}

func (s *script) call(n *formula.Node) string {
	if n.Calls("date") || n.Calls("as.numeric") {
		return s.operand(n.Args[0])
	}
	if n.Calls("ifelse") {
		return s.choice(n.Args[0], s.number(n.Args[1]), s.number(n.Args[2]))
	}
	if form, known := s.forms["whole "+n.Text]; known {
		return s.summary(form, n.Args[0])
	}
	var args []string
	for _, arg := range n.Args {
		args = append(args, s.number(arg))
	}
	if n.Calls("min") || n.Calls("max") {
		return s.apply(n.Text, strings.Join(args, ", "))
	}
	return s.apply(n.Text, args...)
}

// choice spells ifelse, which has no value where its test has none.
func (s *script) choice(test *formula.Node, yes, no string) string {
	if s.hasUnknown {
		return s.apply("ifelse", s.is(test, true), yes, no)
	}
	return s.apply("ifelse", s.is(test, true), yes, s.is(test, false), no)
}

// summary defines a function of the whole file, in whose rows no variable is sure to have a value.
func (s *script) summary(form string, arg *formula.Node) string {
	required := s.required
	s.required = nil
	code := s.number(arg)
	s.required = required
	variable := s.refer(s.newName())
	s.definitions = append(s.definitions, fill(form, variable, code))
	return variable
}
