package reading

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
)

// Renamed returns a comparison whose results have these names in place of the file's labels.
func Renamed(c *core.Comparison, names map[string]string) *core.Comparison {
	renamed := *c
	renamed.Columns = slices.Clone(c.Columns)
	for i, column := range c.Columns {
		if column.Result != nil {
			result := *column.Result
			result.Sample = RenamedSample(result.Sample, names)
			renamed.Columns[i].Result = &result
		}
	}
	return &renamed
}

// RenamedSample is [Renamed] for one sample. A name finds its column whatever its case, as a setting does.
func RenamedSample(sample core.Sample, names map[string]string) core.Sample {
	labels := map[string]string{}
	maps.Copy(labels, sample.Labels)
	for _, text := range slices.Sorted(maps.Keys(names)) {
		if names[text] != "" {
			labels[columnOf(sample, text)] = names[text]
		}
	}
	sample.Labels = labels
	return sample
}

// columnOf returns a column's name as the file has it, and any other text as it is.
func columnOf(sample core.Sample, text string) string {
	i := slices.IndexFunc(sample.Columns, func(name string) bool { return strings.EqualFold(name, text) })
	if i < 0 || slices.Contains(sample.Columns, text) {
		return text
	}
	return sample.Columns[i]
}

// Label returns what to call a column or a formula. A factor takes the names of its columns, as in "State × Year".
func Label(sample core.Sample, text string) string {
	label := sample.Labels[columnOf(sample, text)]
	isColumn := func(name string) bool { return slices.Contains(sample.Columns, name) }
	if label != "" || isColumn(text) {
		return cmp.Or(label, text)
	}
	tree, err := formula.Parse(text, isColumn)
	if err != nil || !tree.Calls("factor") {
		return text
	}
	var names []string
	for _, arg := range tree.Args {
		name := arg.Source
		if arg.IsName() {
			name = arg.Text
		}
		names = append(names, cmp.Or(sample.Labels[columnOf(sample, name)], name))
	}
	return strings.Join(names, " × ")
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

// UnusedNames returns the keys of names that no column of a comparison reads.
func UnusedNames(c *core.Comparison, names map[string]string) []string {
	named := NamedTexts(c)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(names)), func(text string) bool {
		return slices.ContainsFunc(named, func(n NamedText) bool { return strings.EqualFold(n.Text, text) })
	})
}

// NamedText is a column or a formula that a table can name, and what it is called without a name.
type NamedText struct {
	Text  string `json:"text"`
	Label string `json:"label"`
}

// NamedTexts lists the columns and formulas that a comparison reads, its outcomes first.
func NamedTexts(c *core.Comparison) (named []NamedText) {
	texts := Distinct(c, func(r *core.Result) string { return r.Spec.Outcome })
	for _, column := range c.Columns {
		if column.Result == nil {
			continue
		}
		s := column.Result.Spec
		for _, text := range slices.Concat([]string{s.Treatment, s.Running, s.Cluster, s.Weights}, s.Covariates, column.Result.Sample.Columns) {
			texts = AppendNew(texts, text)
		}
	}
	for _, text := range NonEmpty(AppendNew(texts, c.Study.By)) {
		named = append(named, NamedText{text, NameIn(c, text)})
	}
	return named
}
