package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
)

func TestQuantilesInsideAHeapAreWithheld(t *testing.T) {
	x, y := draw(5, 3000)
	capped := xy(x, mapped(y, func(v float64) float64 { return min(v, 6.1) })) // about 40% of the window
	for _, method := range []string{"robust", "paper"} {
		result := estimate(t, capped, specOf(`"bandwidth": 0.15, "method": "`+method+`", `+allEffects))
		quantiles, distribution, iqr := result.Effects[1].Points, result.Effects[2].Points, result.Effects[6].Points
		if quantiles[1].Estimate == nil || quantiles[8].Estimate != nil || iqr[0].Estimate != nil || codeOf(quantiles[8].Why) != "in-heap" {
			t.Errorf("%s: quantiles %+v", method, quantiles)
		}
		if last := distribution[len(distribution)-1]; len(distribution) == 9 || *last.At != 6.1 || last.Estimate != nil {
			t.Errorf("%s: the points in the heap were not merged and withheld: %+v", method, distribution)
		}
	}
}

// counts returns floor(8 + 1.5x + bend·x⁺ + 2.5·normal), held at zero or more.
func counts(seed uint64, n int, bend float64) (x, y []float64) {
	random := rand.New(rand.NewPCG(seed, 3))
	for range n {
		at := 2*random.Float64() - 1
		x = append(x, at)
		y = append(y, max(0, math.Floor(8+1.5*at+bend*max(at, 0)+2.5*random.NormFloat64())))
	}
	return x, y
}

// Fitted quantile curves reject in nearly every such sample. At the 5% level, over 3 of 12 has a chance of 0.2%.
func TestStepsInACountAreNotKinks(t *testing.T) {
	if testing.Short() {
		t.Skip("fits large samples")
	}
	rejections := map[string]int{}
	for seed := range uint64(12) {
		spec := specOf(`"bandwidth": 0.4, "effects": ["quantile", "lorenz", "iqr", "gini"]`)
		for _, e := range estimate(t, xy(counts(seed, 100_000, 0)), spec).Effects {
			if e.Tests.Significance.P <= 0.05 {
				rejections[e.Name]++
			}
		}
	}
	for name, n := range rejections {
		if n > 3 {
			t.Errorf("%s rejects a true null in %d of 12 samples", name, n)
		}
	}
}

func TestAnEffectOnACountIsFound(t *testing.T) {
	// The slopes change by 2, so the count moves by about 3 per unit of treatment.
	e := estimate(t, xy(counts(1, 200_000, 6)), specOf(`"bandwidth": 0.4, "effects": ["quantile"]`)).Effects[0]
	for _, p := range e.Points[2:7] {
		if p.Band[0] <= 0 || p.Band[0] > 3 || p.Band[1] < 3 {
			t.Errorf("at %v the band is %v", *p.At, *p.Band)
		}
	}
}

// For 0 and 1 with mean μ, L(τ) = 1 − (1 − τ)/μ above the zeros, and the Gini coefficient is 1 − μ.
func TestTheLorenzEffectOnZeroAndOneFollowsFromTheMean(t *testing.T) {
	x, y := counts(2, 20_000, 1)
	y = mapped(y, func(v float64) float64 { return min(1, math.Floor(v/8)) })
	result := estimate(t, xy(x, y), specOf(`"bandwidth": 0.8, "quantiles": [0.2, 0.8], "effects": ["mean", "lorenz", "gini", "quantile"]`))
	mean, lorenz, gini := result.Effects[0].Points[0], result.Effects[1].Points, result.Effects[2].Points[0]
	if want := 0.2 * *mean.Estimate / *mean.Baseline / *mean.Baseline; lorenz[0].Estimate != nil || !near(*lorenz[1].Estimate, want, 1e-9) {
		t.Errorf("Lorenz %+v, want none and %v", lorenz, want)
	}
	if !near(*gini.Estimate, -*mean.Estimate, 0.03) { // a sum in steps of 0.01 stands for the integral
		t.Errorf("Gini %v with the mean %v", *gini.Estimate, *mean.Estimate)
	}
	if result.Effects[3].Tests.Significance != nil {
		t.Error("a quantile of 0 and 1 is given")
	}
}

func TestACustomEffectKeepsTheWideningNearAStep(t *testing.T) {
	twiceFirst := func(_ float64, of []core.Input) float64 { return 2 * of[0].Effect[0] }
	doubled := core.Composite{Name: "doubled", Of: []string{"lorenz"}, Psi: twiceFirst}
	spec := specOf(`"outcome": "whole", "bandwidth": 0.8, "quantiles": [0.25], "effects": ["lorenz", "doubled"]`)
	effects := estimate(t, panel(t), spec, doubled).Effects
	p, twice := effects[0].Points[0], effects[1].Points[0]
	if p.Interval[1]-p.Interval[0] < 4**p.SE || !near(twice.Interval[0], 2*p.Interval[0], 1e-6) ||
		!near(twice.Interval[1], 2*p.Interval[1], 1e-6) {
		t.Errorf("%v with se %v became %v", *p.Interval, *p.SE, *twice.Interval)
	}
}

func TestSmallStepsAreHeapsInALargeSample(t *testing.T) {
	x, y := draw(1, 40_000)
	days := xy(x, mapped(y, func(v float64) float64 { return math.Round(50 * v) })) // at most 1% each
	if !warns(estimate(t, days, specOf(`"bandwidth": 0.8, "effects": ["quantile"]`)), "heaped-outcome") {
		t.Error("no heap is found")
	}
}

func TestHeapsAreMentionedOnlyWhereTheyMatter(t *testing.T) {
	for method, hasRemedy := range map[string]bool{"robust": false, "paper": true} {
		var touched []string
		spec := specOf(`"outcome": "whole", "bandwidth": 0.8, "method": "` + method + `", ` + allEffects)
		for _, w := range estimate(t, panel(t), spec).Warnings {
			if w.Code != "heaped-outcome" {
				continue
			}
			touched = append(touched, w.Effects...)
			if slices.Contains(w.Effects, "quantile") && (w.Remedy != "") != hasRemedy {
				t.Errorf("%s: %s", method, w.Message)
			}
		}
		if slices.Sort(touched); strings.Join(touched, " ") != "distribution gini iqr lorenz quantile" {
			t.Errorf("%s warns on %v", method, touched)
		}
	}
}
