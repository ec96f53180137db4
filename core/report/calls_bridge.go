package report

import (
	"rkdlab/core"
	"rkdlab/core/internal/export"
	"rkdlab/core/internal/reading"
)

// This file joins the calls, which are still in this package, to the readings.

func anyCorrected(r *core.Result) bool         { return reading.AnyCorrected(r) }
func comparisonStem(c *core.Comparison) string { return reading.ComparisonStem(c) }
func specCell(s core.Spec) string              { return export.SpecCell(s) }

func withCalls(v View, r *core.Result) View {
	for _, call := range rdrobustCalls(r) {
		v.Calls = append(v.Calls, reading.Call(call))
	}
	return v
}

func withColumnCalls(v ComparisonView, c *core.Comparison) ComparisonView {
	for i, column := range v.Columns {
		if column.View != nil {
			*column.View = withCalls(*column.View, c.Columns[i].Result)
		}
	}
	return v
}
