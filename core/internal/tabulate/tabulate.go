// Package tabulate chooses the content of a table for a paper: its headings, panels, rows and notes.
package tabulate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
)

// Options chooses what a table holds.
type Options struct {
	// Panels, unless nil, replace those of the style. Differences are given for the effects chosen, or for all if none is.
	Panels []string
	// Checks are each column's, for the panel "checks". A column without them has nil.
	Checks []*diagnose.Report
	// Style, unless nil, replaces the study's.
	Style *core.TableStyle
}

// A tabulator makes the sheet of one comparison.
type tabulator struct {
	*core.Comparison
	style  core.TableStyle
	checks []*diagnose.Report
	// differs marks the settings that have a row or a level of the header, and so stay out of the note.
	differs map[string]bool
}

func newTabulator(c *core.Comparison, o Options) tabulator {
	style := *cmp.Or(o.Style, &c.Study.Table)
	if o.Panels != nil {
		style.Panels = o.Panels
	}
	style.Panels = reading.ChosenPanels(c, style.Panels)
	c = reading.Renamed(c, style.Names)
	differs := map[string]bool{}
	for _, level := range reading.VaryingLevels(c) {
		differs[level.Key] = true
	}
	return tabulator{Comparison: c, style: style, checks: o.Checks, differs: differs}
}

// ComparisonSheet returns the table of a comparison, whose options have passed [Check].
func ComparisonSheet(c *core.Comparison, options Options) typeset.Sheet {
	return newTabulator(c, options).sheet()
}

// ShowsIntervals reports whether that table has intervals.
func ShowsIntervals(c *core.Comparison, options Options) bool {
	return newTabulator(c, options).showsIntervals()
}

func (t tabulator) has(key string) bool { return slices.Contains(t.style.Panels, key) }

func (t tabulator) isLone() bool { return len(t.Columns) == 1 }

// shownEffects are those that have a panel, or else all.
func (t tabulator) shownEffects() []string {
	names := slices.DeleteFunc(reading.EffectNames(t.Comparison), func(name string) bool { return !t.has(name) })
	if len(names) > 0 {
		return names
	}
	return reading.EffectNames(t.Comparison)
}

// mainOf returns the effect that a column's last rows describe: the mean if that is shown, or else the first that is.
func (t tabulator) mainOf(r *core.Result) core.Effect {
	shown := t.shownEffects()
	for _, e := range slices.Concat([]core.Effect{reading.MainEffect(r)}, r.Effects) {
		if slices.Contains(shown, e.Name) {
			return e
		}
	}
	return reading.MainEffect(r)
}

func (t tabulator) repeatsFor(key string) bool { return reading.RepeatsFor(t.Study, key) }

// controlsOf returns a column's covariates that are categories, or else numbers. It has none if no effect on show uses them.
func (t tabulator) controlsOf(r *core.Result, categories bool) []string {
	shown := t.shownEffects()
	usesThem := func(e core.Effect) bool { return slices.Contains(shown, e.Name) && effect.Lookup(e.Name).Linear }
	if r == nil || !slices.ContainsFunc(r.Effects, usesThem) {
		return nil
	}
	return covariateNames(r, categories)
}

// showsIntervals is true unasked where a standard error alone would hide a bias that the inference allows for.
func (t tabulator) showsIntervals() bool {
	if t.style.Interval != nil {
		return *t.style.Interval
	}
	return t.isLone() || t.anyShown(func(e core.Effect) bool { return e.Points[0].Bias != nil || e.Breakdown != nil })
}

func (t tabulator) hasGrid() bool {
	return t.anyShown(func(e core.Effect) bool { return e.Points[0].At != nil })
}

func (t tabulator) anyShown(passes func(core.Effect) bool) bool {
	shown := t.shownEffects()
	return slices.ContainsFunc(t.results(), func(r *core.Result) bool {
		return r != nil && slices.ContainsFunc(r.Effects, func(e core.Effect) bool { return slices.Contains(shown, e.Name) && passes(e) })
	})
}

// isAcross says that a lone column's errors stand beside its estimates. Stacked, a grid would be pages of one narrow column.
func (t tabulator) isAcross() bool { return t.isLone() && t.hasGrid() }

func (t tabulator) sheet() typeset.Sheet {
	s := typeset.Sheet{
		Title:  cmp.Or(t.style.Caption, reading.ComparisonTitle(t.Comparison)),
		Label:  reading.ComparisonStem(t.Comparison),
		Panels: lettered(t.chosenPanels()),
		Notes:  t.notes(),
	}
	for _, level := range reading.Levels(t.Comparison) {
		s.Header = append(s.Header, typeset.Level{Label: level.Label, Texts: level.Texts})
	}
	for i, r := range t.results() {
		number := ""
		if !t.isLone() {
			number = columnNumber(i)
			s.Numbers = append(s.Numbers, number)
		}
		if r != nil {
			s.Record = append(s.Record, reading.Sentences(number, record(*r)))
		}
	}
	if t.isAcross() {
		titles := []string{"Estimate", "Standard error"}
		if t.showsIntervals() {
			titles = append(titles, reading.Percent(t.Columns[0].Result.Spec.Level)+" band")
		}
		s.Across(titles...)
	}
	return s
}

// record gives a result's settings. Thresholds that another column chose differ between machines in their last digits, and so lose them.
func record(r core.Result) string {
	r.Spec.Thresholds = slices.Clone(r.Spec.Thresholds)
	for i, threshold := range r.Spec.Thresholds {
		r.Spec.Thresholds[i], _ = strconv.ParseFloat(strconv.FormatFloat(threshold, 'g', 10, 64), 64)
	}
	return reading.Sentences(reading.Summarise(&r), reading.OtherSettings(&r, r.Version))
}

func columnNumber(i int) string { return fmt.Sprintf("(%d)", i+1) }

// lettered leaves out the empty panels, and letters those with titles if there are several. The mean alone needs no title.
func lettered(panels []typeset.Panel) []typeset.Panel {
	panels = slices.DeleteFunc(panels, func(p typeset.Panel) bool { return p.Rows == nil })
	var titled []int
	for i, p := range panels {
		if p.Title != "" {
			titled = append(titled, i)
		}
	}
	for k, i := range titled {
		if len(titled) > 1 {
			panels[i].Title = fmt.Sprintf("Panel %c. %s", 'A'+k%26, panels[i].Title)
		} else if panels[i].Title == effect.Mean.Words.Title {
			panels[i].Title = ""
		}
	}
	return panels
}

func (t tabulator) chosenPanels() (panels []typeset.Panel) {
	for _, name := range t.shownEffects() {
		if t.has(name) {
			panels = append(panels, t.effectPanel(name))
		}
	}
	if t.has(reading.DifferencesPanel) {
		for _, name := range t.shownEffects() {
			panels = append(panels, t.differencePanel(name))
		}
	}
	if t.has(reading.AdjustedPanel) {
		panels = append(panels, t.adjusted())
	}
	if t.has(reading.CovariatesPanel) {
		panels = append(panels, t.coefficients())
	}
	if t.has(reading.ChecksPanel) {
		panels = append(panels, t.checksPanel())
	}
	return append(panels, t.design())
}

func (t tabulator) results() (results []*core.Result) {
	for _, column := range t.Columns {
		results = append(results, column.Result)
	}
	return results
}
