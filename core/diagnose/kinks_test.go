package diagnose_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/table"
)

// twoKinks diagnoses a policy that bends at 0 and at −1, as does the outcome, which is otherwise straight.
func twoKinks(t *testing.T, kink, bandwidth float64) *diagnose.Report {
	random := rand.New(rand.NewPCG(6, 1))
	var x, y, b []float64
	for range 4000 {
		at := 4*random.Float64() - 2.5
		policy := min(max(at, -1), 0)
		x = append(x, at)
		b = append(b, policy)
		y = append(y, policy+0.02*random.NormFloat64())
	}
	data, err := table.New([]string{"x", "y", "b"}, x, y, b)
	if err != nil {
		t.Fatal(err)
	}
	report, err := diagnose.Run(t.Context(), data, core.Spec{
		Outcome: "y", Running: "x", Treatment: "b", Kink: &kink, SlopeLeft: new(1.0), SlopeRight: new(0.0), Order: 1, Bandwidth: bandwidth,
	})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func checkNamed(r *diagnose.Report, name string) diagnose.Check {
	return r.Checks[slices.IndexFunc(r.Checks, func(c diagnose.Check) bool { return c.Name == name })]
}

func TestPlacebosKeepClearOfThePolicysOtherKinks(t *testing.T) {
	placebo := checkNamed(twoKinks(t, 0, 0.4), "placebo")
	var stretches [3]int
	for _, e := range placebo.Chart.Estimates {
		if e.Series != "Placebo" {
			continue
		}
		stretches[int(min(max(math.Floor(e.X)+2, 0), 2))]++
		if math.Abs(e.X+1) < 0.29 || math.Abs(e.Estimate) > 4 {
			t.Errorf("the placebo at %v has t = %v", e.X, e.Estimate)
		}
	}
	if slices.Min(stretches[:]) < 10 || placebo.Verdict != "Stands out" {
		t.Errorf("%v placebos by stretch: %s", stretches, placebo.Reading)
	}
}

func TestChecksCarryTheWarningsOfKinks(t *testing.T) {
	for code, report := range map[string]*diagnose.Report{"other-kink": twoKinks(t, 0, 2), "kink-mismatch": twoKinks(t, 0.1, 0.4)} {
		if len(report.Warnings) == 0 || report.Warnings[0].Code != code || report.Warnings[0].Fix == nil {
			t.Errorf("%s: %v", code, report.Warnings)
		}
		if !checkNamed(report, "first-stage").Flagged {
			t.Errorf("%s: the first stage is not flagged", code)
		}
		for _, m := range report.Dependence.Methods {
			if m.Alarm == nil || m.Alarm.Code != code {
				t.Errorf("%s under %s: %v", code, m.Method, m.Alarm)
			}
		}
	}
}
