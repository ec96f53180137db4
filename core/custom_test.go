package core_test

import (
	"math"
	"strings"
	"testing"

	"rkdlab/core"
)

// Custom effects that restate built-in ones must repeat them, under either method.
func TestCustomEffectsRepeatBuiltInOnes(t *testing.T) {
	custom := []core.Custom{
		core.Transformation{Name: "identity", Phi: func(y, _ float64) float64 { return y }},
		core.Composite{Name: "range", Of: []string{"quantile"}, Psi: func(_ float64, of []core.Input) float64 {
			return of[0].Effect[1] - of[0].Effect[0]
		}},
	}
	for _, method := range []string{"robust", "paper"} {
		spec := specOf(`"effects": ["mean", "identity", "iqr", "range"], "quantiles": [0.25, 0.75], "method": "` + method + `"`)
		effects := estimate(t, panel(t), spec, custom...).Effects
		for i := 0; i < len(effects); i += 2 {
			want, got := effects[i].Points[0], effects[i+1].Points[0]
			if !near(*got.Estimate, *want.Estimate, 1e-9) || !near(*got.SE, *want.SE, 1e-8) || !near(got.Band[1], want.Band[1], 1e-8) {
				t.Errorf("%s: %s is %v (%v), want %v (%v)", method, effects[i+1].Name, *got.Estimate, *got.SE, *want.Estimate, *want.SE)
			}
		}
	}
}

func TestACompositeCountsItsBaselinesError(t *testing.T) {
	relative := core.Composite{Name: "relative", Of: []string{"mean"}, Psi: func(_ float64, of []core.Input) float64 {
		return of[0].Effect[0] / of[0].Baseline[0]
	}}
	effects := estimate(t, panel(t), specOf(`"effects": ["mean", "relative"], "treatmentAtKink": 1`), relative).Effects
	if got, want := *effects[1].Points[0].SE, effects[0].Elasticity.SE; !near(got, want, 1e-8) {
		t.Errorf("se = %v by differences, and %v by the quotient rule", got, want)
	}
}

func TestBadCustomEffects(t *testing.T) {
	logarithm := core.Transformation{Name: "log", At: []float64{0, 5}, Phi: func(y, theta float64) float64 { return math.Log(y - theta) }}
	logSpec := specOf(`"effects": ["log"]`)
	if points := estimate(t, panel(t), logSpec, logarithm).Effects[0].Points; points[0].Estimate == nil || points[1].Estimate != nil {
		t.Errorf("only the second point is undefined: %+v", points)
	}
	for _, c := range []struct {
		want   string
		custom core.Custom
	}{
		{"malformed-effect", core.Transformation{Name: "mean", Phi: math.Max}},
		{"malformed-effect", core.Transformation{Name: "none"}},
		{"unknown-choice", core.Composite{Name: "loop", Of: []string{"loop"}}},
	} {
		if _, err := core.Estimate(t.Context(), panel(t), specOf(``), c.custom); !strings.HasPrefix(refusal(err), c.want) {
			t.Errorf("got %s, want %s", refusal(err), c.want)
		}
	}
}
