package export

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"reflect"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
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
	forms, err := textForms(ctx, t, want)
	if err != nil {
		return nil, err
	}
	for _, asText := range forms {
		var out bytes.Buffer
		if err := t.WriteCSV(ctx, &out, columns, asText); err != nil {
			return nil, err
		}
		copied, err := table.Read(ctx, out.Bytes(), extractOptions)
		if err != nil {
			return nil, err
		}
		got, err := core.Estimate(ctx, copied, spec)
		if err == nil && reflect.DeepEqual(got.Effects, want.Effects) {
			return out.Bytes(), nil
		}
	}
	refusal := notice.Refuse(notice.ExtractDiffers, "These columns, written as CSV, do not repeat the result.",
		"Include every column that it uses, or simplify its filters.")
	return nil, cmp.Or(ctx.Err(), refusal)
}

// textForms lists the sets of columns to try writing as they are shown. A filter or a formula may use a
// Stata label or date, and a cluster or a covariate's codes be told apart by digits that a number loses.
func textForms(ctx context.Context, t *table.Table, r *core.Result) ([]map[int]bool, error) {
	shown := map[int]bool{}
	spelled := map[int]bool{}
	dated := map[int]bool{}
	for _, name := range r.Sample.Columns {
		column, _ := t.Find(name) // the estimate has just found it
		loaded, err := t.Numbers(ctx, column)
		if err != nil {
			return nil, err
		}
		numbers := loaded[0]
		isDate := numbers.Tick() > 0
		isCoded := name == r.Spec.Cluster || numbers.Codes && slices.Contains(r.Spec.Covariates, name)
		shown[column] = !isDate && (isCoded || !isVariable(r.Spec, name))
		spelled[column] = shown[column] && (isCoded || numbers.Codes || t.Columns[column].Labelled)
		dated[column] = isDate || spelled[column]
	}
	return slices.CompactFunc([]map[int]bool{nil, shown, spelled, dated}, maps.Equal), nil
}

func isVariable(s core.Spec, name string) bool {
	return slices.Contains(append([]string{s.Outcome, s.Running, s.Treatment, s.Weights}, s.Covariates...), name)
}
