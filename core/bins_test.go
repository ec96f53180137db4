package core_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"rkdlab/core"
)

func TestBinIntervalsAgreeWithR(t *testing.T) {
	var want map[string][]float64
	must(0, json.Unmarshal(must(os.ReadFile("testdata/bins.json")), &want))
	const clustered = `"weights": "weight", "cluster": "firm"`
	for name, settings := range map[string]string{
		"plain":          `"level": 0.9`,
		"treatment":      `"treatment": "noisy"`,
		"weights":        `"weights": "weight"`,
		"clusters":       clustered,
		"covariates":     clustered + `, "covariates": ["age", "region"]`,
		"share":          `"outcome": "y > 6"`,
		"clusteredShare": clustered + `, "outcome": "y > 6"`,
	} {
		r := estimate(t, panel(t), specOf(`"effects": ["mean"], "bandwidth": 0.5, "bins": 4, "order": 1, "kernel": "uniform", `+settings))
		plot := r.Plot
		if r.FirstStage != nil {
			plot = r.FirstStage.Plot
		}
		var got []float64
		for _, interval := range plot.Intervals {
			got = append(got, interval[:]...)
		}
		if !allNear(got, want[name], 1e-7) {
			t.Errorf("%s: got %v, R gives %v", name, got, want[name])
		}
	}
}

func TestABinThatCannotShowItsErrorHasNoInterval(t *testing.T) {
	x, y := draw(5, 2000)
	const settings = `"effects": ["mean"], "bandwidth": 0.9`
	tied := mapped(x, func(v float64) float64 { return math.Round(15*v) / 15 })
	plot := estimate(t, xy(tied, y), specOf(settings+`, "bins": 100, "cluster": "x"`)).Plot
	if len(plot.Intervals) != len(plot.Bins) || slices.ContainsFunc(plot.Intervals, func(i *[2]float64) bool { return i != nil }) {
		t.Errorf("bins of one cluster have the intervals %v", plot.Intervals)
	}

	const limit = 0.1 // has no exact mean in floating point
	for i := range y {
		if x[i] > 0.5 {
			y[i] = limit
		}
	}
	plot = estimate(t, xy(x, y), specOf(settings)).Plot
	capped := func(b core.Bin) bool { return near(b.Y, limit, 1e-12) }
	if !slices.ContainsFunc(plot.Bins, capped) {
		t.Fatal("no bin is at the cap")
	}
	for i, bin := range plot.Bins {
		if capped(bin) != (plot.Intervals[i] == nil) {
			t.Errorf("the bin %v has the interval %v", bin, plot.Intervals[i])
		}
	}

	exact := estimate(t, panel(t), specOf(settings+`, "treatment": "0.5*x + 2*max(x, 0)"`)).FirstStage.Plot
	if exact.Intervals != nil {
		t.Errorf("an exact treatment has the intervals %v", exact.Intervals)
	}
}
