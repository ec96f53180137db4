// Package report turns results into words and tables: plain-language readings,
// and text, CSV, LaTeX, HTML, Markdown and JSON. Users' text stays text in each.
package report

import (
	"rkdlab/core"
	"rkdlab/core/internal/reading"
)

// View is a Result in words, ready to show: its Summary, Settings, Warnings, Effects and the labels of its charts.
type View = reading.View

// Answer is the mean effect in brief: its Subject, Figure, Per, Interval, any Elasticity, and Notes.
type Answer = reading.Answer

// EffectView is one effect in words: its Reading, a table of its points in Header and Rows, its Tests and its Warnings.
type EffectView = reading.EffectView

// TestView is a null hypothesis and its p-value.
type TestView = reading.TestView

// Shift is the outcome's distribution at the kink, beside what it would be after a small rise in the treatment.
type Shift = reading.Shift

// ComparisonView is a Comparison in words: its Title and Reading, its Columns and their Differences.
type ComparisonView = reading.ComparisonView

// ColumnView is one column in words. One that is refused has a Reason and no View.
type ColumnView = reading.ColumnView

// DifferenceView is one column less another, in words.
type DifferenceView = reading.DifferenceView

// SketchView is a Sketch in words: the Policy, any fitted FirstStage, and any Mismatch between them.
type SketchView = reading.SketchView

// Panel is a part that a [Table] can have. Its Key goes in [TableOptions], and On marks those to offer first.
type Panel = reading.Panel

// Describe puts a Result into words.
func Describe(r *core.Result) View { return reading.Describe(r) }

// DescribeComparison puts a Comparison into words.
func DescribeComparison(c *core.Comparison) ComparisonView {
	return reading.DescribeComparison(c)
}

// DescribeSketch puts a spec's policy, and any fitted first stage, into words.
func DescribeSketch(spec core.Spec, sketch *core.Sketch) SketchView {
	return reading.DescribeSketch(spec, sketch)
}

// Alone returns a result as a comparison of one column, for [Table].
func Alone(r *core.Result) *core.Comparison { return reading.Alone(r) }
