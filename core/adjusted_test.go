package core_test

import (
	"slices"
	"testing"
)

// Holm's value for p is the largest of min(1, q·#{p' ≥ q}) over the q ≤ p.
func TestEffectsAreAdjustedForThoseThatHaveATest(t *testing.T) {
	effects := estimate(t, panel(t), specOf(allEffects+`, "bandwidth": 0.5, "thresholds": [-1000]`)).Effects
	var own []float64
	for _, e := range effects {
		if (e.AdjustedP == nil) != (e.Name == "distribution") {
			t.Fatalf("%s: %v", e.Name, e.AdjustedP)
		}
		if e.AdjustedP != nil {
			own = append(own, e.Tests.Significance.P)
		}
	}
	for _, e := range effects {
		if e.AdjustedP == nil {
			continue
		}
		want := 0.0
		for _, q := range own {
			atLeast := slices.DeleteFunc(slices.Clone(own), func(p float64) bool { return p < q })
			if q <= e.Tests.Significance.P {
				want = max(want, min(1, q*float64(len(atLeast))))
			}
		}
		if !near(*e.AdjustedP, want, 1e-12) {
			t.Errorf("%s: %v among %v, want %v", e.Name, *e.AdjustedP, own, want)
		}
	}
}
