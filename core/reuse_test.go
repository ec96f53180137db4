package core_test

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"runtime"
	"testing"

	"rkdlab/core"
)

// otherValues has, for every setting, texts that it may take on the panel beside its first one. A few are refused.
var otherValues = map[string][]string{
	"outcome": {"whole", "Y", "log(y - 6)"}, "running": {"X", "x * 2"}, "kink": {"0.1"}, "treatment": {"b", "noisy"},
	"slopeLeft": {"0"}, "slopeRight": {"3"}, "treatmentAtKink": {"2"}, "effects": {"mean", "mean,distribution"},
	"method": {"honest", "cct"}, "order": {"1", "3"}, "kernel": {"uniform"}, "bandwidth": {"0.8", "0.001"},
	"quantiles": {"0.3,0.6"}, "thresholds": {"5,6"}, "curvature": {"1"}, "curvatureScale": {"2"},
	"level": {"0.9"}, "errors": {"hc1"}, "draws": {"300"}, "seed": {"7"},
	"covariates": {"age", "AGE,region", "log(age - 30)"}, "cluster": {"unit", "firm"}, "weights": {"weight", "age"},
	"where": {"age > 30", "age < 50", "age > 1000"}, "donut": {"0.05"}, "jump": {"true"},
	"outcomeLabel": {"Pay"}, "outcomeUnit": {"$"}, "runningLabel": {"Size"}, "runningUnit": {"m"},
	"treatmentLabel": {"Grant"}, "treatmentUnit": {"$"}, "step": {"10"}, "plotRange": {"0.5"}, "bins": {"10"},
}

func outcomeAsText(r *core.Result, err error) string {
	if err != nil {
		return err.Error()
	}
	return string(must(json.Marshal(r)))
}

// Every setting leaves its first value and returns to it, in a random order, while two others are away from theirs.
func TestAReusedEstimatorGivesWhatAFreshOneGives(t *testing.T) {
	data := panel(t)
	reused := core.NewEstimator(data)
	spec := specOf(`"draws": 200`)
	first := spec.Texts()
	steps, refusals := 0, 0
	set := func(key string, texts ...string) {
		if err := spec.Set(key, texts...); err != nil {
			t.Fatal(err)
		}
		got, err := reused.Estimate(t.Context(), spec)
		if outcomeAsText(got, err) != outcomeAsText(core.Estimate(t.Context(), data, spec)) {
			t.Fatalf("after %s = %q, the reused estimator differs on %v", key, texts, spec.Texts())
		}
		steps++
		if err != nil {
			refusals++
			return
		}
		// What a caller does to a result must not reach the next.
		clear(got.Sample.Columns)
		clear(got.Spec.Covariates)
		for _, w := range got.Warnings {
			clear(w.Settings)
		}
	}
	var changes [][2]string
	for _, setting := range core.Settings() {
		if len(otherValues[setting.Key]) == 0 {
			t.Fatalf("the walk has no value for %s", setting.Key)
		}
		for _, text := range otherValues[setting.Key] {
			changes = append(changes, [2]string{setting.Key, text})
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, others := range []int{0, 2} {
		random.Shuffle(len(changes), func(i, k int) { changes[i], changes[k] = changes[k], changes[i] })
		for i, change := range changes {
			set(change[0], change[1])
			if i >= others {
				key := changes[i-others][0]
				set(key, first[key]...)
			}
		}
	}
	if 3*refusals > steps {
		t.Errorf("%d of %d steps were refused, and so show little", refusals, steps)
	}
}

// Progress is reported by rows visited, and so counts work without a clock.
func TestAChangedFitLeavesTheRowsSorted(t *testing.T) {
	data := xy(draw(1, 100_000))
	selecting := func(e *core.Estimator, settings string) (reports int) {
		ctx := core.WithProgress(t.Context(), func(stage string, _ float64) {
			if stage == "Selecting rows" {
				reports++
			}
		})
		must(e.Estimate(ctx, specOf(`"effects": ["mean"], `+settings)))
		return reports
	}
	estimator := core.NewEstimator(data)
	first := selecting(estimator, `"order": 2`)
	for _, settings := range []string{`"order": 1`, `"kernel": "uniform"`, `"bandwidth": 0.5`} {
		if again := selecting(estimator, settings); 4*again > first {
			t.Errorf("with %s, selecting rows took %d reports, after %d at first", settings, again, first)
		}
	}
}

func TestACancelledEstimateLeavesNothingHalfDone(t *testing.T) {
	data := xy(draw(2, 50_000))
	spec := specOf(`"effects": ["mean"], "where": ["y > 2"]`)
	want := outcomeAsText(core.Estimate(t.Context(), data, spec))
	for _, last := range []int{2, 4, 8, 16} {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		ctx = core.WithProgress(ctx, func(string, float64) {
			reports++
			if reports == last {
				cancel()
			}
		})
		estimator := core.NewEstimator(data)
		if _, err := estimator.Estimate(ctx, spec); err == nil {
			t.Fatalf("the estimate ended before report %d", last)
		}
		if outcomeAsText(estimator.Estimate(t.Context(), spec)) != want {
			t.Errorf("a cancel at report %d changed the next result", last)
		}
	}
}

func TestASecondCoreChangesNoDigit(t *testing.T) {
	if runtime.GOARCH == "wasm" {
		t.Skip("WebAssembly has one core")
	}
	data := xy(draw(3, 150_000))
	on := func(cores int) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return string(must(json.Marshal(estimate(t, data, specOf(`"draws": 200`)))))
	}
	if on(1) != on(2) {
		t.Error("the results differ")
	}
}
