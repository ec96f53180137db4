package core

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// Comparison is the results of a study's columns, and what they show together.
type Comparison struct {
	// Schema is 1. Later releases add fields, and remove none.
	Schema  int      `json:"schema"`
	Version string   `json:"version"`
	Study   Study    `json:"study"`
	Columns []Column `json:"columns"`
	// Differences holds each later column less the first.
	Differences []Difference `json:"differences"`
	// GroupDifferences, when several columns are split, holds each group less the first group of the same column.
	GroupDifferences []Difference `json:"groupDifferences,omitempty"`
	// Adjustment is "romano-wolf", or "holm" if the columns have no joint draws.
	Adjustment string `json:"adjustment,omitempty"`
}

// Column is one result of a comparison.
type Column struct {
	Title string `json:"title"`
	// Heading and Group are the title's two parts, when the study is split.
	Heading string `json:"heading,omitempty"`
	Group   string `json:"group,omitempty"`
	// GroupValue is the group's title without the name of what splits it.
	GroupValue string `json:"groupValue,omitempty"`
	// Parts are those that the title joins, such as an outcome, a bandwidth and a group.
	Parts []string `json:"parts,omitempty"`
	// Result is what Estimate gives for its Spec. A column that is refused has a Reason instead.
	Result *Result `json:"result,omitempty"`
	Reason string  `json:"reason,omitempty"`
	// Why is the same reason as a value.
	Why *message.Message `json:"why,omitempty"`
	// Spec is that of a column that is refused.
	Spec *Spec `json:"spec,omitempty"`
	// AdjustedP is the significance test of its first effect, adjusted for those of all the columns.
	AdjustedP *float64 `json:"adjustedP"`
}

// Difference is one column's effects less another's, both counted from 0.
// Under the cct method those are the corrected ones. Each point has the later column's window.
type Difference struct {
	Column  int      `json:"column"`
	Less    int      `json:"less"`
	Effects []Effect `json:"effects"`
	// Reason says why there is no difference, or none for some effects.
	Reason string `json:"reason,omitempty"`
	// Why holds the same reasons as values.
	Why []message.Message `json:"why,omitempty"`
}

const maxColumns = 60

// Compare estimates a study's columns, their differences and their adjusted p-values.
// It fails only if the study is malformed or no column has a result.
func Compare(ctx context.Context, t *table.Table, study Study, custom ...Custom) (*Comparison, error) {
	return job.Run(ctx, func(j *job.Job) (*Comparison, error) {
		c := &Comparison{Schema: 1, Version: Version, Study: study}
		columns, groups, err := c.layOut(j, t)
		if err != nil {
			return nil, err
		}
		together := analysis.Compare(j, t, columns, definitions(custom))
		if !slices.ContainsFunc(columns, func(column *analysis.Column) bool { return column.Refusal == nil }) {
			return nil, cmp.Or(ctx.Err(), columns[0].Refusal)
		}
		for i, column := range columns {
			c.Columns[i].AdjustedP = column.AdjustedP
			if column.Refusal != nil {
				c.Columns[i].Reason = column.Refusal.Error()
				c.Columns[i].Why = notice.ReasonOf(column.Refusal)
				c.Columns[i].Spec = new(Spec(column.Spec))
			} else {
				column.Analysis.Warnings = slices.Concat(groups[i%len(groups)].Warnings, column.Analysis.Warnings)
				c.Columns[i].Result = publish(column.Plan.Spec, column.Analysis, column.Inferences)
			}
		}
		c.Differences = publicDifferences(together.Differences, columns)
		c.GroupDifferences = publicDifferences(together.WithinGroups, columns)
		c.Adjustment = together.Adjustment
		return c, ctx.Err()
	})
}

// layOut titles the comparison's columns, and returns their specs and the groups that each spec is repeated for.
func (c *Comparison) layOut(j *job.Job, t *table.Table) (columns []*analysis.Column, groups []sample.Group, _ error) {
	specs, err := c.Study.checkedSpecs()
	if err != nil {
		return nil, nil, err
	}
	groups = []sample.Group{{}}
	if c.Study.By != "" {
		if groups, err = sample.Split(j, t, c.Study.By, c.Study.Spec.Where); err != nil {
			return nil, nil, err
		}
	}
	for i, title := range c.Study.titles(specs) {
		variants, err := c.Study.variants(specs[i])
		if err != nil {
			return nil, nil, err
		}
		count := len(specs) * len(variants) * len(groups)
		if count > maxColumns {
			return nil, nil, tooManyColumns(count)
		}
		for _, v := range variants {
			base := len(columns)
			for _, group := range groups {
				own := spec.Spec(v.spec)
				if group.Condition != "" {
					own.Where = append(slices.Clone(own.Where), group.Condition)
				}
				c.Columns = append(c.Columns, titled(slices.Concat(title, v.titles), group))
				columns = append(columns, &analysis.Column{Spec: own, Base: base})
			}
		}
	}
	return columns, groups, nil
}

func tooManyColumns(count int) error {
	cause := fmt.Sprintf("The study has %d columns, and the most is %d.", count, maxColumns)
	return notice.Refuse(notice.TooLarge, cause, "Use fewer columns or values, or coarser groups.")
}

func titled(parts []string, group sample.Group) Column {
	c := Column{Parts: slices.DeleteFunc(parts, func(part string) bool { return part == "" })}
	if group.Condition != "" {
		c.Heading = strings.Join(c.Parts, ", ")
		c.Group = group.Title
		c.GroupValue = group.Value
		c.Parts = append(c.Parts, group.Title)
	}
	c.Title = strings.Join(c.Parts, ", ")
	return c
}

func publicDifferences(differences []analysis.Difference, columns []*analysis.Column) []Difference {
	public := []Difference{}
	for _, d := range differences {
		gap := Difference{Column: d.Column, Less: d.Less, Effects: []Effect{}}
		var texts []string
		for _, reason := range d.Reasons {
			gap.Why = append(gap.Why, *notice.Copy(reason))
			texts = append(texts, reason.String())
		}
		gap.Reason = strings.Join(texts, " ")
		for i, e := range d.Effects {
			gap.Effects = append(gap.Effects, publicEffect(e, d.Inferences[i], columns[d.Less].Plan.Spec))
		}
		public = append(public, gap)
	}
	return public
}
