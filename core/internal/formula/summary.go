package formula

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// isSummary recognises the functions that look at every row of the file.
func (n *Node) isSummary() bool { return n.Calls("mean") || n.Calls("sd") || n.Calls("scale") }

// skipsMissing recognises R's argument na.rm = TRUE, which a summary does anyway.
func (n *Node) skipsMissing() bool {
	return n.IsOperator("==") && n.Args[0].Source == "na.rm" && (n.Args[1].Source == "TRUE" || n.Args[1].Source == "T")
}

// summary computes mean, sd or scale over the rows that have a value, before any filter and without weights.
func (e *evaluator) summary(n *Node) (*Vector, error) {
	v, err := e.number(n.Args[0])
	if err != nil {
		return nil, err
	}
	present := e.job.Floats(len(v.Values))[:0]
	for lo, hi := range e.job.Chunks(0, len(v.Values)) {
		for row := lo; row < hi; row++ {
			if v.Fault(row) == 0 {
				present = append(present, v.Values[row])
			}
		}
	}
	mean, sd := stat.MeanStdDev(present, nil)
	if n.Calls("scale") {
		return e.apply(n, v, func(x float64) float64 { return (x - mean) / sd }), nil
	}
	summary := mean
	if n.Calls("sd") {
		summary = sd
	}
	everyRow := &Vector{Values: v.Values, shared: v.shared}
	return e.apply(n, everyRow, func(float64) float64 { return summary }), nil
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
	if branch.isMissingValue() {
		return e.apply(n, constant(0), func(float64) float64 { return math.NaN() }), nil
	}
	return e.number(branch)
}
