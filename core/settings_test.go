package core_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"rkdlab/core"
)

func TestSettingsFollowTheSpecsFields(t *testing.T) {
	fields, settings := reflect.TypeFor[core.Spec](), core.Settings()
	if fields.NumField() != len(settings) {
		t.Fatalf("%d fields, %d settings", fields.NumField(), len(settings))
	}
	base := specOf(`"draws": null`)
	defaults := must(base.Complete()).Texts()
	for i, s := range settings {
		if key, _, _ := strings.Cut(fields.Field(i).Tag.Get("json"), ","); key != s.Key || strings.ReplaceAll(s.Flag, "-", "") != strings.ToLower(key) {
			t.Errorf("field %s has the setting %+v", key, s)
		}
		if s.Default != "" && s.Key != "donut" && s.Key != "jump" && defaults[s.Key][0] != s.Default {
			t.Errorf("%s is documented as %s, but is %v", s.Key, s.Default, defaults[s.Key])
		}
	}
}

func TestTextsReadBack(t *testing.T) {
	want := specOf(`"kink": -1e-30, "seed": 0, "quantiles": [0.1, 0.30000000000000004], "outcome": "1e3",
		"covariates": ["pay, net", "[x]"], "where": ["town == a, b", "n > 1"]`)
	var got core.Spec
	for key, texts := range want.Texts() {
		must(0, got.Set(key, texts...))
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got.Texts(), want.Texts())
	}
}

func TestBadSpecsAreRefusedWhole(t *testing.T) {
	for text, want := range map[string]string{
		`{"kink": 1, "slope_left": 1}`: `did you mean "slopeLeft"`,
		`{"kink": "4,575"}`:            "kink must be a plain number",
		`{"order": 1.5}`:               "a whole number",
		`{"order": 0}`:                 "1, 2 or 3",
		`{"bandwidth": 0}`:             "leave it out",
		`{"effects": []}`:              "at least one",
		`{"effects": "mean"}`:          "a list",
		`{"thresholds": [1, null]}`:    "a list",
		`[1]`:                          "JSON object",
	} {
		spec := specOf(``)
		if err := json.Unmarshal([]byte(text), &spec); err == nil || !strings.Contains(err.Error(), want) || !reflect.DeepEqual(spec, specOf(``)) {
			t.Errorf("%s: error %v, spec %v", text, err, spec.Texts())
		}
	}
	for _, text := range []string{"4,575", "NaN", "$5", "null"} {
		if err := new(core.Spec).Set("kink", text); err == nil {
			t.Errorf("the kink %s was accepted", text)
		}
	}
}
