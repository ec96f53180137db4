package core_test

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rkdlab/core"
	"rkdlab/core/table"
)

func TestMain(m *testing.M) {
	must(0, errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "12"), flag.Set("rapid.nofailfile", "true")))
	os.Exit(m.Run())
}

// anyProblem draws data, smooth or tied or heaped, and a spec with chosen bandwidths.
func anyProblem(t *rapid.T) (x, y []float64, spec core.Spec) {
	x, y = draw(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(300, 1500).Draw(t, "n"))
	if rapid.Bool().Draw(t, "tied") {
		x = mapped(x, func(v float64) float64 { return (math.Floor(v*32) + 0.5) / 32 })
	}
	if rapid.Bool().Draw(t, "heaped") {
		y = mapped(y, func(v float64) float64 { return min(math.Round(v*16), 102) })
	}
	spec = specOf(allEffects)
	spec.Method = rapid.SampledFrom([]string{"robust", "robust", "honest"}).Draw(t, "method")
	spec.Order = rapid.IntRange(1, 3).Draw(t, "order")
	spec.Kernel = rapid.SampledFrom([]string{"tricube", "triangular", "epanechnikov", "uniform"}).Draw(t, "kernel")
	return x, y, spec
}

// sameButScale requires that b's effects be a's times a factor, bands and tests included.
func sameButScale(t *rapid.T, a, b *core.Result, bandwidths float64, factor func(effect string) float64) {
	for i, e := range a.Effects {
		other := b.Effects[i]
		f := factor(e.Name)
		if len(e.Points) != len(other.Points) {
			t.Fatalf("%s has %d points, then %d", e.Name, len(e.Points), len(other.Points))
		}
		for k, p := range e.Points {
			q := other.Points[k]
			if (p.Estimate == nil) != (q.Estimate == nil) || !near(p.Bandwidth*bandwidths, q.Bandwidth, 1e-6) {
				t.Fatalf("%s[%d]: %+v became %+v", e.Name, k, p, q)
			}
			if p.Estimate == nil {
				continue
			}
			for _, pair := range [][2]float64{{*p.Estimate, *q.Estimate}, {*p.SE, *q.SE}, {p.Band[1], q.Band[1]}} {
				if math.Abs(pair[0]*f-pair[1]) > 1e-5**q.SE {
					t.Fatalf("%s[%d]: %v became %v", e.Name, k, pair[0]*f, pair[1])
				}
			}
		}
		if s := e.Tests.Significance; s != nil && math.Abs(s.P-other.Tests.Significance.P) > 1e-5 {
			t.Fatalf("%s: p = %v became %v", e.Name, s.P, other.Tests.Significance.P)
		}
	}
}

func unchanged(string) float64 { return 1 }

func run(x, y []float64, spec core.Spec) *core.Result {
	return must(core.Estimate(context.Background(), xy(x, y), spec))
}

func TestShufflingRowsChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y, spec := anyProblem(t)
		rows := make([]float64, len(x))
		for i := range rows {
			rows[i] = float64(i)
		}
		rows = rapid.Permutation(rows).Draw(t, "rows")
		slices.Reverse(rows)
		from := func(column []float64) []float64 {
			return mapped(rows, func(i float64) float64 { return column[int(i)] })
		}
		sameButScale(t, run(x, y, spec), run(from(x), from(y), spec), 1, unchanged)
	})
}

func TestChangingUnitsChangesOnlyScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y, spec := anyProblem(t)
		sx := 1.7 * math.Pow10(rapid.IntRange(-9, 12).Draw(t, "x power"))
		sy := 3.1 * math.Pow10(rapid.IntRange(-9, 12).Draw(t, "y power"))
		scaled := spec
		scaled.Kink = new(5 * sx)
		scaled.SlopeLeft = new(0.5 / sx)
		scaled.SlopeRight = new(2.5 / sx)
		b := run(mapped(x, func(v float64) float64 { return (v + 5) * sx }), mapped(y, func(v float64) float64 { return v * sy }), scaled)
		sameButScale(t, run(x, y, spec), b, sx, func(effect string) float64 {
			if effect == "distribution" || effect == "lorenz" || effect == "gini" {
				return 1
			}
			return sy
		})
	})
}

func TestMirroringChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y, spec := anyProblem(t)
		mirrored := spec
		mirrored.SlopeLeft, mirrored.SlopeRight = new(-2.5), new(-0.5)
		sameButScale(t, run(x, y, spec), run(mapped(x, func(v float64) float64 { return -v }), y, mirrored), 1, unchanged)
	})
}

func TestTheOutcomesOriginCostsNoDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y, spec := anyProblem(t)
		y = mapped(y, func(v float64) float64 { return math.Round(v*(1<<20)) / (1 << 20) }) // so that the shift is exact
		spec.Effects = []string{"mean", "quantile"}
		sameButScale(t, run(x, y, spec), run(x, mapped(y, func(v float64) float64 { return v + 1<<24 }), spec), 1, unchanged)
	})
}

func TestWholeWeightsEqualRepeatedRows(t *testing.T) {
	x, y := draw(3, 500)
	var w, longX, longY []float64
	for i := range x {
		w = append(w, float64(i%4))
		longX = append(longX, slices.Repeat(x[i:i+1], i%4)...)
		longY = append(longY, slices.Repeat(y[i:i+1], i%4)...)
	}
	const common = `"bandwidth": 0.7, "effects": ["mean", "quantile", "lorenz", "sd"]`
	weighted := estimate(t, must(table.New([]string{"x", "y", "w"}, x, y, w)), specOf(common+`, "weights": "w"`))
	for i, e := range estimate(t, xy(longX, longY), specOf(common)).Effects {
		for k, p := range e.Points {
			if got := *weighted.Effects[i].Points[k].Estimate; !near(got, *p.Estimate, 1e-8) {
				t.Errorf("%s[%d] = %v weighted, and %v repeated", e.Name, k, got, *p.Estimate)
			}
		}
	}
	if weighted.Sample.Used != 375 || !warns(weighted, "dropped-rows") {
		t.Errorf("zero weights: used %d, warnings %v", weighted.Sample.Used, weighted.Warnings)
	}
}

func TestAResultsSpecRepeatsIt(t *testing.T) {
	for _, extra := range []string{
		allEffects,
		`"method": "paper"`,
		`"outcome": " Y ", "cluster": "UNIT", "where": ["region != east"], "seed": 0`,
	} {
		first := estimate(t, panel(t), specOf(extra))
		var again core.Spec
		must(0, json.Unmarshal(must(json.Marshal(first.Spec)), &again))
		reporting := core.WithProgress(t.Context(), func(string, float64) {})
		if !reflect.DeepEqual(first, must(core.Estimate(reporting, panel(t), again))) {
			t.Errorf("%s: the result differs", extra)
		}
	}
}

func TestAnEstimatorRefitsOnlyWhenItMust(t *testing.T) {
	data := panel(t)
	estimator := core.NewEstimator(data)
	for _, step := range []struct {
		extra  string
		refits bool
	}{{``, true}, {`"level": 0.9, "draws": 300, "seed": 4`, false}, {`"order": 1`, true}} {
		refitted, last := false, 0.0
		ctx := core.WithProgress(t.Context(), func(stage string, fraction float64) {
			refitted = refitted || stage == "Selecting rows"
			if fraction < last || fraction > 1 {
				t.Errorf("progress went from %v to %v", last, fraction)
			}
			last = fraction
		})
		got := must(estimator.Estimate(ctx, specOf(step.extra)))
		if refitted != step.refits || !reflect.DeepEqual(got, estimate(t, data, specOf(step.extra))) {
			t.Errorf("%s: refitted = %v, or the result differs from a fresh one", step.extra, refitted)
		}
	}
}

func TestEveryStageCanBeCancelled(t *testing.T) {
	data := xy(draw(1, 40_000))
	for _, stage := range []string{"Selecting rows", "Choosing the bandwidth", "Fitting the quantile effect", "Drawing bands"} {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		ctx = core.WithProgress(ctx, func(current string, _ float64) {
			if current == stage || reports > 0 {
				reports++
				if reports == 2 { // within the stage, not at its start
					cancel()
				}
			}
		})
		slow := specOf(`"effects": ["quantile"], "draws": 5000`)
		if _, err := core.Estimate(ctx, data, slow); !errors.Is(err, context.Canceled) || reports != 2 {
			t.Errorf("%s: error %v after %d reports", stage, err, reports)
		}
		cancel()
	}
}

func TestAResultDoesNotDependOnTheCores(t *testing.T) {
	if testing.Short() {
		t.Skip("only a large sample is split between cores")
	}
	data := xy(draw(1, 150_000))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := estimate(t, data, specOf(``))
	runtime.GOMAXPROCS(2)
	if !reflect.DeepEqual(one, estimate(t, data, specOf(``))) {
		t.Error("the results differ")
	}
}
