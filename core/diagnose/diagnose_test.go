package diagnose_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/table"
)

type row struct {
	x, y, b, z float64
	group      string
}

// checksOf draws a curved design without a kink in the outcome, alters it, and runs the checks at the 0.5% level.
func checksOf(t *testing.T, n int, settings string, alter func(*row, *rand.Rand)) map[string]diagnose.Check {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	text := bytes.NewBufferString("x,y,b,z,group\n")
	for range n {
		x := 2*random.Float64() - 1
		outcome := math.Cos(2.5*x+0.4) + 0.1*random.NormFloat64()
		r := row{x, outcome, max(x, 0), x + 0.1*random.NormFloat64(), []string{"a", "b", "c"}[random.IntN(3)]}
		alter(&r, random)
		fmt.Fprintf(text, "%.6f,%.6f,%.6f,%.6f,%s\n", r.x, r.y, r.b, r.z, r.group)
	}
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0),
		Treatment: "b", Covariates: []string{"z", "group"}, Level: 0.995,
	}
	if err := json.Unmarshal([]byte("{"+settings+"}"), &spec); err != nil {
		t.Fatal(err)
	}
	data, err := table.Read(t.Context(), text.Bytes(), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	report, err := diagnose.Run(t.Context(), data, spec)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(report); err != nil {
		t.Fatal(err)
	}
	checks := map[string]diagnose.Check{}
	for _, c := range report.Checks {
		checks[strings.TrimSpace(c.Name+" "+c.Column)] = c
	}
	return checks
}

func sound(*row, *rand.Rand) {}

func TestEachCheckFindsItsFaultAndPassesASoundDesign(t *testing.T) {
	const n = 20_000
	clean := checksOf(t, n, ``, sound)
	for _, c := range []struct {
		check, settings string
		alter           func(*row, *rand.Rand)
	}{
		{"first-stage", `"slopeRight": -1`, sound},
		{"first-stage", `"slopeLeft": null, "slopeRight": null`, func(r *row, random *rand.Rand) { r.b = random.NormFloat64() }},
		{"density-jump", ``, func(r *row, random *rand.Rand) {
			if r.x < 0 && random.Float64() < 0.3 {
				r.x = -r.x
			}
		}},
		{"density-jump", ``, func(r *row, random *rand.Rand) { // bunching on the kink itself
			if random.Float64() < 0.02 {
				r.x = 0
			}
		}},
		{"density-kink", ``, func(r *row, random *rand.Rand) { r.x = math.Copysign(random.ExpFloat64()/4, r.x) }},
		{"outcome-jump", ``, func(r *row, _ *rand.Rand) { r.y += math.Copysign(0.1, r.x) }},
		{"covariate-kink z", ``, func(r *row, _ *rand.Rand) { r.z += 2 * r.b }},
		{"covariate-kink group", `"bandwidth": 0.8`, func(r *row, random *rand.Rand) {
			if random.Float64() < 1.5*r.b {
				r.group = "b"
			}
		}},
		{"bandwidth", `"order": 1, "bandwidth": 0.6`, sound},
		{"placebo", `"order": 1, "bandwidth": 0.25`, sound},
	} {
		if got := checksOf(t, n, c.settings, c.alter)[c.check]; !got.Flagged || got.Chart == nil {
			t.Errorf("%s missed its fault: %s", c.check, got.Reading)
		}
		if got := clean[c.check]; got.Flagged || got.P == nil {
			t.Errorf("%s on a sound design: %s", c.check, got.Reading)
		}
	}
}

func TestARealKinkStandsOutAmongPlacebos(t *testing.T) {
	got := checksOf(t, 5000, `"level": 0.95`, func(r *row, _ *rand.Rand) { r.y += 5 * r.b })["placebo"]
	if got.Flagged || *got.P > 0.02 {
		t.Error(got.Reading)
	}
}

func TestStepsAndHeapsInXAreNoSorting(t *testing.T) {
	for name, alter := range map[string]func(*row, *rand.Rand){
		"steps": func(r *row, _ *rand.Rand) { r.x = math.Round(r.x*40) / 40 },
		"heaps": func(r *row, random *rand.Rand) {
			if random.Float64() < 0.3 {
				r.x = (math.Floor(r.x*20) + 0.5) / 20
			}
		},
	} {
		checks := checksOf(t, 20_000, ``, alter)
		for _, c := range []diagnose.Check{checks["density-jump"], checks["density-kink"]} {
			if c.Flagged || c.P == nil {
				t.Errorf("%s: %s", name, c.Reading)
			}
		}
	}
}

func TestAThinSampleGetsReasonsNotNumbers(t *testing.T) {
	checks := checksOf(t, 60, `"treatment": null`, func(r *row, _ *rand.Rand) {
		r.x = math.Round(4 * r.x)
		r.z = 1
		r.group = "a"
	})
	for _, name := range []string{"first-stage", "covariate-kink group", "placebo"} {
		if c := checks[name]; c.P != nil || c.Flagged || c.Why == nil || c.Chart != nil {
			t.Errorf("%s: %s", name, c.Reading)
		}
	}
	if c := checks["covariate-kink z"]; c.Flagged {
		t.Errorf("a constant bends: %s", c.Reading)
	}
}
