package report

import (
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// ComparisonView is a Comparison in words.
type ComparisonView struct {
	Title   string       `json:"title"`
	Reading string       `json:"reading"`
	Columns []ColumnView `json:"columns"`
	// Differences follow the Comparison's GroupDifferences if it has any, and otherwise its Differences.
	Differences []DifferenceView `json:"differences"`
	// Panels are those that its [Table] can have.
	Panels []Panel `json:"panels"`
	// FileName is a stem for its files, such as weeks-at-wage-4575-by-male.
	FileName string `json:"fileName"`
}

// ColumnView is one column in words. One that is refused has a Reason and no View.
type ColumnView struct {
	Title     string `json:"title"`
	View      *View  `json:"view,omitempty"`
	Reason    string `json:"reason,omitempty"`
	AdjustedP string `json:"adjustedP,omitempty"`
}

// DifferenceView is one column less another, in words.
type DifferenceView struct {
	Title  string `json:"title"`
	Column int    `json:"column"`
	Less   int    `json:"less"`
	// Step is that of both columns, or 1 if they differ.
	Step    float64      `json:"step"`
	Effects []EffectView `json:"effects"`
	Reason  string       `json:"reason,omitempty"`
}

// Alone returns a result as a comparison of one column, for [Table].
func Alone(r *core.Result) *core.Comparison {
	return &core.Comparison{
		Schema: 1, Version: r.Version, Study: core.Study{Spec: r.Spec},
		Columns: []core.Column{{Title: r.Spec.Outcome, Result: r}}, Differences: []core.Difference{},
	}
}

// DescribeComparison puts a Comparison into words.
func DescribeComparison(c *core.Comparison) ComparisonView {
	v := ComparisonView{
		Title: comparisonTitle(c), Reading: sentences(readColumns(c), readDifferences(c), readSharedUnits(c)),
		Differences: []DifferenceView{}, Panels: panelsOf(c), FileName: comparisonStem(c),
	}
	for _, column := range c.Columns {
		view := ColumnView{Title: columnTitle(column), Reason: column.Reason}
		if column.Result != nil {
			view.View = new(Describe(column.Result))
		}
		if column.AdjustedP != nil {
			view.AdjustedP = words.P(*column.AdjustedP)
		}
		v.Columns = append(v.Columns, view)
	}
	for _, d := range shownDifferences(c) {
		v.Differences = append(v.Differences, describeDifference(c, d))
	}
	return v
}

// shownDifferences stay within an outcome when there are groups, since weeks less dollars means nothing.
func shownDifferences(c *core.Comparison) []core.Difference {
	if len(c.GroupDifferences) > 0 {
		return c.GroupDifferences
	}
	return c.Differences
}

// headingOf calls a column that is titled for its outcome by the outcome's name.
func headingOf(c core.Column) heading {
	named := func(title string) string {
		if c.Result != nil && title == c.Result.Spec.Outcome {
			return namesOf(c.Result).outcome.name
		}
		return title
	}
	if c.Group == "" {
		return heading{title: named(c.Title)}
	}
	return heading{above: named(c.Heading), title: c.Group}
}

func columnTitle(c core.Column) string { return headingOf(c).whole() }

func (h heading) whole() string {
	if h.above == "" {
		return h.title
	}
	return h.above + ", " + h.title
}

// distinct returns what the columns that have a result give, each text once.
func distinct(c *core.Comparison, text func(*core.Result) string) (texts []string) {
	for _, column := range c.Columns {
		if column.Result != nil {
			texts = appendNew(texts, text(column.Result))
		}
	}
	return texts
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// maxNamed is the most outcomes that a title or a file's name lists.
const maxNamed = 3

func listed(outcomes []string) string {
	if len(outcomes) > maxNamed {
		return words.Count(len(outcomes), "outcome")
	}
	return words.List(outcomes, "and")
}

func comparisonTitle(c *core.Comparison) string {
	title := "Effects on " + listed(distinct(c, func(r *core.Result) string { return namesOf(r).outcome.name })) + " at the kink"
	if running := distinct(c, func(r *core.Result) string { return namesOf(r).running.name }); len(running) == 1 {
		title += " in " + running[0]
	}
	if c.Study.By != "" {
		title += ", by " + c.Study.By
	}
	return title
}

func comparisonStem(c *core.Comparison) string {
	parts := []string{listed(distinct(c, func(r *core.Result) string { return r.Spec.Outcome }))}
	if kinks := distinct(c, func(r *core.Result) string { return kinkStem(r.Spec) }); len(kinks) == 1 {
		parts = append(parts, kinks[0])
	}
	var splits []string
	for _, setting := range core.Settings() {
		varied := func(column core.StudyColumn) bool { _, given := column.Spec[setting.Key]; return given }
		if setting.Key != "outcome" && !setting.Wording && slices.ContainsFunc(c.Study.Columns, varied) {
			splits = append(splits, setting.Flag)
		}
	}
	if c.Study.By != "" {
		splits = append(splits, c.Study.By)
	}
	if splits != nil {
		parts = append(parts, "by", words.List(splits, "and"))
	}
	return stem(parts...)
}

func differenceTitle(c *core.Comparison, d core.Difference) string {
	later := headingOf(c.Columns[d.Column])
	earlier := headingOf(c.Columns[d.Less])
	if later.above == earlier.above {
		return later.whole() + " less " + earlier.title
	}
	return later.whole() + " less " + earlier.whole()
}

// differenceStep is the step of both columns, or 1 if they do not share one.
func differenceStep(c *core.Comparison, d core.Difference) float64 {
	later, earlier := c.Columns[d.Column].Result, c.Columns[d.Less].Result
	if later == nil || earlier == nil || namesOf(later).step != namesOf(earlier).step {
		return 1
	}
	return namesOf(later).step
}

func describeDifference(c *core.Comparison, d core.Difference) DifferenceView {
	v := DifferenceView{Title: differenceTitle(c, d), Column: d.Column, Less: d.Less, Step: differenceStep(c, d), Effects: []EffectView{}, Reason: d.Reason}
	for _, e := range d.Effects {
		r := *c.Columns[d.Column].Result
		r.Spec.Step, r.Spec.Level, r.Warnings = v.Step, c.Columns[d.Less].Result.Spec.Level, nil
		if spansOutcomes(c, d) {
			r.Spec.Outcome, r.Spec.OutcomeLabel, r.Spec.OutcomeUnit, r.OutcomeScale = "", "the outcome", "", ""
		}
		if spansTreatments(c, d) {
			r.Spec.TreatmentUnit, r.TreatmentScale = "", ""
		}
		e = perStep(e, v.Step)
		view := describeEffect(&r, e)
		view.YLabel = "Difference in effect, " + namesOf(&r).per()
		view.setReading(readDifference(&r, e), unitCaveats(c, d))
		v.Effects = append(v.Effects, view)
	}
	return v
}

func readDifference(r *core.Result, e core.Effect) string {
	test := e.Tests.Significance
	p := e.Points[0]
	level := percent(r.Spec.Level)
	d := newReader(r, e)
	switch {
	case test == nil:
		return sentences("The difference is withheld.", p.Reason)
	case p.At == nil && sign(p) == 0:
		return fmt.Sprintf("No difference is detected: the estimate is %s %s, and its %s interval, %s, includes zero.", d.size(*p.Estimate), d.per(), level, d.between(*p.Band))
	case p.At == nil:
		return fmt.Sprintf("The effects differ by %s %s (%s interval: %s).", d.size(*p.Estimate), d.per(), level, d.between(*p.Band))
	case !findsSomething(e):
		return fmt.Sprintf("No difference is detected: the %s band includes zero at every point shown.", level)
	}
	var clauses []string
	for i, side := range []string{"above", "below"} {
		if at := places(e, 1-2*i); at != "" {
			clauses = append(clauses, side+" zero at "+at)
		}
	}
	return fmt.Sprintf("The effects differ (%s): the %s band lies %s.", words.P(test.P), level, words.List(clauses, "and"))
}

// subjectOf names the effects that a comparison's reading is about.
func subjectOf(effects []string) string {
	if len(effects) != 1 {
		return "each column's first effect"
	}
	return "the effect on " + effect.Fill(effect.Lookup(effects[0]).Words.Feature, "the outcome")
}

func quotedList(titles []string) string {
	for i, title := range titles {
		titles[i] = `"` + title + `"`
	}
	return words.List(titles, "and")
}

// readColumns says which columns show an effect once their number is allowed for.
func readColumns(c *core.Comparison) string {
	var found, doubtful []string
	tested := 0
	for _, column := range c.Columns {
		if column.AdjustedP == nil {
			continue
		}
		tested++
		if *column.AdjustedP <= 1-column.Result.Spec.Level {
			found = append(found, columnTitle(column))
		}
		if slices.ContainsFunc(column.Result.Warnings, func(w core.Warning) bool { return w.Critical }) {
			doubtful = append(doubtful, columnTitle(column))
		}
	}
	if tested < 2 {
		return ""
	}
	where := quotedList(found)
	if len(found) == 0 {
		where = "none"
	} else if len(found) == tested {
		where = "all of them"
	}
	subject := subjectOf(distinct(c, func(r *core.Result) string { return r.Effects[0].Name }))
	text := fmt.Sprintf("With p-values adjusted for testing %d columns, %s is detected in %s.", tested, subject, where)
	if doubtful != nil {
		text += " A critical warning puts " + quotedList(doubtful) + " in doubt."
	}
	return text
}

// readDifferences reads the first effect of each difference.
func readDifferences(c *core.Comparison) string {
	var found, effects, caveats []string
	tested := 0
	for _, d := range shownDifferences(c) {
		if len(d.Effects) == 0 || d.Effects[0].Tests.Significance == nil {
			continue
		}
		e := d.Effects[0]
		tested++
		effects = appendNew(effects, e.Name)
		if findsSomething(e) {
			found = append(found, fmt.Sprintf(`"%s" (%s)`, differenceTitle(c, d), words.P(e.Tests.Significance.P)))
		}
		for _, caveat := range unitCaveats(c, d) {
			caveats = appendNew(caveats, caveat)
		}
	}
	caveat := sentences(caveats...)
	switch {
	case tested == 0:
		return ""
	case found == nil:
		return sentences("No difference in "+subjectOf(effects)+" is detected, which does not show that there is none.", caveat)
	case tested > 1:
		caveat = sentences("The p-values of differences are not adjusted.", caveat)
	}
	return sentences("A difference in "+subjectOf(effects)+" is detected in "+words.List(found, "and")+".", caveat)
}
