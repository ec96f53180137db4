package formula

import (
	"math"
	"slices"

	"rkdlab/core/internal/order"
	"rkdlab/core/table"
)

// A Vector has a value for each row, or one for all.
type Vector struct {
	// Values means nothing in a row with a fault.
	Values []float64
	// Faults holds, for each row without a value, 1 + the index of its Cause. It may be nil.
	Faults []uint16

	// Dates are milliseconds since 1970 by the clock, which are whole and so subtract exactly.
	isDate bool
	// zones holds how far each date's clock is ahead of UTC, if all have a zone.
	zones []float64
	// shared values belong to the table, and are not written over.
	shared bool
}

// Reason is why a row has no value.
type Reason int

// NotFinite concerns a part of the formula, and the other reasons a column's cell.
const (
	Missing Reason = iota
	Unreadable
	NotDate
	NotFinite
)

// Cause is a Reason and its place: a column, or for NotFinite a part of the formula.
type Cause struct {
	Reason Reason
	Column int
	Part   string
}

func constant(value float64) *Vector { return &Vector{Values: []float64{value}} }

// at returns a row's entry in a slice that has one for each row, or one for all.
func at[T any](entries []T, row int) T { return entries[min(row, len(entries)-1)] }

// Fault returns a row's fault, or 0.
func (v *Vector) Fault(row int) uint16 {
	if v.Faults == nil {
		return 0
	}
	return at(v.Faults, row)
}

func (v *Vector) setFault(row int, fault uint16) {
	if v.Faults == nil {
		v.Faults = make([]uint16, len(v.Values))
	}
	v.Faults[row] = fault
}

// fault returns the number that stands for a cause. MaxLength keeps it in range.
func (e *evaluator) fault(cause Cause) uint16 {
	if !slices.Contains(e.causes, cause) {
		e.causes = append(e.causes, cause)
	}
	return uint16(slices.Index(e.causes, cause) + 1)
}

// fromNumbers returns a column's numbers, with their faults.
func (e *evaluator) fromNumbers(column int, values []float64) *Vector {
	v := &Vector{Values: values, shared: true}
	missing := e.fault(Cause{Reason: Missing, Column: column})
	unreadable := e.fault(Cause{Reason: Unreadable, Column: column})
	for lo, hi := range e.job.Chunks(0, len(values)) {
		for row := lo; row < hi; row++ {
			if math.IsNaN(values[row]) {
				v.setFault(row, missing)
			} else if math.IsInf(values[row], 0) {
				v.setFault(row, unreadable)
			}
		}
	}
	return v
}

// fromLevels returns the value of each row's level, which is NaN for one that should be a date and is not.
func (e *evaluator) fromLevels(column int, c *table.Categories, values []float64) *Vector {
	v := &Vector{Values: e.job.Floats(len(c.Codes))}
	missing := e.fault(Cause{Reason: Missing, Column: column})
	notDate := e.fault(Cause{Reason: NotDate, Column: column})
	for lo, hi := range e.job.Chunks(0, len(c.Codes)) {
		for row := lo; row < hi; row++ {
			code := c.Codes[row]
			if code < 0 {
				v.setFault(row, missing)
				continue
			}
			v.Values[row] = values[code]
			if math.IsNaN(values[code]) {
				v.setFault(row, notDate)
			}
		}
	}
	return v
}

// room returns a vector for the result of a and b, in the memory of one of them if it can.
func (e *evaluator) room(a, b *Vector) *Vector {
	rows := len(a.Values)
	if rows == 1 {
		rows = len(b.Values)
	}
	for _, v := range []*Vector{a, b} {
		if !v.shared && len(v.Values) == rows {
			return &Vector{Values: v.Values}
		}
	}
	return &Vector{Values: e.job.Floats(rows)}
}

// combine applies f row by row, and uses up a and b. A row keeps its first fault.
func (e *evaluator) combine(n *Node, a, b *Vector, f func(a, b float64) float64) *Vector {
	out := e.room(a, b)
	notFinite := e.fault(Cause{Reason: NotFinite, Part: n.Source})
	for lo, hi := range e.job.Chunks(0, len(out.Values)) {
		for row := lo; row < hi; row++ {
			if fault := a.Fault(row); fault != 0 {
				out.setFault(row, fault)
			} else if fault := b.Fault(row); fault != 0 {
				out.setFault(row, fault)
			} else {
				out.Values[row] = f(at(a.Values, row), at(b.Values, row))
				if !order.Finite(out.Values[row]) {
					out.setFault(row, notFinite)
				}
			}
		}
	}
	return out
}

func (e *evaluator) apply(n *Node, v *Vector, f func(float64) float64) *Vector {
	return e.combine(n, v, constant(0), func(x, _ float64) float64 { return f(x) })
}
