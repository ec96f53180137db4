package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core"
	"rkdlab/core/table"
)

func with(x, y []float64, name string, column []float64) *table.Table {
	return must(table.New([]string{"x", "y", name}, x, y, column))
}

func added(a, b []float64) []float64 {
	sum := slices.Clone(a)
	for i := range sum {
		sum[i] += b[i]
	}
	return sum
}

func step(size float64) func(float64) float64 {
	return func(x float64) float64 { return size * max(0, math.Copysign(1, x)) }
}

func schedule(x float64) float64 { return 0.5*x + 2*max(x, 0) }

func TestAJumpIsWarnedOfAndNotBlamedOnTheSlopes(t *testing.T) {
	x, y := draw(1, 4000)
	x = mapped(x, func(v float64) float64 { return max(v, v/4) }) // uneven sides let a jump bend the fit
	random := rand.New(rand.NewPCG(1, 1))
	takeUp := mapped(x, func(v float64) float64 { return math.Floor(random.Float64() + 0.2 + step(0.5)(v)) })
	for name, c := range map[string]struct {
		data  *table.Table
		extra string
		jumps bool
	}{
		"outcome":        {xy(x, added(y, mapped(x, step(0.5)))), ``, true},
		"exact schedule": {with(x, y, "b", added(mapped(x, schedule), mapped(x, step(1)))), `, "treatment": "b"`, true},
		"take-up":        {with(x, y, "b", takeUp), `, "treatment": "b", "slopeLeft": null, "slopeRight": null`, true},
		"allowed":        {xy(x, added(y, mapped(x, step(0.5)))), `, "jump": true`, false},
		"rounded schedule": {
			with(x, y, "b", mapped(x, func(v float64) float64 { return math.Floor(200*v)/400 + 2*max(v, 0) })),
			`, "treatment": "b"`, false,
		},
		"unrounded schedule": {with(x, y, "b", mapped(x, schedule)), `, "treatment": "b"`, false},
	} {
		result := estimate(t, c.data, specOf(`"effects": ["mean"], "bandwidth": 0.2`+c.extra))
		if warns(result, "jump") != c.jumps || warns(result, "slope-mismatch") || c.jumps && !result.Warnings[0].Critical {
			t.Errorf("%s: %+v", name, result.Warnings)
		}
	}
}

func TestAnAllowedJumpChangesNoEffect(t *testing.T) {
	x, y := draw(2, 3000)
	spec := specOf(`"jump": true, "effects": ["mean", "quantile", "sd"]`)
	smooth := estimate(t, xy(x, y), spec)
	jumping := estimate(t, xy(x, added(y, mapped(x, step(3)))), spec)
	for i, e := range smooth.Effects {
		for k, p := range e.Points {
			q := jumping.Effects[i].Points[k]
			if !near(*p.Estimate, *q.Estimate, 1e-6) || !near(*p.Baseline, *q.Baseline, 1e-6) || !near(p.Bandwidth, q.Bandwidth, 1e-6) {
				t.Errorf("%s[%d]: %v at %v became %v at %v", e.Name, k, *p.Estimate, p.Bandwidth, *q.Estimate, q.Bandwidth)
			}
		}
	}
	if !warns(jumping, "jump-allowed") {
		t.Error("the result does not say what a jump assumes")
	}
}

// In whole tenths the arithmetic is exact, so that decides which rows are in.
func TestRoundingDecidesNoEdge(t *testing.T) {
	var tenths []float64
	for i := range 820 {
		tenths = append(tenths, float64(i%41-20))
	}
	_, y := draw(1, len(tenths))
	for _, kink := range []float64{0, 0.3, 50, 2019.7} {
		x := mapped(tenths, func(v float64) float64 { return (kink - 2) + (v+20)*0.1 })
		for _, kernel := range []string{"uniform", "triangular"} {
			for _, width := range [][2]float64{{6, 0}, {7, 0}, {11, 3}, {13, 7}} {
				spec := specOf(`"effects": ["mean"], "order": 1, "kernel": "` + kernel + `"`)
				spec.Bandwidth, spec.Donut = width[0], width[1]
				want := estimate(t, xy(tenths, y), spec).Effects[0].Points[0]
				spec.Kink = &kink
				spec.Bandwidth = width[0] / 10
				spec.Donut = width[1] / 10
				got := estimate(t, xy(x, y), spec).Effects[0].Points[0]
				if got.Left != want.Left || got.Right != want.Right || !near(*got.Estimate, 10**want.Estimate, 1e-8) {
					t.Errorf("kink %v, %s, %v: rows %d and %d, want %d and %d",
						kink, kernel, width, got.Left, got.Right, want.Left, want.Right)
				}
			}
		}
	}
}

