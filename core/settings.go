package core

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

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/words"
)

// Setting documents one key of a Spec.
type Setting struct {
	Key string `json:"key"`
	// Flag is the key in kebab case, as flags, links and attributes spell it.
	Flag    string   `json:"flag"`
	Help    string   `json:"help"`
	Default string   `json:"default,omitempty"`
	Choices []string `json:"choices,omitempty"`
}

// Settings lists the keys of a Spec, in the order of its fields.
func Settings() []Setting {
	return []Setting{
		{"outcome", "outcome", "The column that the policy may affect.", "", nil},
		{"running", "running", "The column that sets the policy, such as past earnings.", "", nil},
		{"kink", "kink", "The value of the running variable at which the policy bends.", "", nil},
		{"slopeLeft", "slope-left", "The policy's change per unit of the running variable, below the kink.", "", nil},
		{"slopeRight", "slope-right", "The policy's change per unit of the running variable, above the kink.", "", nil},
		{"treatment", "treatment", "The policy's own column. With slopes it checks them; without, the design is fuzzy.", "", nil},
		{"treatmentAtKink", "treatment-at-kink", "The policy's level at the kink, for an elasticity. A treatment column also gives it.", "", nil},
		{"effects", "effects", "The features of the outcome on which to estimate the effect.", strings.Join(defaultEffects, ","), slices.Clone(builtInEffects)},
		{"method", "method", "Both use the same fits: paper has the published bandwidths and bands, and robust undersmooths and uses the sample's own variances. " +
			"On the paper's design, the 95% interval for the mean covers 81% of the time with paper and 97% with robust.", robustMethod, slices.Clone(methods)},
		{"order", "order", "The degree of the polynomial on each side. Order 1 can mistake a curve for a kink.", strconv.Itoa(defaultOrder), []string{"1", "2", "3"}},
		{"kernel", "kernel", "How the weight of a row falls with its distance from the kink.", local.KernelNames[0], slices.Clone(local.KernelNames)},
		{"bandwidth", "bandwidth", "How far from the kink rows are used, in the running variable's units. Chosen from the data if left out.", "", nil},
		{"quantiles", "quantiles", "The points of the quantile and Lorenz effects, between 0 and 1.", "0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9", nil},
		{"thresholds", "thresholds", "The outcome values of the distribution effect. The quantiles at the kink if left out.", "", nil},
		{"level", "level", "The confidence level of intervals and bands.", words.Exact(defaultLevel), nil},
		{"draws", "draws", "The number of bootstrap draws behind bands and p-values.", strconv.Itoa(defaultDraws), nil},
		{"seed", "seed", "The same seed gives the same draws.", "1", nil},
		{"covariates", "covariates", "Columns that adjust the mean and distribution effects. Text becomes indicators.", "", nil},
		{"cluster", "cluster", "Rows that share a value of this column may be correlated.", "", nil},
		{"weights", "weights", "A column of sampling weights.", "", nil},
		{"where", "where", "Conditions that every row used must meet, such as age >= 30 or state == LA.", "", nil},
		{"donut", "donut", "Leave out rows nearer to the kink than this.", "0", nil},
		{"jump", "jump", "Let the outcome and the policy jump at the kink, as well as bend.", "false", nil},
	}
}

// field returns the spec's field for a key. With byFlag, the key may be in kebab case.
func (s *Spec) field(key string, byFlag bool) (Setting, reflect.Value, error) {
	var keys []string
	for i, setting := range Settings() {
		if key == setting.Key || byFlag && key == setting.Flag {
			return setting, reflect.ValueOf(s).Elem().Field(i), nil
		}
		keys = append(keys, setting.Key)
	}
	return Setting{}, reflect.Value{}, fmt.Errorf("the setting %s is unknown: did you mean %q?", words.Quote(key), words.Nearest(key, keys))
}

