package report

import (
	"errors"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// TableOptions chooses what a [Table] holds.
type TableOptions struct {
	// Panels are effects' names, and "differences", "adjusted", "design", "covariates" and "checks".
	// Nil means all but the last two. Differences are given for the effects chosen, or for all if none is.
	Panels []string
	// Checks are each column's, for the panel "checks". A column without them has nil.
	Checks []*diagnose.Report
}

// Panel is a part that a table can have.
type Panel struct {
	Key   string `json:"key"`
	Label string `json:"label"`
	// On marks those to offer first.
	On bool `json:"on"`
}

var otherPanels = []Panel{
	{"differences", "Differences", true}, {"adjusted", "Adjusted p-values", true}, {"design", "Design and sample", true},
	{"covariates", "Covariates' coefficients", false}, {"checks", "Checks", false},
}

func effectNames(c *core.Comparison) (names []string) {
	for _, column := range c.Columns {
		if column.Result != nil {
			for _, e := range column.Result.Effects {
				names = appendNew(names, e.Name)
			}
		}
	}
	return names
}

// panelsOf lists the panels that would have something to show.
func panelsOf(c *core.Comparison) (panels []Panel) {
	// Every effect of many columns would run to pages that nobody asked for.
	all := len(c.Columns) <= 2 || len(c.Study.Spec.Effects) > 0
	for i, name := range effectNames(c) {
		panels = append(panels, Panel{name, effect.Lookup(name).Words.Title, all || i == 0})
	}
	several := len(c.Columns) > 1
	empty := map[string]bool{"differences": !several, "adjusted": !several, "covariates": tabulator{Comparison: c}.coefficients().rows == nil}
	for _, p := range otherPanels {
		if !empty[p.Key] {
			panels = append(panels, p)
		}
	}
	return panels
}

func (o TableOptions) check(c *core.Comparison) error {
	keys := effectNames(c)
	if keys == nil {
		return errors.New("the comparison has no result to put in a table")
	}
	for _, p := range otherPanels {
		keys = append(keys, p.Key)
	}
	for _, key := range o.Panels {
		if !slices.Contains(keys, key) {
			return fmt.Errorf("the table has no panel %s: use %s, or estimate that effect too", words.Quote(key), words.List(keys, "or"))
		}
	}
	if slices.Contains(o.Panels, "checks") && len(o.Checks) != len(c.Columns) {
		return fmt.Errorf("the panel of checks needs those of each of the %s: run them first", words.Count(len(c.Columns), "column"))
	}
	return nil
}

// A tabulator makes the sheet of one comparison.
type tabulator struct {
	*core.Comparison
	TableOptions
}

func newTabulator(c *core.Comparison, options TableOptions) tabulator {
	if options.Panels == nil {
		for _, p := range panelsOf(c) {
			if p.On || slices.Contains(effectNames(c), p.Key) {
				options.Panels = append(options.Panels, p.Key)
			}
		}
	}
	return tabulator{c, options}
}

func (t tabulator) has(key string) bool { return slices.Contains(t.Panels, key) }

// shownEffects are those that have a panel, or else all.
func (t tabulator) shownEffects() []string {
	if names := slices.DeleteFunc(effectNames(t.Comparison), func(name string) bool { return !t.has(name) }); len(names) > 0 {
		return names
	}
	return effectNames(t.Comparison)
}

func (t tabulator) sheet() sheet {
	s := sheet{title: comparisonTitle(t.Comparison), label: comparisonStem(t.Comparison), notes: t.notes()}
	for i, column := range t.Columns {
		h := headingOf(column)
		if len(t.Columns) > 1 {
			h.number = columnNumber(i)
		}
		s.headings = append(s.headings, h)
		if column.Result != nil {
			r := column.Result
			s.record = append(s.record, sentences(h.number, summarise(r), otherSettings(r.Spec, r.Version)))
		}
	}
	for _, p := range t.chosenPanels() {
		if p.rows != nil {
			p.title = fmt.Sprintf("Panel %c. %s", 'A'+len(s.panels)%26, p.title)
			s.panels = append(s.panels, p)
		}
	}
	if len(t.Columns) == 1 && t.hasGrid() { // stacked, it would be pages of one narrow column
		s.across("Estimate", "Standard error", percent(t.Columns[0].Result.Spec.Level)+" band")
	}
	return s
}

func columnNumber(i int) string { return fmt.Sprintf("(%d)", i+1) }

func (t tabulator) chosenPanels() (panels []panel) {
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

// cellsOf returns a cell for each item, which is empty where there is none.
func cellsOf[T any](items []*T, content func(*T) cell) []cell {
	cells := make([]cell, len(items))
	for i, item := range items {
		if item != nil {
			cells[i] = content(item)
		}
	}
	return cells
}

func (t tabulator) results() (results []*core.Result) {
	for _, column := range t.Columns {
		results = append(results, column.Result)
	}
	return results
}

func findEffect(effects []core.Effect, name string) *core.Effect {
	if i := slices.IndexFunc(effects, func(e core.Effect) bool { return e.Name == name }); i >= 0 {
		return &effects[i]
	}
	return nil
}
