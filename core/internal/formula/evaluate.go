package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Source is a table, with its rules for comparing a column with a value.
type Source interface {
	Find(name string) (column int, err error)
	Numbers(column int) (*table.Numbers, error)
	Categories(column int) (*table.Categories, error)
	// Compare returns −1, 0 or 1 for each row, or what Numbers has for a cell without a value.
	Compare(column int, holds Holds, value string, quoted bool) ([]float64, error)
	// Counted is told of a column that is used as numbers.
	Counted(column int, numbers *table.Numbers)
	// Midnight is told that a comparison with a date sets a later time of that day apart.
	Midnight(subject, date, later string)
}

// Result is a formula's value in every row.
type Result struct {
	Vector
	Causes []Cause
	// Columns are those that it read.
	Columns []int
}

type evaluator struct {
	job     *job.Job
	source  Source
	causes  []Cause
	columns []int
	// month is a subtraction that was computed, and that is spelled as a month is.
	month *Node
}

// Evaluate computes a formula as numbers. An error in it is an *Error.
func Evaluate(j *job.Job, n *Node, source Source) (*Result, error) {
	return run(j, n, source, (*evaluator).number)
}

// Test is Evaluate for a formula that must be worth 1 or 0.
func Test(j *job.Job, n *Node, source Source) (*Result, error) {
	return run(j, n, source, (*evaluator).truth)
}

func run(j *job.Job, n *Node, source Source, as func(*evaluator, *Node) (*Vector, error)) (*Result, error) {
	e := &evaluator{job: j, source: source}
	v, err := as(e, n)
	if err != nil {
		return nil, err
	}
	if err := e.checkPeriods(n); err != nil {
		return nil, err
	}
	if len(e.columns) == 0 {
		return nil, n.Refuse(notice.FormulaConstant, words.Quote(n.Source)+" uses no column.",
			"Put a column's name in backticks if it looks like a number.")
	}
	return &Result{Vector: *v, Causes: e.causes, Columns: e.columns}, nil
}

// value returns numbers or dates.
func (e *evaluator) value(n *Node) (*Vector, error) {
	switch {
	case n.Kind == Number:
		return constant(n.Value), nil
	case n.Kind == Text:
		return nil, n.Refuse(notice.TextAsNumber, words.Quote(n.Text)+" is text, which can only be compared with a column.",
			"Put a column's name in backticks, and a date in date().")
	case n.Kind == Date:
		return dateConstant(n)
	case n.IsName():
		return e.named(n)
	case n.Kind == Call:
		return e.call(n)
	case n.IsOperator("!"):
		v, err := e.truth(n.Args[0])
		if err != nil {
			return nil, err
		}
		return e.apply(n, v, func(x float64) float64 { return 1 - x }), nil
	case n.IsOperator("&", "|"):
		return e.logic(n)
	case n.IsCondition():
		return e.compare(n)
	case len(n.Args) == 1:
		return e.mapped(n, func(x float64) float64 { return -x })
	case n.IsOperator("-") && trailingMonth.MatchString(n.Source):
		e.month = n
	}
	return e.fold(n)
}

func (e *evaluator) number(n *Node) (*Vector, error) {
	v, err := e.value(n)
	if err == nil && v.isDate {
		return nil, notNumber(n)
	}
	return v, err
}

func (e *evaluator) mapped(n *Node, f func(float64) float64) (*Vector, error) {
	v, err := e.number(n.Args[0])
	if err != nil {
		return nil, err
	}
	return e.apply(n, v, f), nil
}

// load finds a column, and notes that it was read.
func (e *evaluator) load(n *Node) (column int, numbers *table.Numbers, err error) {
	column, err = e.source.Find(n.Text)
	if err != nil {
		return 0, nil, n.Place(WithNameAdvice(err, n.Text))
	}
	if !slices.Contains(e.columns, column) {
		e.columns = append(e.columns, column)
	}
	numbers, err = e.source.Numbers(column)
	return column, numbers, err
}

func (e *evaluator) isColumn(n *Node) bool {
	if !n.IsName() {
		return false
	}
	_, err := e.source.Find(n.Text)
	return err == nil
}

func (e *evaluator) named(n *Node) (*Vector, error) {
	if truth, ok := truths[strings.ToLower(n.Text)]; ok && n.Kind == Word && !e.isColumn(n) {
		return constant(truth), nil
	}
	column, numbers, err := e.load(n)
	switch {
	case err != nil:
		return nil, err
	case numbers.Text:
		return e.textDates(n, column)
	case numbers.Tick() > 0:
		return e.stataDates(n, column, numbers), nil
	}
	e.source.Counted(column, numbers)
	return e.fromNumbers(column, numbers.Values), nil
}

func (e *evaluator) call(n *Node) (*Vector, error) {
	switch last := n.Args[len(n.Args)-1]; {
	case n.Calls("factor"):
		return nil, n.Refuse(notice.MisplacedFactor,
			words.Quote(n.Source)+" gives categories, so it stands alone, as a covariate or a cluster.",
			"For combinations, write factor(a, b).")
	case n.Calls("missing"):
		return e.missing(last)
	case n.Calls("date"):
		return e.date(last)
	case n.isSummary():
		return e.summary(n)
	case n.Calls("ifelse"):
		return e.choose(n)
	case len(n.Args) == 1:
		f, _ := findFunction(n.Text)
		return e.mapped(n, f.apply)
	case n.Calls("round") && (last.Kind != Number || last.Value != math.Trunc(last.Value) || math.Abs(last.Value) > maxDecimals):
		cause := fmt.Sprintf("The function round takes a whole number of decimals, up to %d.", maxDecimals)
		return nil, last.Refuse(notice.FunctionArguments, cause, "For multiples of 50, write 50 * round(x / 50).")
	}
	return e.fold(n)
}

// fold joins a node's arguments from the left.
func (e *evaluator) fold(n *Node) (*Vector, error) {
	a, err := e.value(n.Args[0])
	if err != nil {
		return nil, err
	}
	for _, arg := range n.Args[1:] {
		b, err := e.value(arg)
		if err != nil {
			return nil, err
		}
		if !a.isDate && !b.isDate {
			a = e.combine(n, a, b, arithmetic[n.Text])
			continue
		}
		a, err = e.dateArithmetic(n, a, b, arg)
		if err != nil {
			return nil, err
		}
	}
	return a, nil
}