func TestWarningsOnTheRunningVariableFireOnlyWhenTheyShould(t *testing.T) {
	x, y := draw(3, 6000)
	rounded := func(per float64) []float64 {
		return mapped(x, func(v float64) float64 { return math.Round(per*v) / per })
	}
	heaped := slices.Concat(slices.Repeat([]float64{0.05}, 300), x[300:])
	scattered := mapped(y, func(v float64) float64 { return math.Mod(math.Floor(1e6*v), 50) })
	for _, c := range []struct {
		code  string
		data  *table.Table
		extra string
		want  bool
	}{
		{"mass-points", xy(rounded(20), y), ``, true},
		{"mass-points", xy(heaped, y), ``, true},
		{"mass-points", xy(rounded(500), y), ``, false},
		{"cluster-on-running", xy(rounded(500), y), `, "cluster": "x"`, true},
		{"cluster-on-running", with(x, y, "bin", rounded(40)), `, "cluster": "bin"`, true},
		{"cluster-on-running", with(rounded(40), y, "unit", scattered), `, "cluster": "unit"`, false},
		{"cell-means", with(x, y, "n", y), `, "weights": "n", "effects": ["sd"]`, true},
		{"cell-means", with(x, y, "n", y), `, "weights": "n"`, false},
		{"cell-means", with(rounded(500), y, "n", y), `, "weights": "n", "effects": ["sd"]`, false},
	} {
		spec := specOf(`"bandwidth": 0.6` + c.extra)
		if spec.Effects == nil {
			spec.Effects = []string{"mean"}
		}
		if result := estimate(t, c.data, spec); warns(result, c.code) != c.want {
			t.Errorf("%s%s: want %v, got %+v", c.code, c.extra, c.want, result.Warnings)
		}
	}
}

// The outcome is a line in x plus 3w, and w falls steeply in x. Held at w's mean, every bin is on that line.
func TestBinsAreAdjustedLikeTheFit(t *testing.T) {
	x, noise := draw(4, 2000)
	w := added(mapped(x, func(v float64) float64 { return -5 * v }), noise)
	outcome := added(x, mapped(w, func(v float64) float64 { return 3 * v }))
	plot := estimate(t, with(x, outcome, "w", w), specOf(`"effects": ["mean"], "bandwidth": 0.5, "covariates": ["w"]`)).Plot
	intercept := plot.Fit[0][1] - plot.Fit[0][0]
	for _, bin := range plot.Bins {
		if !plot.Adjusted || !near(bin.Y, intercept+bin.X, 1e-9) {
			t.Fatalf("the bin %+v is off the line %v + x", bin, intercept)
		}
	}
}

func TestOnlyAScheduleIsCalledSharp(t *testing.T) {
	x, y := draw(5, 4000)
	_, noise := draw(6, 4000)
	exact := mapped(x, schedule)
	for name, c := range map[string]struct {
		b     []float64
		sharp bool
	}{
		"exact":   {exact, true},
		"rounded": {mapped(exact, func(v float64) float64 { return math.Round(100*v) / 100 }), true},
		"noisy":   {added(exact, noise), false},
		"jumping": {added(exact, mapped(x, step(0.2))), false},
		"flat":    {x, false},
	} {
		if got := must(core.Preview(t.Context(), with(x, y, "b", c.b), specOf(`"treatment": "b"`))).Sharp; got != c.sharp {
			t.Errorf("%s: sharp = %v", name, got)
		}
	}
}

func TestTheScattersRangeAndBinsCanBeSet(t *testing.T) {
	data := xy(draw(1, 4000))
	plot := estimate(t, data, specOf(`"effects": ["mean"], "bandwidth": 0.3, "plotRange": 0.9, "bins": 5`)).Plot
	if first := plot.Bins[0].X; len(plot.Bins) != 10 || math.Abs(first+0.81) > 0.02 { // the middle of the first fifth
		t.Errorf("%d bins, from %v", len(plot.Bins), first)
	}
	if bins := estimate(t, data, specOf(`"effects": ["mean"], "plotRange": 1e-9`)).Plot.Bins; len(bins) != 2 || bins[0].Rows != 5 {
		t.Errorf("a range without rows gives %+v", bins)
	}
}
