package core_test

import (
	"reflect"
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
