// Package spec reads, writes and checks the settings that core.Spec declares.
//
// A setting is one field of core.Spec. Its comment is its help, and its tags are:
//
//	json      the key
//	form      its group and label in the page, as Group/Label
//	control   column, columns or lines, where its type does not imply one
//	default   as text; or empty, for words that stand in an empty field
//	choices   comma-separated
//	required  what to give
//	wording   true if it changes only words, and no number in a Result
//	method    the one method that takes it
//	unitsOf   the keys, comma-separated, whose units it has or which it names: a column that replaces one does not inherit it
//	kept      true if such a column inherits it even so, because it states the design or selects the rows
//	range     of a number or each of a list, as (0,1) or [0,inf); must says it in words
//	remedy    what to do about a value outside the range
package spec

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Setting is one key.
type Setting struct {
	Key, Flag, Help, Default string
	Choices                  []string
	Field                    Field
	// Method is the one that takes the setting, if not all do.
	Method string
	// Wording, UnitsOf and Kept hold the tags of those names.
	Wording bool
	UnitsOf []string
	Kept    bool

	// Type is the type of the field in Spec.
	Type reflect.Type

	name string
	tag  reflect.StructTag
}

// Field is how a form shows a setting.
type Field struct {
	Group, Label, Control, Empty string
	Required                     bool
}

// Settings lists the keys. The caller may change the list.
func Settings() []Setting { return slices.Clone(declared()) }

var declared = sync.OnceValue(func() (settings []Setting) {
	for field := range reflect.TypeFor[Spec]().Fields() {
		tag := field.Tag
		key, _, _ := strings.Cut(tag.Get("json"), ",")
		group, label, _ := strings.Cut(tag.Get("form"), "/")
		control := cmp.Or(tag.Get("control"), "text")
		if field.Type.Kind() == reflect.Bool {
			control = "switch"
		}
		s := Setting{
			Key: key, Flag: kebab(key), Help: tag.Get("help"), Default: tag.Get("default"), Method: tag.Get("method"),
			Wording: tag.Get("wording") == "true", Type: field.Type, name: field.Name, tag: tag,
		}
		s.Field = Field{Group: group, Label: label, Control: control, Empty: tag.Get("empty"), Required: tag.Get("required") != ""}
		s.UnitsOf = strings.FieldsFunc(tag.Get("unitsOf"), func(r rune) bool { return r == ',' })
		s.Kept = tag.Get("kept") == "true"
		if choices := tag.Get("choices"); choices != "" {
			s.Offer(strings.Split(choices, ","))
		}
		settings = append(settings, s)
	}
	return settings
})

// Offer sets the choices.
func (s *Setting) Offer(choices []string) {
	s.Choices = slices.Clone(choices)
	s.Field.Control = "choice"
	if s.isList() {
		s.Field.Control = "choices"
	}
}

func (s Setting) isList() bool { return s.Type.Kind() == reflect.Slice }

func (s Setting) appliesTo(spec Spec) bool { return s.Method == "" || s.Method == spec.Method }

// inLines reports whether the setting's items are never split at commas.
func (s Setting) inLines() bool { return s.Field.Control == "lines" }

// of returns the setting's field in a spec.
func (s Setting) of(spec *Spec) reflect.Value {
	return reflect.ValueOf(spec).Elem().FieldByName(s.name)
}

func isUnset(field reflect.Value) bool {
	return field.IsZero() || field.Kind() == reflect.Slice && field.Len() == 0
}

func kebab(key string) string {
	var flag strings.Builder
	for _, r := range key {
		if unicode.IsUpper(r) {
			flag.WriteByte('-')
		}
		flag.WriteRune(unicode.ToLower(r))
	}
	return flag.String()
}

// find returns the setting with a key. With byFlag, the key may be in kebab case.
func find(key string, byFlag bool) (Setting, error) {
	var keys []string
	for _, s := range declared() {
		if key == s.Key || byFlag && key == s.Flag {
			return s, nil
		}
		keys = append(keys, s.Key)
	}
	cause := fmt.Sprintf("The setting %s is unknown.", words.Quote(key))
	remedy := cmp.Or(words.Suggest(key, keys), "The manual's reference lists the settings.")
	return Setting{}, notice.Refuse(notice.UnknownSetting, cause, remedy)
}
