package core_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"rkdlab/core"
	"rkdlab/core/table"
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

// binCoverage returns the share of bins that have an interval, and the share of those that cover the true mean.
// Firms have five rows each, a small effect of their own, and a centre in x about which their rows spread.
func binCoverage(t *testing.T, spread float64, settings string) (given, covered float64) {
	random := rand.New(rand.NewPCG(3, 4))
	const rows, samples = 2000, 30
	var bins float64
	for range samples {
		x, y, firm := make([]float64, rows), make([]float64, rows), make([]float64, rows)
		var centre float64
		for i := range rows {
			if i%5 == 0 {
				centre = 2*random.Float64() - 1
			}
			firm[i] = float64(i / 5)
			x[i] = centre + spread*random.NormFloat64()
			y[i] = 3*math.Abs(x[i]) + 0.1*math.Sin(firm[i]) + random.NormFloat64()
		}
		data := must(table.New([]string{"x", "y", "firm"}, x, y, firm))
		plot := estimate(t, data, specOf(`"effects": ["mean"], "bandwidth": 1, `+settings)).Plot
		for i, interval := range plot.Intervals {
			bins++
			if interval == nil {
				continue
			}
			given++
			truth := 3 * math.Abs(plot.Bins[i].X)
			if interval[0] <= truth && truth <= interval[1] {
				covered++
			}
		}
	}
	return given / bins, covered / given
}

func TestBinIntervalsCoverOrAreWithheldUnderFixedEffects(t *testing.T) {
	const absorbed = `"covariates": ["factor(firm)"], "cluster": "firm"`
	given, covered := binCoverage(t, 1, absorbed+`, "order": 1`)
	if given < 0.9 || covered < 0.92 || covered > 0.98 {
		t.Errorf("where x varies within firms, %.3f of bins have an interval, and %.3f of those cover", given, covered)
	}
	given, _ = binCoverage(t, 0.02, absorbed)
	if given > 0 {
		t.Errorf("where firms nearly fix x, %.3f of bins have an interval", given)
	}
}
