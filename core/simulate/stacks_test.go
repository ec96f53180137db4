package simulate

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
)

// The benefit example's noise is Weibull with shape 3, whose scale rises by 9·2.4/183 a dollar.
func TestThePlaygroundsTrueQuantilesInClosedForm(t *testing.T) {
	scene := must(Examples()[0].PlayQuantiles(t.Context(), Knobs{Rows: 20_000, Effect: -0.1, Curvature: 0.4, Bandwidth: 1200}))
	points := scene.Result.Effects[0].Points
	if len(points) != 9 {
		t.Fatalf("%d points", len(points))
	}
	for i, p := range points {
		want := -0.1 + 9*2.4/183*(math.Cbrt(-math.Log(1-*p.At))-math.Gamma(4.0/3))
		if math.Abs(scene.Truths[i]-want) > 1e-12 || p.Bandwidth != 1200 {
			t.Errorf("at %v: truth %v, want %v; bandwidth %v", *p.At, scene.Truths[i], want, p.Bandwidth)
		}
	}
}

func TestTheQuantileBandCoversUnlessTheWindowIsTooWide(t *testing.T) {
	for _, e := range Examples() {
		for want, k := range map[string]Knobs{
			"covers it at all 9": {Rows: 20_000, Effect: -e.unit(), Bandwidth: e.reach / 4},
			"misses it":          {Rows: 20_000, Effect: -e.unit(), Bandwidth: e.reach, Curvature: 1},
		} {
			if got := must(e.PlayQuantiles(t.Context(), k)).Reading; !strings.Contains(got, want) {
				t.Errorf("%s: %q lacks %q", e.Name, got, want)
			}
		}
	}
}

func TestTheQuantileReadingNamesMissesAndSkipsWithheldPoints(t *testing.T) {
	band := &[2]float64{0, 1}
	points := []core.Point{{At: new(0.25), Band: band}, {At: new(0.5)}, {At: new(0.75), Band: band}}
	for want, truths := range map[string][]float64{
		"covers it at all 2 quantiles": {0.5, 9, 1}, "misses it at 0.75.": {0, 9, 2}, "at every quantile": {-1, 0.5, 2},
	} {
		if got := readQuantiles(points, truths); !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestAStackHoldsEachMethodsOwnIntervals(t *testing.T) {
	const samples = 4
	e := Examples()[1]
	k := Knobs{Rows: 2000, Effect: -0.25, Curvature: 1, Bandwidth: 0.4, Sample: 2}
	stacks := must(e.Stack(t.Context(), k, samples))
	d := e.vary(k)
	total := 0
	for m, method := range core.Methods() {
		stack, misses := stacks.Methods[m], 0
		for i := range samples {
			spec := d.Spec()
			spec.Method = method.Name
			spec.Effects = []string{"mean"}
			spec.Draws = 10 * stackDraws
			want := *must(core.Estimate(t.Context(), must(d.Sample(t.Context(), 2000, 1, 2*samples+i)), spec)).Effects[0].Points[0].Interval
			missed := want[0] > -0.25 || want[1] < -0.25
			if got := stack.Shots[i]; got.Interval != want || got.Missed != missed {
				t.Errorf("%s: %+v, want %v", method.Name, got, want)
			}
			if missed {
				misses++
			}
		}
		if stack.Method != method.Name || stack.Misses != misses {
			t.Errorf("%s has %d misses, want %d for %s", stack.Method, stack.Misses, misses, method.Name)
		}
		total += misses
	}
	if total == 0 || strings.Contains(stacks.Reading, "lowered") {
		t.Errorf("%d misses: %s", total, stacks.Reading)
	}
}

func TestAStackSaysWhatItLowersAndWhatItLacks(t *testing.T) {
	e := Examples()[0]
	s := must(e.Stack(t.Context(), Knobs{Rows: 100_000}, 1))
	if s.Rows != stackRows || !strings.Contains(s.Reading, "lowered from 100,000") {
		t.Errorf("%d rows: %s", s.Rows, s.Reading)
	}
	for _, stack := range must(e.Stack(t.Context(), Knobs{Rows: 3}, 2)).Methods {
		if stack.Verdict != "No intervals" || stack.refusal == "" {
			t.Errorf("on three rows: %+v", stack)
		}
	}
}

func TestAStackReportsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var shares []float64
	ctx = core.WithProgress(ctx, func(stage string, share float64) {
		shares = append(shares, share)
		if stage == "Sample 3 of 4" {
			cancel()
		}
	})
	if _, err := Examples()[0].Stack(ctx, Knobs{Rows: 2000}, 4); !errors.Is(err, context.Canceled) ||
		!slices.Equal(shares, []float64{0, 0.25, 0.5}) {
		t.Errorf("%v after %v", err, shares)
	}
}

// R: qbinom(0.975, c(20, 100, 1000), 0.05)
func TestTheMostMissesByChance(t *testing.T) {
	for samples, want := range map[int]int{20: 3, 100: 10, 1000: 64} {
		if got := mostMisses(samples); got != want {
			t.Errorf("%d samples: %d, want %d", samples, got, want)
		}
	}
}

func BenchmarkStack(b *testing.B) {
	for b.Loop() {
		must(Examples()[0].Stack(b.Context(), Knobs{Rows: 40_000, Effect: 0.1, Curvature: 0.4}, 100))
	}
}
