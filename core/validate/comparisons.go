package main

import (
	"context"
	"fmt"
	"slices"

	"rkdlab/core"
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
		findings := eachSample(samples, s.falseFindings)
		row := []string{s.label()}
		for k := range findings[0] {
			count := 0.0
			for _, found := range findings {
				if found[k] {
					count++
				}
			}
			row = append(row, rate(count/samples))
		}
		g = append(g, row)
	}
	return g
}

// falseFindings says which tests reject on one sample: each of four effects' difference between two groups,
// then any of five groups, and then any of five outcomes.
func (s study) falseFindings(ctx context.Context, index int) (found [6]bool) {
	design := must(simulate.Lookup(s.design))
	t := withGroups(ctx, must(design.Sample(ctx, s.n, 1, index)))
	spec := design.Spec()
	spec.Draws = 500
	spec.Seed = new(int64(index))
	for _, e := range must(core.Compare(ctx, t, core.Study{Spec: spec, By: "g < 2"})).Differences[0].Effects {
		found[slices.Index(effects, e.Name)] = e.Tests.Significance != nil && e.Tests.Significance.P <= 0.05
	}

	spec.Effects = effects[:1]
	if s.design == "clustered" {
		spec.Outcome = "y - 0.5 * max(x, 0)" // which takes out the design's true effect
	}
	groups := core.Study{Spec: spec, By: "g"}
	outcomes := core.Study{Spec: spec}
	for k := range 5 {
		scaled := fmt.Sprintf("(%s - 4) * (1 + 3 * (g == %d))", spec.Outcome, k)
		outcomes.Columns = append(outcomes.Columns, core.StudyColumn{Spec: map[string]any{"outcome": scaled}})
	}
	for k, family := range []core.Study{groups, outcomes} {
		columns := must(core.Compare(ctx, t, family)).Columns
		found[4+k] = slices.ContainsFunc(columns, func(c core.Column) bool { return *c.AdjustedP <= 0.05 })
	}
	return found
}
