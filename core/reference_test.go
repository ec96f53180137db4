package core_test

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"os"
	"slices"
	"testing"

	"rkdlab/core"
)

func fieldsOf(p core.Point, sample core.Sample) map[string]float64 {
	fields := map[string]float64{
		"estimate": *p.Estimate, "se": *p.SE, "bandwidth": p.Bandwidth, "lower": p.Interval[0], "upper": p.Interval[1],
	}
	fields["baseline"] = *p.Baseline
	for _, c := range sample.Covariates {
		if c.Coefficient != nil {
			fields[c.Name], fields[c.Name+"SE"] = *c.Coefficient, *c.SE
		}
	}
	if p.Curvature != nil {
		fields["curvature"] = *p.Curvature
	}
	return fields
}

// The expected values are R's, from testdata/generate.R.
func TestAgreesWithR(t *testing.T) {
	var cases map[string]struct {
		Spec core.Spec
		Want map[string]map[string][]float64
	}
	must(0, json.Unmarshal(must(os.ReadFile("testdata/expected.json")), &cases))
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	data := panel(t)
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			spec := c.Spec
			spec.Outcome = cmp.Or(spec.Outcome, "y")
			spec.Running = "x"
			spec.Kink = new(0.0)
			spec.Draws = 20
			spec.Effects = slices.Sorted(maps.Keys(c.Want))
			result := estimate(t, data, spec)
			for _, effect := range result.Effects {
				for field, want := range c.Want[effect.Name] {
					if len(effect.Points) != len(want) {
						t.Fatalf("%s has %d points, want %d", effect.Name, len(effect.Points), len(want))
					}
					for i, p := range effect.Points {
						got := fieldsOf(p, result.Sample)[field]
						// The bias in an interval's ends is an integral, taken on 512 points here and 20,000 in R.
						if p.Bias != nil && (field == "lower" || field == "upper") && math.Abs(got-want[i]) < 1e-5**p.Bias {
							continue
						}
						if !near(got, want[i], 1e-7) {
							t.Errorf("%s %s[%d] = %v, R gives %v", effect.Name, field, i, got, want[i])
						}
					}
				}
			}
		})
	}
}

// At an end of the Anderson–Rubin set, the kink of Y − Δ·B is just significant.
func TestAndersonRubinInvertsTheTest(t *testing.T) {
	data := panel(t)
	columns := must(data.Numbers(t.Context(), 0, 1, 3))
	x, y, b := columns[0].Values, columns[1].Values, columns[2].Values
	shapes := map[string]bool{}
	for _, level := range []float64{0.3, 0.6, 0.8, 0.9, 0.95, 0.99} {
		spec := specOf(`"slopeLeft": null, "slopeRight": null, "treatment": "noisy", "bandwidth": 0.5, "effects": ["mean"]`)
		spec.Level = level
		result := estimate(t, data, spec)
		set := result.Effects[0].AndersonRubin
		if set == nil || !warns(result, "weak-first-stage") {
			t.Fatalf("F = %v gave no set or no warning", *result.FirstStage.F)
		}
		shapes[set.Shape] = true
		if set.Bounds == nil {
			continue
		}
		mean := *result.Effects[0].Points[0].Estimate
		if (set.Bounds[0] < mean && mean < set.Bounds[1]) != (set.Shape == "between") {
			t.Errorf("the set %+v leaves out the estimate %v", set, mean)
		}
		for _, delta := range set.Bounds {
			residual := make([]float64, len(y))
			for i := range y {
				residual[i] = y[i] - delta*b[i]
			}
			p := estimate(t, xy(x, residual), specOf(`"bandwidth": 0.5, "effects": ["mean"]`)).Effects[0].Points[0]
			if got, want := math.Abs(*p.Estimate / *p.SE), math.Sqrt2*math.Erfinv(level); !near(got, want, 1e-7) {
				t.Errorf("|t| at %v = %v, want %v", delta, got, want)
			}
		}
	}
	if !shapes["between"] || len(shapes) < 2 {
		t.Errorf("only the shapes %v were reached", shapes)
	}
}

func TestElasticityIsTheEffectTimesTreatmentOverOutcome(t *testing.T) {
	for _, extra := range []string{`"treatmentAtKink": 2`, `"treatment": "b"`} {
		mean := estimate(t, panel(t), specOf(extra+`, "effects": ["mean"], "bandwidth": 0.8`)).Effects[0]
		p, e := mean.Points[0], mean.Elasticity
		// The fixture's treatment is 2 at the kink, with noise of 0.05.
		if !near(e.Treatment, 2, 0.01) || !near(e.Estimate, *p.Estimate*e.Treatment / *p.Baseline, 1e-12) ||
			!near(e.SE, *p.SE*2 / *p.Baseline, 0.05) {
			t.Errorf("%s: elasticity %+v of the effect %v", extra, *e, *p.Estimate)
		}
	}
}
