package spec

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// MaxGrid is the most points that an effect has.
const MaxGrid = 200

// Fuzzy reports whether the slope change is to be estimated from the treatment.
func (s Spec) Fuzzy() bool { return s.Treatment != "" && s.SlopeLeft == nil && s.SlopeRight == nil }

// Fill gives each unset key its default, and sorts the grids. The defaults passed in override the declared ones.
func (s *Spec) Fill(defaults map[string]string) {
	for _, setting := range declared() {
		text, ok := defaults[setting.Key]
		if !ok {
			text = setting.Default
		}
		if isUnset(setting.of(s)) && setting.appliesTo(*s) {
			if err := s.Set(setting.Key, text); err != nil {
				panic("spec: a declared default is valid")
			}
		}
		if grid, ok := setting.of(s).Addr().Interface().(*[]float64); ok {
			*grid = slices.Compact(slices.Sorted(slices.Values(*grid)))
		}
	}
}

// Check refuses a filled spec that lacks a setting or has one out of range.
func (s Spec) Check() error {
	for _, setting := range declared() {
		field := setting.of(&s)
		switch {
		case !isUnset(field) && !setting.appliesTo(s):
			cause := fmt.Sprintf("This is a setting of the %s method.", setting.Method)
			return notice.Refuse(notice.NotForMethod, cause, "Choose that method, or leave it out.", setting.Key)
		case !isUnset(field):
			if err := setting.checkRange(field); err != nil {
				return err
			}
		case setting.Field.Required:
			return notice.Refuse(notice.MissingSetting, "A value is required.", setting.tag.Get("required"), setting.Key)
		}
	}
	if float64(s.Draws+1)*(1-s.Level) < 1-1e-9 {
		return notice.Refuse(notice.OutOfRange, "There must be at least 1/(1 − level) draws.", "2500 suits most work.", "draws")
	}
	return s.checkSlopes()
}

func (s Spec) checkSlopes() error {
	switch {
	case s.Fuzzy():
		return nil
	case s.SlopeLeft == nil || s.SlopeRight == nil:
		cause := "A slope of the policy is missing."
		remedy := "Give both of the policy's slopes, or neither and a treatment column from which to estimate them."
		return notice.Refuse(notice.MissingSetting, cause, remedy, "slopeLeft", "slopeRight")
	case !finite.contains(*s.SlopeRight - *s.SlopeLeft):
		return notice.Refuse(notice.OutOfRange, "The slopes must be finite numbers.", "", "slopeLeft", "slopeRight")
	case *s.SlopeLeft == *s.SlopeRight:
		cause := fmt.Sprintf("The slopes are both %s, so the policy has no kink.", words.Exact(*s.SlopeLeft))
		return notice.Refuse(notice.NoKink, cause, "Give its slope on each side.", "slopeLeft", "slopeRight")
	}
	return nil
}

// CheckChoice refuses a value that is not among the choices.
func CheckChoice(key, value string, choices []string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	cause := fmt.Sprintf("%s is unknown.", words.Quote(value))
	remedy := strings.TrimSpace(words.Suggest(value, choices) + " The choices are " + words.List(choices, "and") + ".")
	return notice.Refuse(notice.UnknownChoice, cause, remedy, key)
}

// An interval is written as in mathematics, such as (0,1].
type interval string

const finite interval = "(-inf,inf)"

func (i interval) contains(v float64) bool {
	first, last, _ := strings.Cut(string(i[1:len(i)-1]), ",")
	low, _ := strconv.ParseFloat(first, 64) // a test tries every declared range
	high, _ := strconv.ParseFloat(last, 64)
	above := v > low || v == low && i[0] == '['
	below := v < high || v == high && i[len(i)-1] == ']'
	return above && below
}

// checkRange refuses a number, or a list of them, that is out of range.
func (s Setting) checkRange(field reflect.Value) error {
	var numbers []float64
	switch value := reflect.Indirect(field); {
	case value.CanFloat():
		numbers = []float64{value.Float()}
	case value.CanInt():
		numbers = []float64{float64(value.Int())}
	case s.isList():
		numbers, _ = value.Interface().([]float64)
	}
	if len(numbers) > MaxGrid {
		cause := fmt.Sprintf("The list takes at most %d points.", MaxGrid)
		return notice.Refuse(notice.OutOfRange, cause, "", s.Key)
	}
	allowed := interval(s.tag.Get("range"))
	must := s.tag.Get("must")
	if allowed == "" {
		allowed = finite
		must = "be finite"
	}
	if slices.ContainsFunc(numbers, func(v float64) bool { return !allowed.contains(v) }) {
		subject := "The value"
		if s.isList() {
			subject = "Each value"
		}
		return notice.Refuse(notice.OutOfRange, subject+" must "+must+".", s.tag.Get("remedy"), s.Key)
	}
	return nil
}
