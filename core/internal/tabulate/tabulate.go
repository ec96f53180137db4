// Package tabulate chooses the content of a table for a paper: its headings, panels, rows and notes.
package tabulate

import (
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// Options chooses what a table holds.
type Options struct {
	// Panels are effects' names, and "differences", "adjusted", "design", "covariates" and "checks".
	// Nil means all but the last two. Differences are given for the effects chosen, or for all if none is.
	Panels []string
	// Checks are each column's, for the panel "checks". A column without them has nil.
	Checks []*diagnose.Report
}

// The codes of refusals.
const (
	unknownPanel  = "unknown-panel"
	missingChecks = "missing-checks"
)

// Check refuses options that a comparison cannot meet.
func Check(c *core.Comparison, o Options) error {
	keys := reading.EffectNames(c)
	if keys == nil {
		return notice.Refuse(notice.NoResult, "The comparison has no result to put in a table.", "")
	}
	for _, p := range reading.OtherPanels {
		keys = append(keys, p.Key)
	}
	for _, key := range o.Panels {
		if !slices.Contains(keys, key) {
			return notice.Refuse(unknownPanel, "The table has no panel "+words.Quote(key)+".",
				"Use "+words.List(keys, "or")+", or estimate that effect too.")
		}
	}
	if slices.Contains(o.Panels, "checks") && len(o.Checks) != len(c.Columns) {
		cause := "The panel of checks needs those of each of the " + words.Count(len(c.Columns), "column") + "."
		return notice.Refuse(missingChecks, cause, "Run them first.")
	}
	return nil
}

// A tabulator makes the sheet of one comparison.
type tabulator struct {
	*core.Comparison
	Options
}

func newTabulator(c *core.Comparison, options Options) tabulator {
	if options.Panels == nil {
		for _, p := range reading.PanelsOf(c) {
			if p.On || slices.Contains(reading.EffectNames(c), p.Key) {
				options.Panels = append(options.Panels, p.Key)
			}
		}
	}
	return tabulator{c, options}
}

// ComparisonSheet returns the table of a comparison, whose options have passed [Check].
func ComparisonSheet(c *core.Comparison, options Options) typeset.Sheet {
	return newTabulator(c, options).sheet()
}

func (t tabulator) has(key string) bool { return slices.Contains(t.Panels, key) }

// shownEffects are those that have a panel, or else all.
func (t tabulator) shownEffects() []string {
	names := slices.DeleteFunc(reading.EffectNames(t.Comparison), func(name string) bool { return !t.has(name) })
	if len(names) > 0 {
		return names
	}
	return reading.EffectNames(t.Comparison)
}

func (t tabulator) sheet() typeset.Sheet {
	s := typeset.Sheet{Title: reading.ComparisonTitle(t.Comparison), Label: reading.ComparisonStem(t.Comparison), Notes: t.notes()}
	for i, column := range t.Columns {
		above, title := reading.HeadingOf(column)
		h := typeset.Heading{Above: above, Title: title}
		if len(t.Columns) > 1 {
			h.Number = columnNumber(i)
		}
		s.Headings = append(s.Headings, h)
		if column.Result != nil {
			r := column.Result
			s.Record = append(s.Record, reading.Sentences(h.Number, reading.Summarise(r), reading.OtherSettings(r, r.Version)))
		}
	}
	for _, p := range t.chosenPanels() {
		if p.Rows != nil {
			p.Title = fmt.Sprintf("Panel %c. %s", 'A'+len(s.Panels)%26, p.Title)
			s.Panels = append(s.Panels, p)
		}
	}
	if len(t.Columns) == 1 && t.hasGrid() { // stacked, it would be pages of one narrow column
		s.Across("Estimate", "Standard error", reading.Percent(t.Columns[0].Result.Spec.Level)+" band")
	}
	return s
}

func columnNumber(i int) string { return fmt.Sprintf("(%d)", i+1) }

func (t tabulator) chosenPanels() (panels []typeset.Panel) {
	for _, name := range t.shownEffects() {
		if t.has(name) {
			panels = append(panels, t.effectPanel(name))
		}
	}
	if t.has("differences") {
		for _, name := range t.shownEffects() {
			panels = append(panels, t.differencePanel(name))
		}
	}
	if t.has("adjusted") {
		panels = append(panels, t.adjusted())
	}
	if t.has("design") {
		panels = append(panels, t.design())
	}
	if t.has("covariates") {
		panels = append(panels, t.coefficients())
	}
	if t.has("checks") {
		panels = append(panels, t.checks())
	}
	return panels
}

func (t tabulator) hasGrid() bool {
	return slices.ContainsFunc(t.Columns, func(c core.Column) bool {
		return c.Result != nil && slices.ContainsFunc(c.Result.Effects, func(e core.Effect) bool {
			return e.Points[0].At != nil && slices.Contains(t.shownEffects(), e.Name)
		})
	})
}

func (t tabulator) results() (results []*core.Result) {
	for _, column := range t.Columns {
		results = append(results, column.Result)
	}
	return results
}
