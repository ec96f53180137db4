package reading

import (
	"cmp"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// ComparisonView is a Comparison in words.
type ComparisonView struct {
	Title string `json:"title"`
	// Reading says which columns show an effect, and which differ if its table has their differences.
	Reading string       `json:"reading"`
	Columns []ColumnView `json:"columns"`
	// Differences follow the Comparison's GroupDifferences if it has any, and otherwise its Differences.
	Differences []DifferenceView `json:"differences"`
	// Panels are those that its table can have.
	Panels []Panel `json:"panels"`
	// Captions are for the figures of each effect, by its name.
	Captions map[string]string `json:"captions"`
	// Grid is present if the study has one.
	Grid *GridView `json:"grid,omitempty"`
	// FileName is a stem for its files, such as weeks-at-wage-4575-by-male.
	FileName string `json:"fileName"`
}

// ColumnView is one column in words. One that is refused has a Reason and no View.
type ColumnView struct {
	Title string `json:"title"`
	View  *View  `json:"view,omitempty"`
	// Reason says why it is refused, and calls settings by their labels.
	Reason string `json:"reason,omitempty"`
	// AdjustedP is the p-value of its first effect, adjusted for all the columns.
	AdjustedP string `json:"adjustedP,omitempty"`
}

// DifferenceView is one column less another, in words.
type DifferenceView struct {
	Title string `json:"title"`
	// Column is the later column, counted from 0.
	Column int `json:"column"`
	// Less is the column that is subtracted.
	Less int `json:"less"`
	// Step is that of both columns, or 1 if they differ.
	Step    float64      `json:"step"`
	Effects []EffectView `json:"effects"`
	// Reason says why there is no difference, or none for some effects.
	Reason string `json:"reason,omitempty"`
}

// Alone returns a result as a comparison of one column, for a table.
func Alone(r *core.Result) *core.Comparison {
	return &core.Comparison{
		Schema: 1, Version: r.Version, Study: core.Study{Spec: r.Spec},
		Columns: []core.Column{{Title: r.Spec.Outcome, Result: r}}, Differences: []core.Difference{},
	}
}

// DescribeComparison puts a Comparison into words.
func DescribeComparison(c *core.Comparison) ComparisonView {
	c = Renamed(c, c.Study.Table.Names)
	if len(c.Study.Each) > 0 { // its figure's legend and its warnings must name the columns alike
		levels := VaryingLevels(c)
		for i := range c.Columns {
			c.Columns[i].Parts = []string{cmp.Or(nameBy(levels, i), c.Columns[i].Title)}
		}
	}
	differences := ""
	if slices.Contains(ChosenPanels(c, c.Study.Table.Panels), DifferencesPanel) {
		differences = readDifferences(c)
	}
	v := ComparisonView{
		Title: ComparisonTitle(c), Reading: Sentences(readColumns(c), differences, SharedUnits(c)),
		Differences: []DifferenceView{}, Panels: PanelsOf(c), FileName: ComparisonStem(c), Grid: describeGrid(c),
		Captions: map[string]string{},
	}
	for _, name := range EffectNames(c) {
		v.Captions[name] = comparisonCaption(c, name)
	}
	for _, column := range c.Columns {
		view := ColumnView{Title: columnTitle(column), Reason: column.Reason}
		if column.Why != nil {
			view.Reason = DescribeRefusal(&message.Refusal{Message: *column.Why}).Message
		}
		if column.Result != nil {
			view.View = new(Describe(column.Result))
		}
		if column.AdjustedP != nil {
			view.AdjustedP = words.P(*column.AdjustedP)
		}
		v.Columns = append(v.Columns, view)
	}
	for _, d := range ShownDifferences(c) {
		v.Differences = append(v.Differences, describeDifference(c, d))
	}
	return v
}

// titleParts returns those of a column's title, with the outcome's name for its column. Release 1.1 saved no parts.
func titleParts(c core.Column) []string {
	parts := slices.Clone(c.Parts)
	if parts == nil && c.Group != "" {
		parts = NonEmpty([]string{c.Heading, c.Group})
	} else if parts == nil {
		parts = []string{c.Title}
	}
	for i, part := range parts {
		if c.Result != nil && part == c.Result.Spec.Outcome {
			parts[i] = NamesOf(c.Result).Outcome.Name
		}
	}
	return parts
}

func columnTitle(c core.Column) string { return strings.Join(titleParts(c), ", ") }

// maxNamed is the most outcomes that a title or a file's name lists.
const maxNamed = 3

func listed(outcomes []string) string {
	if len(outcomes) > maxNamed {
		return words.Count(len(outcomes), "outcome")
	}
	return words.List(outcomes, "and")
}

// ComparisonTitle names a comparison's outcomes, its kink and what it is split by.
func ComparisonTitle(c *core.Comparison) string {
	title := "Effects on " + listed(Distinct(c, func(r *core.Result) string { return NamesOf(r).Outcome.Name })) + " at the kink"
	running := Distinct(c, func(r *core.Result) string { return NamesOf(r).Running.Name })
	if len(running) == 1 {
		title += " in " + running[0]
	}
	if c.Study.By != "" {
		title += ", by " + NameIn(c, c.Study.By)
	}
	return title
}

func differenceTitle(c *core.Comparison, d core.Difference) string {
	later := c.Columns[d.Column]
	earlier := c.Columns[d.Less]
	if earlier.Group != "" && earlier.Heading == later.Heading {
		return columnTitle(later) + " less " + earlier.Group
	}
	return columnTitle(later) + " less " + columnTitle(earlier)
}

// DifferenceStep is the step of both columns, or 1 if they do not share one.
func DifferenceStep(c *core.Comparison, d core.Difference) float64 {
	later, earlier := c.Columns[d.Column].Result, c.Columns[d.Less].Result
	if later == nil || earlier == nil || NamesOf(later).Step != NamesOf(earlier).Step {
		return 1
	}
	return NamesOf(later).Step
}

func describeDifference(c *core.Comparison, d core.Difference) DifferenceView {
	v := DifferenceView{
		Title: differenceTitle(c, d), Column: d.Column, Less: d.Less,
		Step: DifferenceStep(c, d), Effects: []EffectView{}, Reason: d.Reason,
	}
	for _, e := range d.Effects {
		r := *c.Columns[d.Column].Result
		r.Spec.Step = v.Step
		r.Spec.Level = c.Columns[d.Less].Result.Spec.Level
		r.Warnings = nil
		if spansOutcomes(c, d) {
			r.Spec.Outcome = ""
			r.Spec.OutcomeLabel = "the outcome"
			r.Spec.OutcomeUnit = ""
			r.OutcomeScale = ""
		}
		if spansTreatments(c, d) {
			r.Spec.TreatmentUnit = ""
			r.TreatmentScale = ""
		}
		e = PerStep(e, v.Step)
		view := describeEffect(&r, e)
		view.YLabel = "Difference in effect, " + NamesOf(&r).Per()
		view.setReading(readDifference(&r, e), UnitCaveats(c, d))
		view.Verdict, view.Found = differenceVerdict(c, d, e)
		v.Effects = append(v.Effects, view)
	}
	return v
}
