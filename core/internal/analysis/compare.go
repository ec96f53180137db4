package analysis

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// Column is one spec of a comparison, and then its analysis.
type Column struct {
	Spec spec.Spec
	// Base is the position of the first column that differs from this one only in its group.
	Base int

	Plan       Plan
	Analysis   *Analysis
	Inferences []infer.Inference
	Refusal    error
	// AdjustedP is that of its first effect, if that has a test.
	AdjustedP *float64
}

// Comparison is what several columns show together.
type Comparison struct {
	// Differences are from the first column, and WithinGroups from each one's Base, unless those are all the first.
	Differences, WithinGroups []Difference
	// Adjustment names the method behind the adjusted p-values.
	Adjustment string
}

// Compare analyses the columns in place. One that is refused leaves the others standing.
func Compare(j *job.Job, t *table.Table, columns []*Column, custom []effect.Definition) Comparison {
	units := map[string]*Units{}
	held := 0
	memory := &fit.Memory{}
	j.Stage("Reading the columns", 0.1, 10*t.Rows)
	parseTogether(j, t, columns)
	for i, c := range columns {
		j.Part(fmt.Sprintf("Column %d of %d", i+1, len(columns)), 0.1+0.8*float64(i+1)/float64(len(columns)))
		c.Plan, c.Refusal = NewPlan(withSharedThresholds(t, c.Spec, columns[:i]), custom...)
		if c.Refusal != nil {
			continue
		}
		if !c.Plan.Method.DrawsRows {
			cluster := spelling(t, c.Spec.Cluster)
			if units[cluster] == nil {
				units[cluster], c.Refusal = newUnits(j, t, cluster, &held)
				if c.Refusal != nil {
					continue
				}
			}
			c.Plan.Units = units[cluster]
		}
		c.Plan.Memory = memory
		c.Analysis, c.Inferences, c.Refusal = Run(j, t, c.Plan, nil)
	}
	j.Part("", 1)
	j.Stage("Comparing the columns", 1, 4*held)
	var result Comparison
	grouped := slices.ContainsFunc(columns, func(c *Column) bool { return c.Base != 0 })
	for i := 1; i < len(columns); i++ {
		d := difference(j, columns, i, 0)
		result.Differences = append(result.Differences, d)
		if base := columns[i].Base; grouped && base != i {
			if base != 0 {
				d = difference(j, columns, i, base)
			}
			result.WithinGroups = append(result.WithinGroups, d)
		}
	}
	result.Adjustment = adjust(j, columns)
	return result
}

// parseTogether has the table parse the outcomes and running variables in one pass, as many as it can keep.
func parseTogether(j *job.Job, t *table.Table, columns []*Column) {
	const mostCells = 20_000_000
	var indexes []int
	for _, c := range columns {
		for _, name := range []string{c.Spec.Running, c.Spec.Outcome} {
			if i, err := t.Find(name); err == nil && !slices.Contains(indexes, i) && (len(indexes)+1)*t.Rows <= mostCells {
				indexes = append(indexes, i)
			}
		}
	}
	_, _ = t.Numbers(j.Context(), indexes...) // it fails only if cancelled, which the next tick sees
}

// spelling returns a column's name as the table has it, and any other text as it is.
func spelling(t *table.Table, name string) string {
	if i, err := t.Find(name); err == nil && name != "" {
		return t.Columns[i].Name
	}
	return name
}

func newUnits(j *job.Job, t *table.Table, cluster string, held *int) (*Units, error) {
	if cluster == "" {
		return &Units{count: t.Rows, held: held}, nil
	}
	clusters, err := sample.Clusters(j, t, cluster)
	if err != nil {
		return nil, err
	}
	return &Units{count: int(slices.Max(append(clusters, 0))) + 1, clusters: clusters, held: held}, nil
}

// withSharedThresholds gives a spec that has none those chosen for the first column with its outcome and quantiles.
func withSharedThresholds(t *table.Table, s spec.Spec, earlier []*Column) spec.Spec {
	for _, c := range earlier {
		if len(s.Thresholds) > 0 || len(c.Spec.Thresholds) > 0 || c.Refusal != nil {
			continue
		}
		if c.Analysis.Spec.Outcome != spelling(t, s.Outcome) || !slices.Equal(c.Spec.Quantiles, s.Quantiles) {
			continue
		}
		for _, e := range c.Analysis.Effects {
			if len(s.Effects) > 0 && !slices.Contains(s.Effects, e.Effect.Name) {
				continue
			}
			for _, p := range e.Points {
				if p.Threshold != nil {
					s.Thresholds = append(s.Thresholds, p.Threshold.At)
				}
			}
		}
	}
	return s
}

// maxJoint is the most points that are drawn together.
const maxJoint = 500

// adjust sets the adjusted p-values, and names their method. Holm's serves where there are no joint draws.
func adjust(j *job.Job, columns []*Column) string {
	tested := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool {
		return c.Refusal != nil || len(c.Analysis.Effects[0].Estimates) == 0
	})
	if len(tested) == 0 {
		return ""
	}
	var own, statistics []float64
	var sizes []int
	var points [][]influence.Part
	first, joint := tested[0].Plan, true
	for _, c := range tested {
		e, test := c.Analysis.Effects[0], c.Inferences[0].Tests[infer.Significance]
		own = append(own, test.P)
		statistics = append(statistics, test.Statistic)
		sizes = append(sizes, len(e.Estimates))
		for k := range e.Estimates {
			points = append(points, []influence.Part{{Scores: e.Scores, Value: k, Times: 1}})
		}
		joint = joint && e.Scores != nil && c.Plan.Units == first.Units
	}
	name := "holm"
	adjusted := infer.Holm(own)
	if joint && len(points) <= maxJoint {
		law := infer.Gaussian(influence.Joint(j, points, int(first.Units.met), first.Units.clusters != nil))
		name = "romano-wolf"
		adjusted = law.StepDown(j, statistics, sizes, first.Spec.Draws, *first.Spec.Seed)
	}
	for i, c := range tested {
		c.AdjustedP = new(max(adjusted[i], own[i])) // only noise in the draws can put it lower
	}
	return name
}