// UnmarshalJSON reads a spec strictly: an unknown key is an error that suggests
// the nearest known one. Keys that are absent keep their values.
func (s *Spec) UnmarshalJSON(data []byte) error {
	var values map[string]json.RawMessage
	if err := json.Unmarshal(data, &values); err != nil {
		return errors.New(`a spec must be a JSON object, such as {"outcome": "weeks", "running": "wage", "kink": 4575}`)
	}
	updated := *s
	for _, key := range slices.Sorted(maps.Keys(values)) {
		setting, field, err := updated.field(key, false)
		if err == nil {
			err = assign(setting.Key, field, values[key])
		}
		if err != nil {
			return err
		}
	}
	*s = updated
	return nil
}

func assign(key string, field reflect.Value, value json.RawMessage) error {
	parsed := reflect.New(field.Type())
	if json.Unmarshal(value, parsed.Interface()) != nil || value[0] == '[' && hasNull(value) {
		return fmt.Errorf("%s must be %s, not %s", key, describe(field.Type()), words.Quote(strings.Trim(string(value), `"`)))
	}
	if message, ok := ranges[key]; ok && parsed.Elem().IsZero() && string(value) != "null" {
		return errors.New(message)
	}
	if key == "effects" && parsed.Elem().Len() == 0 && string(value) != "null" {
		return errors.New("effects is empty: name at least one, or leave it out for the defaults")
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

// Set sets a key from text, as flags, links and forms give it. The key may be in
// kebab case. A list is one or more texts, each comma-separated or a JSON array;
// conditions of where are not split at commas. Empty text restores the default.
func (s *Spec) Set(key string, texts ...string) error {
	setting, field, err := s.field(key, true)
	if err != nil {
		return err
	}
	isList, item := field.Kind() == reflect.Slice, field.Type()
	if isList || item.Kind() == reflect.Pointer {
		item = item.Elem()
	}
	var items [][]byte
	for _, text := range texts {
		var array []json.RawMessage
		switch {
		case strings.TrimSpace(text) == "":
		case isList && json.Unmarshal([]byte(text), &array) == nil && array != nil:
			for _, element := range array {
				items = append(items, element)
			}
		case isList && setting.Key != "where":
			for part := range strings.SplitSeq(text, ",") {
				items = append(items, literal(item, part))
			}
		default:
			items = append(items, literal(item, text))
		}
	}
	switch {
	case len(items) == 0:
		field.SetZero()
		return nil
	case isList:
		return assign(setting.Key, field, slices.Concat([]byte("["), bytes.Join(items, []byte(",")), []byte("]")))
	case len(items) > 1:
		return fmt.Errorf("%s is given more than once: keep one", setting.Key)
	}
	return assign(setting.Key, field, items[0])
}

// literal writes text as a JSON number or truth value if that is wanted and it is one, and otherwise as a string.
func literal(want reflect.Type, text string) []byte {
	text = strings.TrimSpace(text)
	if v, err := strconv.ParseBool(text); err == nil && want.Kind() == reflect.Bool {
		return strconv.AppendBool(nil, v)
	}
	if v, err := strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64); err == nil && isFinite(v) && want.Kind() != reflect.String {
		return []byte(words.Exact(v))
	}
	quoted, _ := json.Marshal(text) // a string always encodes
	return quoted
}

// Texts returns the keys that are set, by Setting.Key, as texts that Set reads back.
// A list is one text, except that each condition of where is its own.
func (s Spec) Texts() map[string][]string {
	texts := map[string][]string{}
	for i, setting := range Settings() {
		field := reflect.ValueOf(s).Field(i)
		if field.IsZero() || field.Kind() == reflect.Slice && field.Len() == 0 {
			continue
		}
		var items []string
		switch value := reflect.Indirect(field).Interface().(type) {
		case []float64:
			for _, v := range value {
				items = append(items, words.Exact(v))
			}
		case []string:
			if setting.Key == "where" {
				texts[setting.Key] = slices.Clone(value)
				continue
			}
			if items = value; strings.ContainsAny(strings.Join(value, ""), ",[") {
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
