package spec

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
)

// ReadValues reads a comma-separated list of alternative values of one setting, and returns its key and their JSON values.
// An empty place is nil. A list stands in brackets, and text with a comma in quotes.
func ReadValues(name, list string) (key string, values []any, _ error) {
	setting, err := find(name, true)
	if err != nil {
		return "", nil, err
	}
	if strings.TrimSpace(list) == "" {
		return setting.Key, nil, nil
	}
	for _, item := range splitList(list) {
		value, err := setting.readValue(strings.TrimSpace(item))
		if err != nil {
			return "", nil, notice.About(err, setting.Key)
		}
		values = append(values, value)
	}
	return setting.Key, values, nil
}

func (s Setting) readValue(item string) (value any, _ error) {
	texts := []string{item}
	inBrackets := strings.HasPrefix(item, "[") && strings.HasSuffix(item, "]")
	var quoted string
	switch {
	case s.isList() && inBrackets && !json.Valid([]byte(item)):
		texts = splitList(item[1 : len(item)-1])
	case s.Type.Kind() == reflect.String && strings.HasPrefix(item, `"`) && json.Unmarshal([]byte(item), &quoted) == nil:
		texts = []string{quoted}
	}
	var alone Spec
	if err := alone.Set(s.Key, texts...); err != nil {
		return nil, err
	}
	if item == "" {
		return nil, nil
	}
	data, err := json.Marshal(s.of(&alone).Interface())
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	return value, err
}

// SpellValues is the inverse of [ReadValues]. A value is spelled as a flag would have it if that reads back, and otherwise as JSON.
func SpellValues(key string, values []any) string {
	items := make([]string, len(values))
	for i, value := range values {
		items[i] = spellValue(key, value)
	}
	return strings.Join(items, ",")
}

func spellValue(key string, value any) string {
	if value == nil {
		return ""
	}
	data, _ := json.Marshal(value) // it came from JSON
	var alone Spec
	setting, err := find(key, false)
	if err != nil || alone.assign(setting, data) != nil {
		return string(data)
	}
	plain := strings.Join(alone.Texts()[key], ",")
	for _, text := range []string{plain, "[" + plain + "]"} {
		_, back, _ := ReadValues(key, text)
		spelled, _ := json.Marshal(back)
		if slices.Equal(spelled, slices.Concat([]byte("["), data, []byte("]"))) && !strings.ContainsAny(text, "\"'`") {
			return text
		}
	}
	return string(data)
}
