package core

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

// Study is several specs on one table, each a column of a [Comparison].
type Study struct {
	// Spec holds what the columns share. It need not be complete on its own.
	Spec Spec `json:"spec"`
	// Columns default to one, which is Spec itself.
	Columns []StudyColumn `json:"columns,omitempty"`
	// By repeats every column for each value of a column or formula, in sorted order.
	By string `json:"by,omitempty"`
	// Each repeats every column for each value of some settings. The first is outermost, and the groups of By are innermost.
	Each []Each `json:"each,omitempty"`
	// Table shapes the study's table.
	Table TableStyle `json:"table,omitzero"`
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
		return study, notice.Refuse(notice.MalformedStudy, "A study needs at least one column.", "")
	}
	study.Spec = specs[0]
	study.Columns = make([]StudyColumn, len(specs))
	whole := make([]map[string]any, len(specs))
	for i, own := range specs {
		data, err := json.Marshal(own)
		if err == nil {
			err = json.Unmarshal(data, &whole[i])
		}
		if err != nil {
			return Study{}, notice.InColumn(malformed(err), i+1)
		}
		study.Columns[i].Spec = maps.Clone(whole[i])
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
	inherited, err := study.Specs()
	for i, own := range inherited {
		texts := own.Texts()
		for key := range specs[i].Texts() {
			if texts[key] == nil { // it is shared, but this column would not inherit it
				study.Columns[i].Spec[key] = whole[i][key]
			}
		}
	}
	return study, err
}

// UnmarshalJSON reads a study strictly. A plain spec is a study of one column.
func (s *Study) UnmarshalJSON(data []byte) error {
	var keys map[string]json.RawMessage
	if json.Unmarshal(data, &keys) != nil {
		cause := `A study must be a JSON object, such as {"spec": {…}, "columns": [{"spec": {"outcome": "weeks"}}], "by": "male"}.`
		return notice.Refuse(notice.MalformedStudy, cause, "")
	}
	var read struct {
		Spec    Spec
		Columns []StudyColumn
		By      string
		Each    []Each
		Table   TableStyle
	}
	isGiven := func(key string) bool { return keys[key] != nil }
	if !slices.ContainsFunc([]string{"spec", "columns", "by", "each", "table"}, isGiven) {
		data = slices.Concat([]byte(`{"spec":`), data, []byte("}"))
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&read); err != nil {
		return malformed(err)
	}
	if _, err := Study(read).checkedSpecs(); err != nil {
		return err
	}
	*s = Study(read)
	return nil
}

// checkedSpecs is Specs, once the grid and the style are seen to be sound.
func (s Study) checkedSpecs() ([]Spec, error) {
	specs, err := s.Specs()
	if err != nil {
		return nil, err
	}
	return specs, cmp.Or(s.checkGrid(specs), s.Table.Check())
}

// malformed makes a refusal of encoding/json's error. A spec's own refusal passes.
func malformed(err error) error {
	if refusal, ok := errors.AsType[*message.Refusal](err); ok {
		return refusal
	}
	cause := fmt.Sprintf("This is not a valid study (%v).", err)
	remedy := "A study has a spec; columns, each with a title and a spec; by, which is text; each, a list of keys with values; and table."
	return notice.Refuse(notice.MalformedStudy, cause, remedy)
}

// Specs returns each column's own spec, before any split or grid, and without defaults.
// A setting of one method is not passed on to a column of another,
// nor one with a variable's units to a column that replaces it: see [Setting].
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
			return nil, notice.InColumn(malformed(err), i+1)
		}
		specs = append(specs, own)
		replaced := replacedKeys(s.Spec, specs[0], own)
		for _, setting := range Settings() {
			_, given := c.Spec[setting.Key]
			otherMethod := setting.Method != "" && setting.Method == s.Spec.Method && own.Method != s.Spec.Method
			otherUnits := !setting.Kept && slices.ContainsFunc(setting.UnitsOf, func(key string) bool { return replaced[key] })
			if !given && (otherMethod || otherUnits) {
				_ = specs[i].Set(setting.Key) // clearing a known key cannot fail
			}
		}
	}
	return specs, nil
}

// replacedKeys marks the keys to which the study gives one value, and a column another. So a study
// that names no outcome states its thresholds for every column. Without an order, it has its first column's.
func replacedKeys(shared, first, own Spec) map[string]bool {
	shared.Method = own.Method // for the same defaults
	shared.Order = cmp.Or(shared.Order, first.Order)
	before := completeTexts(shared)
	after := completeTexts(own)
	replaced := map[string]bool{}
	for key, value := range before {
		replaced[key] = after[key] != nil && !slices.Equal(after[key], value)
	}
	return replaced
}

func completeTexts(s Spec) map[string][]string {
	complete, _ := s.Complete() // the defaults are filled in even if it is refused
	return complete.Texts()
}
