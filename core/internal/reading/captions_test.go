package reading_test

import (
	"math"
	"strings"
	"testing"

	"rkdlab/core/internal/reading"
	rt "rkdlab/core/internal/reporttest"
)

func describePanel(t *testing.T, settings string) reading.View {
	return reading.Describe(rt.Compared(t, settings, `"by": ""`).Columns[0].Result)
}

func TestCaptionsSpeakToAPapersReader(t *testing.T) {
	v := describePanel(t, `"effects": ["mean", "quantile"], "bandwidth": 0.5, "order": 1, "level": 0.9, "cluster": "firm",
		"weights": "weight", "covariates": ["age", "factor(region)"], "outcomeLabel": "Time out", "runningUnit": "$"`)
	for caption, wants := range map[string][]string{
		v.Captions.Scatter:    {"time out against x", "kink at $0", "age and region fixed effects", "local linear", "bandwidth of $0.5"},
		v.Captions.WithPolicy: {"stated slopes", "panel B time out"},
		v.Captions.Intervals:  {"90% confidence", "as given"},
		v.Captions.Sample:     {"900 observations", "weighted by weight", "clustered by firm"},
		v.Effects[0].Caption:  {"the mean of time out", "sharp", "control for age and region fixed effects"},
		v.Effects[1].Caption:  {"pointwise 90%", "uniform 90% band", "no covariates"},
	} {
		for _, want := range wants {
			if !strings.Contains(caption, want) {
				t.Errorf("%q lacks %q", caption, want)
			}
		}
	}
}

func TestAStatedPolicyHasItsSlopes(t *testing.T) {
	curve := describePanel(t, rt.MeanOnly+`, "slopeLeft": 0.5, "slopeRight": 2.5, "treatmentAtKink": 7`).Policy.Curve
	for i, slope := range []float64{0.5, 0, 2.5} {
		if math.Abs(curve[i][1]-7-slope*curve[i][0]) > 1e-12 || (i != 1) == (curve[i][0] == 0) {
			t.Errorf("point %d is %v", i, curve[i])
		}
	}
	policy := describePanel(t, rt.MeanOnly+`, "treatment": "b"`).Policy
	if policy != nil {
		t.Errorf("a design with a treatment states the policy %v", policy)
	}
}
