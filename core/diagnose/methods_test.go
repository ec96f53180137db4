package diagnose_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/notice"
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

// The treatment's kink is a fifth of its noise, or four times it, and it lies on a curve.
func TestTheMethodsSetsAreThoseOfEstimates(t *testing.T) {
	shapes := map[string]bool{}
	for _, bend := range []float64{0.2, 4} {
		random := rand.New(rand.NewPCG(1, 2))
		file := []byte("x,b,y\n")
		for range 3000 {
			x := 2*random.Float64() - 1
			b := bend*max(x, 0) + 3*math.Sin(3*x) + random.NormFloat64()
			file = fmt.Appendf(file, "%v,%v,%v\n", x, b, b+random.NormFloat64())
		}
		data := must(table.Read(t.Context(), file, table.Options{}))
		spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), Treatment: "b", Effects: []string{"mean"}, Bandwidth: 1}
		for _, m := range must(diagnose.Methods(t.Context(), data, spec)).Methods {
			spec.Method = m.Method
			want := must(core.Estimate(t.Context(), data, spec)).Effects[0].AndersonRubin
			if !reflect.DeepEqual(m.AndersonRubin, want) {
				t.Errorf("%s at a bend of %v has the set %+v, not %+v", m.Method, bend, m.AndersonRubin, want)
			}
			shapes[cmp.Or(want, &core.ConfidenceSet{}).Shape] = true
		}
	}
	if len(shapes) < 3 {
		t.Errorf("the cases have only the shapes %v", shapes)
	}
}

func TestASetUnderAWeakFirstStageKeepsItsCriticalWarning(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	file := []byte("x,b,y\n")
	for range 4000 {
		x := 2*random.Float64() - 1
		y := math.Copysign(3, x) + random.NormFloat64()
		file = fmt.Appendf(file, "%v,%v,%v\n", x, 0.2*max(x, 0)+random.NormFloat64(), y)
	}
	data := must(table.Read(t.Context(), file, table.Options{}))
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), Treatment: "b", Bandwidth: 0.5}
	m := must(diagnose.Methods(t.Context(), data, spec)).Methods[0]
	if m.Interval != nil || m.AndersonRubin == nil || m.Alarm == nil || m.Alarm.Code != notice.Jump {
		t.Errorf("an outcome that jumps gives %+v", m)
	}
}

func TestATreatmentWithNoKinkHasNoSet(t *testing.T) {
	file := []byte("x,b,y\n")
	for i := range 2000 {
		x := float64(i)/1000 - 1
		file = fmt.Appendf(file, "%v,%v,%v\n", x, 2*x, math.Sin(float64(i*i)))
	}
	data := must(table.Read(t.Context(), file, table.Options{}))
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), Treatment: "b"}
	for _, m := range must(diagnose.Methods(t.Context(), data, spec)).Methods {
		if m.AndersonRubin != nil {
			t.Errorf("%s has the set %+v", m.Method, m.AndersonRubin)
		}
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
