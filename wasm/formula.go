//go:build js && wasm

package main

import (
	"context"

	"rkdlab/core"
)

type formulaRequest struct {
	Table     int
	Key, Text string
}

// checkFormula returns a text's problem or null, and what a field can suggest: the functions, and each column as a formula spells it.
func checkFormula(ctx context.Context, _ host, r formulaRequest) (any, error) {
	d, err := find(r.Table)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(d.Columns))
	for i, c := range d.Columns {
		names[i] = core.FormulaName(c.Name)
	}
	problem, err := core.CheckFormula(ctx, d.Table, r.Key, r.Text)
	return map[string]any{"problem": problem, "functions": core.FormulaFunctions(), "names": names}, err
}
