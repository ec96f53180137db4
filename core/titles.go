package core

import (
	"cmp"
	"slices"

	"rkdlab/core/internal/formula"
)

// titles returns the parts of each column's title. A lone column that is split or repeated needs none.
func (s Study) titles(specs []Spec) [][]string {
	texts := make([]map[string][]string, len(specs))
	for i, own := range specs {
		texts[i] = completeTexts(own)
	}
	titles := make([][]string, len(specs))
	for i, own := range specs {
		if len(s.Columns) > 0 && s.Columns[i].Title != "" {
			titles[i] = []string{s.Columns[i].Title}
			continue
		}
		for _, setting := range Settings() {
			key := setting.Key
			differs := slices.ContainsFunc(texts, func(other map[string][]string) bool { return !slices.Equal(other[key], texts[i][key]) })
			notTaken := texts[i][key] == nil && setting.Default != "" && setting.Field.Control == "choice"
			if differs && s.columnsGive(key) && !s.repeatsFor(key) && !setting.Wording && !notTaken {
				titles[i] = append(titles[i], titlePart(setting, own))
			}
		}
		isRepeated := s.By != "" || len(s.Each) > 0
		if titles[i] == nil && (len(specs) > 1 || !isRepeated) {
			titles[i] = []string{cmp.Or(own.OutcomeLabel, own.Outcome)}
		}
	}
	return titles
}

func (s Study) columnsGive(key string) bool {
	return slices.ContainsFunc(s.Columns, func(c StudyColumn) bool {
		_, given := c.Spec[key]
		return given
	})
}

func (s Study) repeatsFor(key string) bool {
	return slices.ContainsFunc(s.Each, func(each Each) bool { return each.Key == key })
}

// titlePart names a spec by one of its settings.
func titlePart(setting Setting, s Spec) string {
	value := formula.JoinConditions(completeTexts(s)[setting.Key], " & ") // only where has several texts
	switch {
	case setting.Key == "where":
		return cmp.Or(value, "all rows")
	case setting.Key == "outcome":
		return cmp.Or(s.OutcomeLabel, value)
	case setting.Key == "method":
		return value
	case value == "" && setting.Field.Empty != "":
		return "chosen " + setting.Flag
	case value == "":
		return "no " + setting.Flag
	case setting.Field.Control == "switch":
		return setting.Flag
	}
	return setting.Flag + " " + value
}
