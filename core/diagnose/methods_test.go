package diagnose_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

func TestTheMethodsFiguresAreThoseOfEstimates(t *testing.T) {
	design := must(simulate.Lookup("parabola"))
	data := must(design.Sample(t.Context(), 20_000, 1, 0))
	spec := design.Spec()
	spec.Effects = []string{"mean"}
	d := must(diagnose.Methods(t.Context(), data, spec))
	interval := func(s core.Spec) [2]float64 {
		return *must(core.Estimate(t.Context(), data, s)).Effects[0].Points[0].Interval
	}
	for _, m := range d.Methods {
		spec.Method = m.Method
		if *m.Interval != interval(spec) {
			t.Errorf("%s gives %v, not %v", m.Method, interval(spec), *m.Interval)
		}
	}
	spec.Method = "honest"
	for _, b := range d.Bounds {
		spec.CurvatureScale = &b.Scale
		if math.Abs(b.Interval[0]-interval(spec)[0]) > 1e-12 {
			t.Errorf("the scale %v gives %v, not %v", b.Scale, interval(spec), b.Interval)
		}
	}
	if last := d.Bounds[len(d.Bounds)-1].Scale; len(d.Methods) < 2 || d.Bounds[0].Scale != 0 || last < *d.Breakdown {
		t.Errorf("%d methods, and scales up to %v for the breakdown %v", len(d.Methods), last, *d.Breakdown)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTheChecksKeepAnEstimatesCriticalWarnings(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var x, y, person []float64
	for i := range 20_000 {
		at := 2*random.Float64() - 1
		x = append(x, at)
		y = append(y, min(6*at+random.NormFloat64(), 0))
		person = append(person, float64(i/2))
	}
	data := must(table.New([]string{"x", "y", "person"}, x, y, person))
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Bandwidth: 0.9}
	report := must(diagnose.Run(t.Context(), data, spec))
	if w := report.Warnings[0]; !w.Critical || w.Code != "steep-outcome" {
		t.Errorf("the first warning is %+v", w)
	}
	spec.Covariates = []string{"factor(person)"}
	spec.Cluster = "person"
	spec.Where = []string{"person < 500"}
	for _, row := range must(diagnose.Methods(t.Context(), data, spec)).Methods {
		many := row.Alarm != nil && row.Alarm.Code == "many-categories"
		if many != (row.Method == "cct") {
			t.Errorf("%s has the alarm %+v", row.Method, row.Alarm)
		}
	}
}
