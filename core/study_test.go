package core_test

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
)

func TestANewStudyKeepsOnlyWhatDiffers(t *testing.T) {
	specs := []core.Spec{
		{Outcome: "a", OutcomeUnit: "weeks", Running: "x", Kink: new(0.0), Method: "honest", Curvature: new(0.0), Jump: true},
		{Outcome: "b", OutcomeUnit: "weeks", Running: "x", Kink: new(0.0), Where: []string{"age > 30"}},
	}
	study, err := core.NewStudy(specs...)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := study.Specs(); err != nil || !reflect.DeepEqual(got, specs) {
		t.Errorf("%+v, %v", got, err)
	}
	if own := study.Columns[1].Spec; len(own) != 2 || study.Spec.Running != "x" {
		t.Errorf("the second column keeps %v", own)
	}
}

func TestAColumnInheritsNothingInUnitsThatItReplaces(t *testing.T) {
	shared := specOf(`"method": "honest", "treatment": "b", "treatmentAtKink": 3, "curvature": 2, "thresholds": [1], "step": 10,
		"bandwidth": 1, "donut": 0.1, "plotRange": 2, "outcomeLabel": "a", "outcomeUnit": "b",
		"runningLabel": "c", "runningUnit": "d", "treatmentLabel": "e", "treatmentUnit": "f"`)
	for changes, want := range map[string]string{
		`{"outcome": "100*y"}`:                                "curvature outcomeLabel outcomeUnit thresholds",
		`{"outcome": "z", "curvature": 2, "thresholds": [1]}`: "outcomeLabel outcomeUnit",
		`{"running": "100*x"}`:                                "curvature plotRange runningLabel runningUnit",
		`{"treatment": "100*b"}`:                              "step treatmentAtKink treatmentLabel treatmentUnit",
		`{"treatment": null}`:                                 "treatment",
		`{"order": 2}`:                                        "curvature",
		`{"order": 1, "outcome": "y", "kernel": "uniform"}`:   "",
	} {
		study := core.Study{Spec: shared, Columns: make([]core.StudyColumn, 2)}
		must(0, json.Unmarshal([]byte(changes), &study.Columns[1].Spec))
		specs := must(study.Specs())
		kept := specs[1].Texts()
		lost := slices.DeleteFunc(slices.Sorted(maps.Keys(shared.Texts())), func(key string) bool { return kept[key] != nil })
		if got := strings.Join(lost, " "); got != want || !reflect.DeepEqual(specs[0], shared) {
			t.Errorf("%s loses %q, want %q", changes, got, want)
		}
	}
}

// The page saves a study in this form, with the outcomes only in its columns.
func TestAStudyWithoutAVariableStatesItsSettingsForEveryColumn(t *testing.T) {
	var study core.Study
	must(0, json.Unmarshal([]byte(`{"spec": {"thresholds": [4], "curvature": 1}, "columns": [
		{"spec": {"outcome": "a", "method": "honest", "order": 2}}, {"spec": {"outcome": "b", "method": "honest", "order": 2}}]}`), &study))
	for _, spec := range must(study.Specs()) {
		if spec.Thresholds == nil || spec.Curvature == nil {
			t.Errorf("%v", spec.Texts())
		}
	}
}

func TestANewStudyRestatesWhatAColumnWouldNotInherit(t *testing.T) {
	specs := []core.Spec{specOf(`"method": "honest", "curvature": 2`), specOf(`"method": "honest", "curvature": 2, "order": 2`)}
	if got := must(must(core.NewStudy(specs...)).Specs()); !reflect.DeepEqual(got, specs) {
		t.Errorf("%v", got[1].Texts())
	}
}
