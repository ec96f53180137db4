package spec

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Read lays a JSON object over the spec. On an error, the spec stays as it was.
func (s *Spec) Read(data []byte) error {
	var values map[string]json.RawMessage
	if err := json.Unmarshal(data, &values); err != nil {
		cause := `A spec must be a JSON object, such as {"outcome": "weeks", "running": "wage", "kink": 4575}.`
		return notice.Refuse(notice.MalformedSpec, cause, "")
	}
	updated := *s
	for _, key := range slices.Sorted(maps.Keys(values)) {
		setting, err := find(key, false)
		if err == nil {
			err = updated.assign(setting, values[key])
		}
		if err != nil {
			return err
		}
	}
	*s = updated
	return nil
}

func (s *Spec) assign(setting Setting, value json.RawMessage) error {
	key := setting.Key
	field := setting.of(s)
	parsed := reflect.New(field.Type())
	if json.Unmarshal(value, parsed.Interface()) != nil || value[0] == '[' && hasNull(value) {
		cause := fmt.Sprintf("The value must be %s, not %s.", describe(field.Type()), words.Quote(strings.Trim(string(value), `"`)))
		return notice.Refuse(notice.WrongType, cause, "", key)
	}
	// Zero would be taken for the default, so it must be one that the setting allows.
	if parsed.Elem().IsZero() && string(value) != "null" {
		if err := setting.checkRange(parsed.Elem()); err != nil {
			return err
		}
	}
	if key == "effects" && parsed.Elem().Len() == 0 && string(value) != "null" {
		return notice.Refuse(notice.MissingSetting, "The list is empty.", "Name at least one, or leave it out for the defaults.", "effects")
	}
	field.Set(parsed.Elem())
	return nil
}

// hasNull finds the null in a list that would otherwise be read as zero.
func hasNull(list json.RawMessage) bool {
	var items []any
	return json.Unmarshal(list, &items) != nil || slices.Contains(items, nil)
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return describe(t.Elem())
	case reflect.Slice:
		return "a list, each item " + describe(t.Elem())
	case reflect.String:
		return "text"
	case reflect.Bool:
		return "true or false"
	case reflect.Float64:
		return "a plain number, such as 0.25"
	default:
		return "a whole number"
	}
}

// Set sets a key from text.
func (s *Spec) Set(key string, texts ...string) error {
	setting, err := find(key, true)
	if err != nil {
		return err
	}
	isList := setting.isList()
	var items [][]byte
	for _, text := range texts {
		more, err := setting.items(text)
		if err != nil {
			return notice.About(err, setting.Key)
		}
		items = append(items, more...)
	}
	switch {
	case len(items) == 0:
		setting.of(s).SetZero()
		return nil
	case isList:
		return s.assign(setting, slices.Concat([]byte("["), bytes.Join(items, []byte(",")), []byte("]")))
	case len(items) > 1:
		return notice.Refuse(notice.RepeatedSetting, "This setting is given more than once.", "Keep one.", setting.Key)
	}
	return s.assign(setting, items[0])
}

// items returns the JSON values in one text.
func (s Setting) items(text string) (items [][]byte, err error) {
	want := s.Type
	if s.isList() || want.Kind() == reflect.Pointer {
		want = want.Elem()
	}
	parts := []string{text}
	var array []json.RawMessage
	switch {
	case strings.TrimSpace(text) == "":
		return nil, nil
	case s.isList() && json.Unmarshal([]byte(text), &array) == nil && array != nil:
		for _, element := range array {
			items = append(items, element)
		}
		return items, nil
	case s.isList() && !s.inLines():
		parts = splitList(text)
	}
	for _, part := range parts {
		item, err := literal(want, strings.TrimSpace(part))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

// literal writes text as a JSON number or truth value if that is wanted and it is one, and otherwise as a string.
func literal(want reflect.Type, text string) ([]byte, error) {
	if v, err := strconv.ParseBool(text); err == nil && want.Kind() == reflect.Bool {
		return strconv.AppendBool(nil, v), nil
	}
	if want.Kind() == reflect.String {
		return json.Marshal(text)
	}
	v, err := words.ReadNumber(text)
	ambiguous, isAmbiguous := errors.AsType[*words.AmbiguousError](err)
	switch {
	case err == nil:
		return []byte(words.Exact(v)), nil
	case !isAmbiguous:
		return json.Marshal(text)
	case want.Kind() != reflect.Float64 && ambiguous.Text == text: // a count has no decimals
		return []byte(words.Exact(ambiguous.Thousands)), nil
	}
	return nil, err
}

// Texts returns the keys that are set, as texts that Set reads back.
func (s Spec) Texts() map[string][]string {
	texts := map[string][]string{}
	for _, setting := range declared() {
		field := setting.of(&s)
		if isUnset(field) {
			continue
		}
		var items []string
		switch value := reflect.Indirect(field).Interface().(type) {
		case []float64:
			for _, v := range value {
				items = append(items, words.Exact(v))
			}
		case []string:
			if setting.inLines() {
				texts[setting.Key] = slices.Clone(value)
				continue
			}
			items = value
			hasMarks := strings.ContainsAny(strings.Join(value, ""), ",[")
			if hasMarks || len(splitList(strings.Join(value, ","))) != len(value) {
				array, _ := json.Marshal(value) // strings always encode
				items = []string{string(array)}
			}
		case float64:
			items = []string{words.Exact(value)}
		default:
			items = []string{fmt.Sprint(value)}
		}
		texts[setting.Key] = []string{strings.Join(items, ",")}
	}
	return texts
}
