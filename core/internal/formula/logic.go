package formula

import (
	"cmp"
	"math"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// truth returns values that are all 1 or 0. Any other is a slip, as in x == 1 | 2.
func (e *evaluator) truth(n *Node) (*Vector, error) {
	v, err := e.value(n)
	if err != nil || n.IsCondition() {
		return v, err
	}
	isTruth := !v.isDate && n.Kind != Number
	for row := 0; isTruth && row < len(v.Values); row++ {
		isTruth = v.Values[row] == 0 || v.Values[row] == 1 || v.Fault(row) != 0
	}
	e.job.Tick(len(v.Values))
	if !isTruth {
		return nil, n.Refuse(notice.NotACondition, words.Quote(n.Source)+" is not a condition.",
			`Write a column, one of == != < <= > >=, and a value, as in "age >= 30".`)
	}
	return v, nil
}

// logic is R's & and |: where one side decides the answer, the other may have no value.
func (e *evaluator) logic(n *Node) (*Vector, error) {
	a, err := e.truth(n.Args[0])
	if err != nil {
		return nil, err
	}
	b, err := e.truth(n.Args[1])
	if err != nil {
		return nil, err
	}
	out := e.room(a, b)
	deciding := indicator(n.Text == "|")
	decides := func(v *Vector, row int) bool { return v.Fault(row) == 0 && at(v.Values, row) == deciding }
	for lo, hi := range e.job.Chunks(0, len(out.Values)) {
		for row := lo; row < hi; row++ {
			if decides(a, row) || decides(b, row) {
				out.Values[row] = deciding
			} else if fault := cmp.Or(a.Fault(row), b.Fault(row)); fault != 0 {
				out.setFault(row, fault)
			} else {
				out.Values[row] = 1 - deciding
			}
		}
	}
	return out, nil
}

// choose is ifelse. A row needs a value only in the branch that it takes.
func (e *evaluator) choose(n *Node) (*Vector, error) {
	test, err := e.truth(n.Args[0])
	if err != nil {
		return nil, err
	}
	yes, err := e.branch(n, n.Args[1])
	if err != nil {
		return nil, err
	}
	no, err := e.branch(n, n.Args[2])
	if err != nil {
		return nil, err
	}
	out := &Vector{Values: e.job.Floats(max(len(test.Values), len(yes.Values), len(no.Values)))}
	for lo, hi := range e.job.Chunks(0, len(out.Values)) {
		for row := lo; row < hi; row++ {
			taken := no
			if test.Fault(row) != 0 {
				taken = test
			} else if at(test.Values, row) == 1 {
				taken = yes
			}
			out.Values[row] = at(taken.Values, row)
			if fault := taken.Fault(row); fault != 0 {
				out.setFault(row, fault)
			}
		}
	}
	return out, nil
}

// branch is number for a branch of the choice n, which may also be NA or a dot.
func (e *evaluator) branch(n, branch *Node) (*Vector, error) {
	if branch.IsMissingValue() {
		return e.apply(n, constant(0), func(float64) float64 { return math.NaN() }), nil
	}
	return e.number(branch)
}

// missing is 1 where a value is missing or not finite. A cell that cannot be read stays a fault.
func (e *evaluator) missing(n *Node) (*Vector, error) {
	v, err := e.presence(n)
	if err != nil {
		return nil, err
	}
	out := e.room(v, v)
	for lo, hi := range e.job.Chunks(0, len(out.Values)) {
		for row := lo; row < hi; row++ {
			fault := v.Fault(row)
			out.Values[row] = indicator(fault != 0)
			if fault != 0 && e.causes[fault-1].Reason != Missing && e.causes[fault-1].Reason != NotFinite {
				out.setFault(row, fault)
			}
		}
	}
	return out, nil
}

// presence is value for a caller that needs only the faults, which a column of any text has too.
func (e *evaluator) presence(n *Node) (*Vector, error) {
	if !e.isColumn(n) {
		return e.value(n)
	}
	column, numbers, err := e.load(n)
	if err != nil {
		return nil, err
	}
	if !numbers.Text {
		return e.fromNumbers(column, numbers.Values), nil
	}
	return e.spelled(column, map[string]float64{})
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
