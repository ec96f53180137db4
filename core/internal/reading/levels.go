package reading

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/words"
)

// A Level is one way in which a comparison's columns are told apart, and one row of its table's header.
type Level struct {
	// Key is that of its setting, if it is one.
	Key   string
	Label string
	// Texts has one for each column.
	Texts []string
}

// Levels returns the outcomes, any titles, the grid's settings and any groups, the outermost first.
func Levels(c *core.Comparison) []Level {
	var levels []Level
	outcomes := SettingLevel(c, "outcome")
	if !RepeatsFor(c.Study, "outcome") {
		levels = append(levels, outcomes)
	}
	var titles, groups Level
	for i, column := range c.Columns {
		title := ""
		if len(c.Study.Columns) > 0 {
			title = c.Study.Columns[i*len(c.Study.Columns)/len(c.Columns)].Title
		}
		if title == outcomes.Texts[i] {
			title = ""
		}
		titles.Texts = append(titles.Texts, title)
		groups.Texts = append(groups.Texts, cmp.Or(column.GroupValue, column.Group))
		if column.GroupValue != "" {
			groups.Label = NameIn(c, c.Study.By)
		}
	}
	levels = append(levels, titles)
	for _, each := range c.Study.Each {
		levels = append(levels, SettingLevel(c, each.Key))
	}
	return slices.DeleteFunc(append(levels, groups), func(l Level) bool { return len(NonEmpty(l.Texts)) == 0 && l.Key == "" })
}

// unprinted are the settings whose differences a table shows in its estimates' own rows, or not at all.
var unprinted = []string{"effects", "quantiles", "thresholds", "draws", "seed", "plotRange", "bins"}

// UnnamedLevels returns the other settings in which the columns differ, which no header names.
func UnnamedLevels(c *core.Comparison) (levels []Level) {
	differing := differingKeys(c)
	for _, setting := range core.Settings() {
		key := setting.Key
		isNamed := key == "outcome" || RepeatsFor(c.Study, key)
		if differing[key] && !isNamed && (!setting.Wording || key == "step") && !slices.Contains(unprinted, key) {
			levels = append(levels, SettingLevel(c, key))
		}
	}
	return slices.DeleteFunc(levels, func(l Level) bool { return !l.Varies() })
}

// differingKeys marks the settings that are not the same in every column, apart from its group.
func differingKeys(c *core.Comparison) map[string]bool {
	var columns []map[string][]string
	for _, column := range c.Columns {
		own := OwnSpec(c, column)
		if own != nil {
			columns = append(columns, own.Texts())
		}
	}
	differing := map[string]bool{}
	for _, texts := range columns {
		for key, value := range texts {
			differing[key] = slices.ContainsFunc(columns, func(other map[string][]string) bool { return !slices.Equal(other[key], value) })
		}
	}
	return differing
}

// VaryingLevels returns all that tell some columns from others.
func VaryingLevels(c *core.Comparison) []Level {
	return slices.DeleteFunc(slices.Concat(Levels(c), UnnamedLevels(c)), func(l Level) bool { return !l.Varies() })
}

// nameBy names a column by its text at each level.
func nameBy(levels []Level, column int) string {
	var parts []string
	for _, level := range levels {
		text := level.Texts[column]
		switch {
		case level.Label == "" || level.Key == "method" || text == "":
		case level.Key == "": // a group, whose label is the user's
			text = level.Label + ": " + text
		default:
			text = strings.ToLower(level.Label) + " " + text
		}
		parts = append(parts, text)
	}
	return strings.Join(NonEmpty(parts), ", ")
}

// Varies reports whether two columns have different texts. A column that lacks the setting does not count.
func (l Level) Varies() bool {
	if l.Key == "" {
		return len(slices.Compact(slices.Clone(l.Texts))) > 1
	}
	return len(slices.Compact(NonEmpty(l.Texts))) > 1
}

// printedLabels replace the form's labels that would not suit a paper.
var printedLabels = map[string]string{
	"outcome": "", "treatment": "Treatment", "order": "Polynomial order", "level": "Confidence level",
	"cluster": "Clustered by", "where": "Sample", "jump": "Jump allowed", "step": "Per units of the treatment",
}

// SettingLevel spells each column's value of a setting for the reader of a paper.
func SettingLevel(c *core.Comparison, key string) Level {
	setting := SettingOf(key)
	label, isReplaced := printedLabels[key]
	if !isReplaced {
		label = setting.Field.Label
	}
	level := Level{Key: key, Label: label}
	for _, column := range c.Columns {
		text := spellSetting(c, OwnSpec(c, column), setting)
		if key == "outcome" {
			text = cmp.Or(text, column.Heading, column.Title)
		}
		level.Texts = append(level.Texts, text)
	}
	return level
}

// OwnSpec returns a column's spec without the condition of its group. It is nil for a refused column of release 1.1.
func OwnSpec(c *core.Comparison, column core.Column) *core.Spec {
	var own core.Spec
	switch {
	case column.Result != nil:
		own = column.Result.Spec
	case column.Spec != nil:
		own, _ = column.Spec.Complete() // the defaults are filled in even if it is refused
	default:
		return nil
	}
	if c.Study.By != "" && len(own.Where) > 0 {
		own.Where = own.Where[:len(own.Where)-1]
	}
	return &own
}

func spellSetting(c *core.Comparison, s *core.Spec, setting core.Setting) string {
	if s == nil {
		return ""
	}
	key := setting.Key
	text := strings.Join(s.Texts()[key], "")
	switch {
	case text == "" && setting.Field.Control == "choice", setting.Method != "" && setting.Method != s.Method:
		return "" // its method does not take it
	case key == "where":
		return cmp.Or(Filter(*s), "All")
	case key == "method" && analysis.FindMethod(s.Method).Name == s.Method:
		return analysis.FindMethod(s.Method).InPrint
	case key == "errors":
		return strings.ToUpper(text)
	case key == "level":
		return Percent(s.Level)
	case key == "covariates" && text != "":
		var names []string
		for _, covariate := range s.Covariates {
			names = append(names, NameIn(c, covariate))
		}
		return strings.Join(names, ", ")
	case setting.Field.Control == "switch":
		return YesOrNo(text != "")
	case text == "":
		return cmp.Or(setting.Field.Empty, "None")
	case setting.Field.Control == "column":
		return cmp.Or(strings.Join(s.Texts()[key+"Label"], ""), NameIn(c, text))
	case key == "bandwidth":
		return words.Number(s.Bandwidth, 12)
	}
	return Capitalised(text)
}

// YesOrNo spells a truth value for a cell.
func YesOrNo(yes bool) string {
	if yes {
		return "Yes"
	}
	return "No"
}

// Capitalised opens a text with a capital, if its first letter is a Latin one.
func Capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if !unicode.Is(unicode.Latin, first) {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
