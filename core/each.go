package core

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
)

// Each is one level of a study's grid: a setting, and the values for which every column is repeated.
type Each struct {
	// Key is that of a Spec's JSON.
	Key string `json:"key"`
	// Values replace the column's own. A nil value restores the default.
	Values []any `json:"values"`
}

// NewEach reads a list of values, such as "5,10,15". The key may be in kebab case.
// An empty place is the default, and a value that is itself a list stands in brackets: ",age,[age,tenure]".
func NewEach(key, list string) (Each, error) {
	key, values, err := spec.ReadValues(key, list)
	return Each{Key: key, Values: values}, err
}

// List spells the values as [NewEach] reads them.
func (e Each) List() string { return spec.SpellValues(e.Key, e.Values) }

// A variant is a spec with one value of each level, and the title of each value.
type variant struct {
	spec   Spec
	titles []string
}

// variants repeats a column's spec for each combination of values, the first level outermost.
func (s Study) variants(own Spec) ([]variant, error) {
	changes := []StudyColumn{{Spec: map[string]any{}}}
	for _, each := range s.Each {
		var longer []StudyColumn
		for _, change := range changes {
			for _, value := range each.Values {
				next := maps.Clone(change.Spec)
				next[each.Key] = value
				longer = append(longer, StudyColumn{Spec: next})
			}
		}
		changes = longer
	}
	specs, err := Study{Spec: own, Columns: changes}.Specs()
	if err != nil {
		return nil, err
	}
	variants := make([]variant, len(specs))
	for i, varied := range specs {
		variants[i].spec = varied
		for _, each := range s.Each {
			variants[i].titles = append(variants[i].titles, titlePart(settingOf(each.Key), varied))
		}
	}
	return variants, nil
}

func settingOf(key string) Setting {
	settings := Settings()
	return settings[slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key })]
}

// checkGrid refuses levels that would give a column twice, or too many.
func (s Study) checkGrid(specs []Spec) error {
	columns := len(specs)
	for i, each := range s.Each {
		if err := each.check(); err != nil {
			return err
		}
		if slices.ContainsFunc(s.Each[:i], func(earlier Each) bool { return earlier.Key == each.Key }) {
			return notice.Refuse(notice.RepeatedSetting, "This setting has two lists of values.", "Join them into one.", each.Key)
		}
		if each.merges(specs) {
			cause := "Two columns differ only in this setting, so its list of values would give each of them twice."
			return notice.Refuse(notice.RepeatedSetting, cause, "Remove one of them, and put its value in the list.", each.Key)
		}
		columns *= len(each.Values)
		if columns > maxColumns {
			return tooManyColumns(columns)
		}
	}
	return nil
}

func (e Each) check() error {
	if !slices.ContainsFunc(e.Values, func(value any) bool { return value != nil }) {
		return notice.Refuse(notice.MissingSetting, "The list of values is empty.", "Give some, such as 5, 10, 15.", e.Key)
	}
	var seen []string
	for _, value := range e.Values {
		var alone Spec
		data, err := json.Marshal(map[string]any{e.Key: value})
		if err == nil {
			err = alone.UnmarshalJSON(data)
		}
		if err != nil {
			return malformed(err)
		}
		text := strings.Join(alone.Texts()[e.Key], ", ")
		if slices.Contains(seen, text) {
			cause := fmt.Sprintf("The list has %s twice.", words.Quote(text))
			return notice.Refuse(notice.RepeatedSetting, cause, "Give each value once, and write thousands without a comma.", e.Key)
		}
		seen = append(seen, text)
	}
	return nil
}

// merges reports whether two columns differ in this level's setting alone, or with what names it.
func (e Each) merges(specs []Spec) bool {
	var values []string
	var rests []map[string][]string
	for _, own := range specs {
		rest := own.Texts()
		value := strings.Join(rest[e.Key], "\n")
		delete(rest, e.Key)
		for _, setting := range Settings() {
			if setting.Wording && slices.Contains(setting.UnitsOf, e.Key) {
				delete(rest, setting.Key)
			}
		}
		for k, other := range rests {
			if values[k] != value && maps.EqualFunc(rest, other, slices.Equal) {
				return true
			}
		}
		values = append(values, value)
		rests = append(rests, rest)
	}
	return false
}
