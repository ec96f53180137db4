package main

import (
	"context"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// withGroups adds g, which puts each row of a sample in one of five groups by its position.
func withGroups(ctx context.Context, t *table.Table) *table.Table {
	var names []string
	var columns [][]float64
	for i, c := range t.Columns {
		names = append(names, c.Name)
		columns = append(columns, must(t.Numbers(ctx, i))[0].Values)
	}
	groups := make([]float64, t.Rows)
	for i := range groups {
		groups[i] = float64(i % 5)
	}
	return must(table.New(append(names, "g"), append(columns, groups)...))
}

// comparisons gives the false findings of the difference test, and of the adjusted p-values.
func comparisons() grid {
	const samples = 500
	g := grid{slices.Concat([]string{"Design, n"}, titles[:4], []string{"Any of five groups", "Any of five outcomes"})}
	for _, s := range []study{{"null", "robust", 5000}, {"count-null", "robust", 5000}, {"clustered", "robust", 8000}} {
		design := must(simulate.Lookup(s.design))
		// The clustered design has an effect, which its own formula takes out.
		outcome := map[bool]string{true: "y - 0.5 * max(x, 0)", false: "y"}[s.design == "clustered"]
		found := make([][6]bool, samples)
		must(0, job.Each(context.Background(), samples, func(ctx context.Context, i int) {
			t := withGroups(ctx, must(design.Sample(ctx, s.n, 1, i)))
			spec := design.Spec()
			spec.Draws = 500
			spec.Seed = new(int64(i))
			for _, e := range must(core.Compare(ctx, t, core.Study{Spec: spec, By: "g < 2"})).Differences[0].Effects {
				found[i][slices.Index(effects, e.Name)] = e.Tests.Significance != nil && e.Tests.Significance.P <= 0.05
			}
			spec.Outcome, spec.Effects = outcome, effects[:1]
			outcomes := core.Study{Spec: spec}
			for k := range 5 {
				scaled := fmt.Sprintf("(%s - 4) * (1 + 3 * (g == %d))", outcome, k)
				outcomes.Columns = append(outcomes.Columns, core.StudyColumn{Spec: map[string]any{"outcome": scaled}})
			}
			for k, study := range []core.Study{{Spec: spec, By: "g"}, outcomes} {
				columns := must(core.Compare(ctx, t, study)).Columns
				found[i][4+k] = slices.ContainsFunc(columns, func(c core.Column) bool { return *c.AdjustedP <= 0.05 })
			}
		}))
		row := []string{s.label()}
		for k := range found[0] {
			count := len(slices.DeleteFunc(slices.Clone(found), func(f [6]bool) bool { return !f[k] }))
			row = append(row, rate(float64(count)/samples))
		}
		g = append(g, row)
	}
	return g
}
