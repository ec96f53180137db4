package formula

import "gonum.org/v1/gonum/stat"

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
