package core_test

import (
	"encoding/json"
	"errors"
	"os"
	"testing"

	"rkdlab/core"
	"rkdlab/core/message"
)

// The expected values are from testdata/hc1.R.
func TestHC1GivesTheErrorsOfLmWithSandwich(t *testing.T) {
	var expected map[string][2]float64
	must(0, json.Unmarshal(must(os.ReadFile("testdata/hc1.json")), &expected))
	const common = `"errors": "hc1", "effects": ["mean"], "order": 1, "kernel": "triangular", "bandwidth": 0.8, "weights": "weight"`
	for name, extra := range map[string]string{
		"plain":         ``,
		"covariates":    `, "covariates": ["age", "region", "town"]`,
		"jump":          `, "covariates": ["region"], "jump": true`,
		"shared square": `, "covariates": ["x^2"]`,
		"clusters":      `, "covariates": ["age", "region"], "cluster": "unit"`,
		"nested":        `, "covariates": ["factor(unit)", "region"], "cluster": "unit"`,
		"fuzzy":         `, "slopeLeft": null, "slopeRight": null, "treatment": "noisy"`,
	} {
		p := estimate(t, panel(t), specOf(common+extra)).Effects[0].Points[0]
		if want := expected[name]; !near(*p.Estimate, want[0], 1e-8) || !near(*p.SE, want[1], 1e-8) {
			t.Errorf("%s: %v (%v), want %v", name, *p.Estimate, *p.SE, want)
		}
	}
}

func TestHC1MovesNoEstimateAndNoBandwidth(t *testing.T) {
	for _, extra := range []string{
		`"method": "robust"`, `"method": "honest"`, `"method": "honest", "outcome": "whole", "cluster": "unit"`,
	} {
		usual := estimate(t, panel(t), specOf(extra+`, `+allEffects))
		for i, e := range estimate(t, panel(t), specOf(extra+`, "errors": "hc1", `+allEffects)).Effects {
			for k, p := range e.Points {
				q := usual.Effects[i].Points[k]
				if p.Bandwidth != q.Bandwidth || p.Reason != q.Reason || p.SE != nil && (*p.Estimate != *q.Estimate || *p.SE == *q.SE) {
					t.Errorf("%s, %s[%d]: %+v beside %+v", extra, e.Name, k, p, q)
				}
			}
		}
	}
}

func TestErrorsThatAMethodLacksAreRefused(t *testing.T) {
	for extra, code := range map[string]string{
		`"method": "cct", "errors": "hc1"`:   "not-for-method",
		`"method": "paper", "errors": "hc1"`: "not-for-method",
		`"errors": "hc2"`:                    "unknown-choice",
	} {
		_, err := specOf(extra).Complete()
		refusal, ok := errors.AsType[*message.Refusal](err)
		if !ok || refusal.Code != code || refusal.Settings[0] != "errors" {
			t.Errorf("%s: %v", extra, err)
		}
	}
}

func TestColumnsThatDifferOnlyInTheirErrorsHaveNoDifference(t *testing.T) {
	study := core.Study{Spec: specOf(`"effects": ["mean"]`), Columns: []core.StudyColumn{
		{Spec: map[string]any{}}, {Spec: map[string]any{"errors": "hc1"}}, {Spec: map[string]any{"method": "cct"}},
	}}
	c := must(core.Compare(t.Context(), panel(t), study))
	if p := c.Differences[0].Effects[0].Points[0]; p.Why == nil || p.Why.Code != "same-fit" {
		t.Errorf("the difference is %+v", p)
	}
	if title := c.Columns[2].Title; title != "cct" {
		t.Errorf("the title is %q", title)
	}
}
