package diagnose_test

import (
	"math"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/simulate"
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
