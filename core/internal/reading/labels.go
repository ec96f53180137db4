package reading

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
)

// Renamed returns a comparison whose results have these names in place of their own labels and the file's.
func Renamed(c *core.Comparison, names map[string]string) *core.Comparison {
	renamed := *c
	renamed.Columns = slices.Clone(c.Columns)
	for i, column := range c.Columns {
		if column.Result == nil {
			continue
		}
		renamed.Columns[i].Result = RenamedResult(column.Result, names)
		// A title that gave the outcome's label now gives its name.
		at := slices.Index(column.Parts, column.Result.Spec.OutcomeLabel)
		if at >= 0 {
			renamed.Columns[i].Parts = slices.Replace(slices.Clone(column.Parts), at, at+1, column.Result.Spec.Outcome)
		}
	}
	tellApart(&renamed, func(s *core.Spec) *string { return &s.OutcomeLabel }, func(n Names) Variable { return n.Outcome })
	tellApart(&renamed, func(s *core.Spec) *string { return &s.TreatmentLabel }, func(n Names) Variable { return n.Treatment })
	renameGroups(&renamed)
	return &renamed
}

// tellApart adds its column to a name that two variables share.
func tellApart(c *core.Comparison, label func(*core.Spec) *string, role func(Names) Variable) {
	variables := make([]Variable, len(c.Columns))
	for i, column := range c.Columns {
		if column.Result != nil {
			variables[i] = role(NamesOf(column.Result))
		}
	}
	for i, v := range variables {
		isNamesake := func(other Variable) bool { return other.Name == v.Name && other.column != v.column }
		if v.Name != "" && slices.ContainsFunc(variables, isNamesake) {
			*label(&c.Columns[i].Result.Spec) = v.Name + " (" + v.column + ")"
		}
	}
}

// renameGroups gives each group the name of what splits them, and a condition's values as words.
func renameGroups(c *core.Comparison) {
	tree, err := formula.Parse(c.Study.By, func(string) bool { return true })
	isCondition := err == nil && tree.IsCondition()
	name := NameIn(c, c.Study.By)
	for i := range c.Columns {
		column := &c.Columns[i]
		if column.GroupValue == "" || name == c.Study.By && !isCondition {
			continue
		}
		column.Group = name + " = " + column.GroupValue
		if isCondition && (column.GroupValue == "0" || column.GroupValue == "1") {
			column.GroupValue = YesOrNo(column.GroupValue == "1")
			column.Group = name + " (" + strings.ToLower(column.GroupValue) + ")"
		}
		column.Parts = slices.Concat(column.Parts[:len(column.Parts)-1], []string{column.Group})
	}
}

// RenamedResult is [Renamed] for one result. A name finds its column whatever its case, as a setting does.
func RenamedResult(r *core.Result, names map[string]string) *core.Result {
	renamed := *r
	renamed.Sample.Labels = map[string]string{}
	maps.Copy(renamed.Sample.Labels, r.Sample.Labels)
	s := &renamed.Spec
	for _, text := range slices.Sorted(maps.Keys(names)) {
		if names[text] == "" {
			continue
		}
		column := columnOf(r.Sample, text)
		renamed.Sample.Labels[column] = names[text]
		if column == s.Outcome {
			s.OutcomeLabel = ""
		}
		if column == s.Running {
			s.RunningLabel = ""
		}
		if column == s.Treatment {
			s.TreatmentLabel = ""
		}
	}
	return &renamed
}

// columnOf returns a column's name as the file has it, and any other text as it is.
func columnOf(sample core.Sample, text string) string {
	i := slices.IndexFunc(sample.Columns, func(name string) bool { return strings.EqualFold(name, text) })
	if i < 0 || slices.Contains(sample.Columns, text) {
		return text
	}
	return sample.Columns[i]
}

// factorsOf returns the arguments of a text such as factor(state, year), and nil for any other.
func factorsOf(sample core.Sample, text string) (arguments []string) {
	isColumn := func(name string) bool { return slices.Contains(sample.Columns, name) }
	tree, err := formula.Parse(text, isColumn)
	if err != nil || isColumn(text) || !tree.Calls("factor") {
		return nil
	}
	for _, arg := range tree.Args {
		if arg.IsName() {
			arguments = append(arguments, arg.Text)
		} else {
			arguments = append(arguments, arg.Source)
		}
	}
	return arguments
}

// Label returns what to call a column or a formula. A factor takes the names of its columns, as in "State × Year".
func Label(sample core.Sample, text string) string {
	var factors []string
	for _, argument := range factorsOf(sample, text) {
		factors = append(factors, Label(sample, argument))
	}
	return cmp.Or(sample.Labels[columnOf(sample, text)], strings.Join(factors, " × "), text)
}

// NameIn returns the [Label] that any of a comparison's results has for a text.
func NameIn(c *core.Comparison, text string) string {
	for _, label := range Distinct(c, func(r *core.Result) string { return Label(r.Sample, text) }) {
		if label != text {
			return label
		}
	}
	return text
}

// NamedText is a column or a formula that a table can name, and what it is called without a name.
type NamedText struct {
	Text  string `json:"text"`
	Label string `json:"label"`
}

// NamedTexts lists what a comparison's table may call by name, its outcomes first. A factor is named by its columns.
func NamedTexts(c *core.Comparison) []NamedText {
	var outcomes, others []NamedText
	for _, column := range c.Columns {
		r := column.Result
		if r == nil {
			continue
		}
		n := NamesOf(r)
		outcomes = append(outcomes, NamedText{n.Outcome.column, n.Outcome.Name})
		others = append(others, NamedText{n.Treatment.column, n.Treatment.Name}, NamedText{n.Running.column, n.Running.Name})
		for _, text := range slices.Concat([]string{r.Spec.Cluster, r.Spec.Weights, c.Study.By}, r.Spec.Covariates) {
			parts := factorsOf(r.Sample, text)
			if parts == nil {
				parts = []string{text}
			}
			for _, part := range parts {
				others = append(others, NamedText{columnOf(r.Sample, part), Label(r.Sample, part)})
			}
		}
	}
	var once []NamedText
	for _, named := range slices.Concat(outcomes, others) {
		if named.Text != "" && !slices.ContainsFunc(once, func(other NamedText) bool { return other.Text == named.Text }) {
			once = append(once, named)
		}
	}
	return once
}

// UnusedNames returns the keys of the names that a comparison's table has no place for.
func UnusedNames(c *core.Comparison, names map[string]string) []string {
	texts := []string{c.Study.By}
	for _, named := range NamedTexts(c) {
		texts = append(texts, named.Text)
	}
	for _, column := range c.Columns {
		own := OwnSpec(c, column)
		if own != nil {
			texts = slices.Concat(texts, []string{own.Outcome, own.Cluster}, own.Covariates)
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(names)), func(name string) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(text, name) })
	})
}
