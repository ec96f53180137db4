package core_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"rkdlab/core/report"
	"rkdlab/core/table"
)

// mirrored has each row twice, with opposite noise in b and z, so that their fitted levels at the kink are exactly 0.
func mirrored() *table.Table {
	xs, ys := draw(6, 1000)
	random := rand.New(rand.NewPCG(6, 6))
	var x, y, b, z, skewed []float64
	for i, at := range xs {
		policy := 0.5*at + 2*max(at, 0)
		noise := 0.3 * random.NormFloat64()
		for _, sign := range []float64{-1, 1} {
			x = append(x, at)
			y = append(y, ys[i])
			b = append(b, policy+sign*noise)
			z = append(z, at+sign*noise)
			skewed = append(skewed, policy+[]float64{-3, -3, -3, 33}[len(x)%4])
		}
	}
	return must(table.New([]string{"x", "y", "b", "z", "skewed"}, x, y, b, z, skewed))
}

func TestAnElasticityNeedsLevelsThatAreClearlyPositive(t *testing.T) {
	data := mirrored()
	for _, method := range []string{"robust", "honest", "cct", "paper"} {
		for extra, want := range map[string]string{
			`"treatment": "b + 3"`:                           "",
			`"treatment": "b + 0.005", "treatmentAtKink": 2`: "",
			`"treatment": "b + 0.005"`:                       "not-positive",
			`"treatment": "b - 3"`:                           "not-positive",
			`"treatment": "0.5*x + 2*max(x, 0)"`:             "not-positive",
			`"treatment": "skewed"`:                          "not-positive",
			`"treatmentAtKink": 2, "outcome": "z + 0.005"`:   "not-positive",
			`"treatmentAtKink": 2, "outcome": "100*log(y)"`:  "log-arithmetic",
		} {
			r := estimate(t, data, specOf(meanAt08+`, "method": "`+method+`", `+extra))
			e := r.Effects[0]
			if (e.Elasticity == nil) != (want != "") || codeOf(e.ElasticityWhy) != want {
				t.Errorf("%s, %s: %+v, %q", method, extra, e.Elasticity, e.ElasticityReason)
			}
			tabled := strings.Join(strings.Fields(string(must(report.Table(report.Alone(r), "text", report.TableOptions{})))), " ")
			said := strings.TrimSuffix(e.ElasticityReason, ".")
			if said != "" {
				said = said[1:] // a table may lower the capital
			}
			marked := strings.Contains(tabled, "Elasticity withheld")
			if !strings.Contains(reading(r), said) || !strings.Contains(tabled, said) || marked != (want != "") {
				t.Errorf("%s, %s: %q in\n%s", method, extra, e.ElasticityReason, tabled)
			}
		}
	}
	if e := estimate(t, data, specOf(meanAt08)).Effects[0]; e.Elasticity != nil || e.ElasticityReason != "" {
		t.Errorf("without a treatment: %q", e.ElasticityReason)
	}
}

// The treatment is 0 at the kink and has a second derivative of −2, so a line overshoots its level.
func TestTheHonestMethodBoundsABentTreatment(t *testing.T) {
	spec := specOf(meanAt08 + `, "method": "honest", "treatment": "0.5*x + 5*max(x, 0) - x^2", "slopeLeft": null, "slopeRight": null`)
	r := estimate(t, mirrored(), spec)
	e := r.Effects[0]
	if codeOf(e.ElasticityWhy) != "not-positive" {
		t.Errorf("%+v, %q", e.Elasticity, e.ElasticityReason)
	}
	if bound := *e.Points[0].TreatmentCurvature; !near(bound, 2, 1e-6) || !strings.Contains(reading(r), `x^2" by at most 2.`) {
		t.Errorf("the bound is %v: %s", bound, report.Describe(r).Effects[0].Reading)
	}
	sharp := estimate(t, mirrored(), specOf(meanAt08+`, "method": "honest", "treatment": "b"`)).Effects[0].Points[0]
	if sharp.TreatmentCurvature != nil {
		t.Error("a sharp design has a bound on its treatment")
	}
}
