package matrix

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/spec"
)

func TestEveryPairOfChoicesIsInSomeCell(t *testing.T) {
	sizes := []int{len(methods()), len(Outcomes), len(Trends), len(Runnings), len(Extras)}
	for a := range sizes {
		for b := range a {
			pairs := map[[2]string]bool{}
			for _, cell := range Cells() {
				pairs[[2]string{cell.Choices()[a], cell.Choices()[b]}] = true
			}
			if len(pairs) != sizes[a]*sizes[b] {
				t.Errorf("factors %d and %d meet in %d of %d ways", a, b, len(pairs), sizes[a]*sizes[b])
			}
		}
	}
}

func TestEverySettingIsCrossedOrExcused(t *testing.T) {
	excused := []string{
		// These replace a choice of the method's, and their user answers for the bias.
		"order", "kernel", "bandwidth", "curvature", "curvatureScale",
		// These say which rows, points and figures are wanted.
		"where", "effects", "quantiles", "thresholds", "level", "seed", "treatmentAtKink", "plotRange", "bins",
	}
	crossed := map[string]bool{}
	for _, cell := range Cells() {
		for key := range cell.Spec().Texts() {
			crossed[key] = true
		}
	}
	for _, s := range spec.Settings() {
		if !crossed[s.Key] && !s.Wording && !slices.Contains(excused, s.Key) {
			t.Errorf("no cell sets %s: add it to Extras", s.Key)
		}
	}
}

// The slice holds each extra once, on the steep heaped outcomes where settings are likeliest to clash.
func TestASliceFindsNoEffect(t *testing.T) {
	if testing.Short() {
		t.Skip("fits many samples")
	}
	const rows, samples = 4000, 12
	var found, tried float64
	for i, extra := range Extras {
		for _, method := range methods() {
			cell := Cell{method, Outcomes[1+i%5], Trends[1], Runnings[i/2%2], extra}
			tallies, err := cell.Run(t.Context(), cell.Effects(), rows, i*samples, samples)
			if err != nil {
				t.Fatal(err)
			}
			for _, tally := range tallies {
				if chance := (distuv.Binomial{N: samples, P: Limit}).Survival(float64(tally.Found - 1)); chance < 1e-3 {
					t.Errorf("%v: %s is found in %d of %d samples", cell, tally.Effect, tally.Found, samples)
				}
				if tally.Fate() == "" {
					found += float64(tally.Found)
					tried += samples
				}
			}
		}
	}
	if tried < 60*samples || found/tried > Limit {
		t.Errorf("%v false findings in %v answers", found, tried)
	}
}
