package report

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"reflect"
	"slices"

	"rkdlab/core"
	"rkdlab/core/table"
)

// extractOptions reads an extract back with nothing left to detect.
var extractOptions = table.Options{Separator: "comma", Decimal: "point", Encoding: "utf-8", Header: 1}

// Extract returns some columns of a table as CSV, having checked that the spec's
// mean effect is the same on them.
func Extract(ctx context.Context, t *table.Table, columns []int, spec core.Spec) ([]byte, error) {
	spec.Effects = []string{"mean"}
	want, err := core.Estimate(ctx, t, spec)
	if err != nil {
		return nil, err
	}
	// A filter may compare a Stata label, and a cluster or a covariate's codes be told apart by digits that a number loses.
	shown := map[int]bool{}
	for _, name := range want.Sample.Columns {
		column, _ := t.Find(name) // the estimate has just found it
		numbers, err := t.Numbers(ctx, column)
		if err != nil {
			return nil, err
		}
		isCoded := numbers[0].Codes && slices.Contains(want.Spec.Covariates, name)
		shown[column] = name == want.Spec.Cluster || isCoded || !isVariable(want.Spec, name)
	}
	for _, asText := range []map[int]bool{nil, shown} {
		var out bytes.Buffer
		if err := t.WriteCSV(ctx, &out, columns, asText); err != nil {
			return nil, err
		}
		copied, err := table.Read(ctx, out.Bytes(), extractOptions)
		if err != nil {
			return nil, err
		}
		if got, err := core.Estimate(ctx, copied, spec); err == nil && reflect.DeepEqual(got.Effects, want.Effects) {
			return out.Bytes(), nil
		}
	}
	return nil, cmp.Or(ctx.Err(), errors.New("these columns, written as CSV, do not repeat the result: include every column that it uses, or simplify its filters"))
}

func isVariable(s core.Spec, name string) bool {
	return slices.Contains(append([]string{s.Outcome, s.Running, s.Treatment, s.Weights}, s.Covariates...), name)
}
