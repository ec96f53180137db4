package core_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"rkdlab/core"
)

func TestDefaultsAreThoseDocumented(t *testing.T) {
	defaults := must(specOf(`"draws": null`).Complete())
	for _, s := range core.Settings() {
		documented := defaults
		if must(0, documented.Set(s.Key, s.Default)); s.Default != "" && s.Method == "" && !reflect.DeepEqual(documented, defaults) {
			t.Errorf("%s is documented as %s, but is %v", s.Key, s.Default, defaults.Texts()[s.Key])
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
		`{"kink": 1, "slope_left": 1}`: "unknown-setting",
		`{"kink": "4,575"}`:            "wrong-type kink",
		`{"order": 1.5}`:               "wrong-type order",
		`{"order": 0}`:                 "out-of-range order",
		`{"bandwidth": 0}`:             "out-of-range bandwidth",
		`{"effects": []}`:              "missing-setting effects",
		`{"effects": "mean"}`:          "wrong-type effects",
		`{"thresholds": [1, null]}`:    "wrong-type thresholds",
		`[1]`:                          "malformed-spec",
	} {
		spec := specOf(``)
		if err := json.Unmarshal([]byte(text), &spec); refusal(err) != want || !reflect.DeepEqual(spec, specOf(``)) {
			t.Errorf("%s: error %v, spec %v", text, err, spec.Texts())
		}
	}
	for _, text := range []string{"4,575", "NaN", "$5", "null"} {
		if err := new(core.Spec).Set("kink", text); err == nil {
			t.Errorf("the kink %s was accepted", text)
		}
	}
}
