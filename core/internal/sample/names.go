package sample

import (
	"cmp"

	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// Label returns the file's label for a column, or else its name.
func Label(t *table.Table, column string) string {
	index, err := t.Find(column)
	if err != nil {
		return column
	}
	return cmp.Or(t.Columns[index].Label, t.Columns[index].Name)
}

// Names takes each name from the spec's label, the file's label or the column, in that order.
func Names(t *table.Table, s spec.Spec) naming.Names {
	return naming.Names{
		Outcome:   cmp.Or(s.OutcomeLabel, Label(t, s.Outcome)),
		Running:   cmp.Or(s.RunningLabel, Label(t, s.Running)),
		Treatment: cmp.Or(s.TreatmentLabel, Label(t, s.Treatment)),
	}
}
