package simulate

import (
	"encoding/json"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"rkdlab/core"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestThePapersTruthsInClosedForm(t *testing.T) {
	d := must(Lookup("paper"))
	sigma := 0.1295 * math.Sqrt(1-0.25*0.25)
	z := 0.8416212335729143 // Φ⁻¹(0.8)
	phi := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	for effect, c := range map[string][2]float64{
		"mean": {0, 0.5}, "quantile": {0.8, 0.5 + 2*sigma*z}, "distribution": {1 + sigma*z, -phi * (0.5 + 2*sigma*z) / sigma},
		"lorenz": {0.8, -1.5 * sigma * phi}, "sd": {0, 2 * sigma}, "iqr": {0, 2 * sigma * 1.3489795003921634},
	} {
		if got := d.Truth(effect, c[0]); math.Abs(got-c[1]) > 1e-12 {
			t.Errorf("%s: %v, want %v", effect, got, c[1])
		}
	}
	// A normal's Gini is σ/(μ√π); the sum over percentiles is within 0.1% of the integral.
	if got, want := d.Truth("gini", 0), 1.5*sigma/math.Sqrt(math.Pi); math.Abs(got/want-1) > 1e-3 {
		t.Errorf("gini: %v, want %v", got, want)
	}
}

func TestStatedKinksAndNoisesMatchTheDraws(t *testing.T) {
	for _, d := range append(designs(), Examples()[0].Design) {
		for stated, f := range map[*float64]func(float64) float64{&d.locationKink: d.location, &d.scaleKink: d.scale} {
			const h = 1e-7
			if got := (f(h) - 2*f(0) + f(-h)) / h; math.Abs(got-*stated) > 1e-5 {
				t.Errorf("%s: a slope changes by %v, not %v", d.name, got, *stated)
			}
		}
		const n = 40_000
		columns := must(must(d.Sample(t.Context(), n, 1, 0)).Numbers(t.Context(), 0, 1))
		q := d.noise.distribution.Quantile(0.3)
		below := 0.0
		partial := 0.0
		for i, running := range columns[0].Values {
			x := running - d.kink
			if e := (columns[1].Values[i] - d.location(x)) / d.scale(x); e <= q {
				below += 1.0 / n
				partial += e / n
			}
		}
		if math.Abs(below-0.3) > 0.015 || math.Abs(partial-d.noise.partialMean(q)) > 0.02 {
			t.Errorf("%s: %v below the 0.3 quantile, with partial mean %v against %v", d.name, below, partial, d.noise.partialMean(q))
		}
	}
}

// Moving the whole latent outcome by ε moves each feature by ε times the effect of a unit bend.
func TestTruthsOfWholeOutcomesAreDerivatives(t *testing.T) {
	features := func(level float64) map[string]float64 {
		f := bentLine("", level, 0, 0, 2.5, 12).recorded().whole.f
		var mean, square, lowest, quantile, before float64
		for k, upTo := range f {
			y, mass := float64(k), upTo-before
			mean += mass * y
			square += mass * y * y
			lowest += y * max(0, min(upTo, 0.6)-before)
			if before < 0.6 && 0.6 <= upTo {
				quantile = y + (0.6-before)/mass
			}
			before = upTo
		}
		return map[string]float64{
			"mean": mean, "sd": math.Sqrt(square - mean*mean), "lorenz": lowest / mean, "quantile": quantile,
			"distribution": f[0],
		}
	}
	const epsilon = 1e-5
	d := bentLine("", 8, 0, 1, 2.5, 12).recorded()
	above := features(8 + epsilon)
	below := features(8 - epsilon)
	for effect := range above {
		if got, want := d.Truth(effect, 0.6), (above[effect]-below[effect])/(2*epsilon); math.Abs(got/want-1) > 1e-6 {
			t.Errorf("%s: %v, want %v", effect, got, want)
		}
	}
}

func TestAStudyDoesNotDependOnTheCores(t *testing.T) {
	d := must(Lookup("wiggle"))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := must(d.Run(t.Context(), d.Spec(), 400, 12))
	runtime.GOMAXPROCS(4)
	if !reflect.DeepEqual(one, must(d.Run(t.Context(), d.Spec(), 400, 12))) {
		t.Error("the summaries differ")
	}
}

// Only one of these two samples has a test of homogeneity.
func TestATestThatOneSampleHasIsLeftOut(t *testing.T) {
	d := must(Lookup("weeks"))
	spec := d.Spec()
	spec.Effects = []string{"quantile"}
	spec.Quantiles = []float64{0.3, 0.6}
	spec.Draws = 50
	if _, err := json.Marshal(must(d.Run(t.Context(), spec, 300, 2))); err != nil {
		t.Error(err)
	}
}

// In this sample Newton's steps fail at many τ in a row on the global quartic, and one failure must not spoil the next start.
func TestAHardSampleForTheQuantileSolver(t *testing.T) {
	d := must(Lookup("paper"))
	spec := d.Spec()
	spec.Method = "paper"
	spec.Draws = 20
	spec.Effects = []string{"quantile", "lorenz"}
	if _, err := core.Estimate(t.Context(), must(d.Sample(t.Context(), 2000, 1, 249)), spec); err != nil {
		t.Error(err)
	}
}

// With 300 samples, 89% is three standard errors under the least coverage that we accept.
func TestBandsCover(t *testing.T) {
	if testing.Short() {
		t.Skip("a Monte Carlo study")
	}
	for name, n := range map[string]int{"paper": 1000, "lee": 2000, "wiggle": 2000, "fuzzy": 2000} {
		d := must(Lookup(name))
		spec := d.Spec()
		spec.Draws = 500
		for _, e := range must(d.Run(t.Context(), spec, n, 300)).Effects {
			if e.Samples < 290 || e.Coverage.Value < 0.89 || e.Coverage.Value == 1 {
				t.Errorf("%s %s covers %v of %d samples", name, e.Name, e.Coverage.Value, e.Samples)
			}
		}
	}
}

func TestThePlaygroundTradesBiasForVariance(t *testing.T) {
	for _, e := range Examples() {
		scene := must(e.Play(t.Context(), Knobs{Rows: 4000, Effect: -e.unit(), Curvature: 1, Bandwidth: e.reach / 2}))
		narrow, wide := scene.Sweep[0], scene.Sweep[len(scene.Sweep)-1]
		bias := func(trial Trial) float64 { return math.Abs(trial.Expected + e.unit()) }
		if bias(narrow) > 0.15*e.unit() || bias(wide) < e.unit() ||
			narrow.Interval[1]-narrow.Estimate < 3*(wide.Interval[1]-wide.Estimate) {
			t.Errorf("%s: narrow %+v, wide %+v", e.Name, narrow, wide)
		}
		if !slices.Contains(scene.Sweep, scene.Chosen) {
			t.Errorf("%s: the chosen trial is off the sweep", e.Name)
		}
	}
}
