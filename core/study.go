package core

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Study is several specs on one table, each a column of a [Comparison].
type Study struct {
	// Spec holds what the columns share. It need not be complete on its own.
	Spec Spec `json:"spec"`
	// Columns default to one, which is Spec itself.
	Columns []StudyColumn `json:"columns,omitempty"`
	// By repeats every column for each value of a column or formula, in sorted order.
	By string `json:"by,omitempty"`
}

// StudyColumn is one spec of a study.
type StudyColumn struct {
	// Title defaults to the settings in which the columns differ.
	Title string `json:"title,omitempty"`
	// Spec holds only what differs from the study's, by the keys of a Spec's JSON. A nil value restores the default.
	Spec map[string]any `json:"spec,omitempty"`
}

// NewStudy returns the study with a column for each spec, which keeps only what they do not all share.
func NewStudy(specs ...Spec) (Study, error) {
	var study Study
	if len(specs) == 0 {
		return study, errors.New("a study needs at least one column")
	}
	study.Spec, study.Columns = specs[0], make([]StudyColumn, len(specs))
	for i, own := range specs {
		data, err := json.Marshal(own)
		if err == nil {
			err = json.Unmarshal(data, &study.Columns[i].Spec)
		}
		if err != nil {
			return Study{}, fmt.Errorf("column %d: %w", i+1, err)
		}
	}
	for _, setting := range Settings() {
		first := study.Columns[0].Spec[setting.Key]
		if slices.ContainsFunc(study.Columns, func(c StudyColumn) bool { return !reflect.DeepEqual(c.Spec[setting.Key], first) }) {
			_ = study.Spec.Set(setting.Key) // clearing a known key cannot fail
			continue
		}
		for _, c := range study.Columns {
			delete(c.Spec, setting.Key)
		}
	}
	return study, nil
}

// UnmarshalJSON reads a study strictly. A plain spec is a study of one column.
func (s *Study) UnmarshalJSON(data []byte) error {
	var keys map[string]json.RawMessage
	if json.Unmarshal(data, &keys) != nil {
		return errors.New(`a study must be a JSON object, such as {"spec": {…}, "columns": [{"spec": {"outcome": "weeks"}}], "by": "male"}`)
	}
	var read struct {
		Spec    Spec
		Columns []StudyColumn
		By      string
	}
	if keys["spec"] == nil && keys["columns"] == nil && keys["by"] == nil {
		data = slices.Concat([]byte(`{"spec":`), data, []byte("}"))
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&read); err != nil {
		if strings.HasPrefix(err.Error(), "json:") {
			return fmt.Errorf("a study has a spec, a list of columns, each with a title and a spec, and by, which is text (%w)", err)
		}
		return err
	}
	if _, err := Study(read).Specs(); err != nil {
		return err
	}
	*s = Study(read)
	return nil
}

// Specs returns each column's own spec, before any split and without defaults.
// A setting of one method is not passed on to a column of another.
func (s Study) Specs() (specs []Spec, _ error) {
	if len(s.Columns) == 0 {
		return []Spec{s.Spec}, nil
	}
	for i, c := range s.Columns {
		own := s.Spec
		changes, err := json.Marshal(c.Spec)
		if err == nil {
			err = own.UnmarshalJSON(changes)
		}
		if err != nil {
			return nil, fmt.Errorf("column %d: %w", i+1, err)
		}
		for _, setting := range Settings() {
			_, given := c.Spec[setting.Key]
			if !given && setting.Method != "" && setting.Method == s.Spec.Method && own.Method != s.Spec.Method {
				_ = own.Set(setting.Key) // clearing a known key cannot fail
			}
		}
		specs = append(specs, withOwnNames(own, s.Spec, c.Spec))
	}
	return specs, nil
}

// withOwnNames keeps the study's name and unit of a variable from a column that replaces that variable.
func withOwnNames(own, shared Spec, changes map[string]any) Spec {
	for role, replaced := range map[string]bool{
		"outcome":   shared.Outcome != "" && own.Outcome != shared.Outcome,
		"running":   shared.Running != "" && own.Running != shared.Running,
		"treatment": shared.Treatment != "" && own.Treatment != shared.Treatment,
	} {
		for _, key := range []string{role + "Label", role + "Unit"} {
			if _, given := changes[key]; replaced && !given {
				_ = own.Set(key) // clearing a known key cannot fail
			}
		}
	}
	return own
}

// titles returns the columns' titles. A lone column that is split needs none.
func (s Study) titles(specs []Spec) []string {
	texts := make([]map[string][]string, len(specs))
	for i, own := range specs {
		complete, _ := own.Complete() // the defaults are filled in even if it is refused
		texts[i] = complete.Texts()
	}
	titles := make([]string, len(specs))
	for i := range specs {
		var parts []string
		for _, setting := range Settings() {
			key, value := setting.Key, strings.Join(texts[i][setting.Key], " & ")
			changed := slices.ContainsFunc(s.Columns, func(c StudyColumn) bool { _, given := c.Spec[key]; return given })
			differs := slices.ContainsFunc(texts, func(other map[string][]string) bool { return !slices.Equal(other[key], texts[i][key]) })
			if changed && differs && !setting.Wording {
				parts = append(parts, titlePart(setting, value, specs[i]))
			}
		}
		if titles[i] = strings.Join(parts, ", "); len(s.Columns) > 0 {
			titles[i] = cmp.Or(s.Columns[i].Title, titles[i])
		}
		if len(specs) > 1 || s.By == "" {
			titles[i] = cmp.Or(titles[i], specs[i].OutcomeLabel, specs[i].Outcome)
		}
	}
	return titles
}

func titlePart(setting Setting, value string, s Spec) string {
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
