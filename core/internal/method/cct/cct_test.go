package cct_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// figures are the estimate, its standard error and h, and then the same of the corrected one, with b.
type figures [6]float64

func figuresOf(r *core.Result) figures {
	p := r.Effects[0].Points[0]
	return figures{*p.Estimate, *p.SE, p.Bandwidth, p.Corrected.Estimate, p.Corrected.SE, p.Corrected.Bandwidth}
}

func (f figures) scaled(effect, bandwidth float64) figures {
	size := math.Abs(effect)
	return figures{f[0] * effect, f[1] * size, f[2] * bandwidth, f[3] * effect, f[4] * size, f[5] * bandwidth}
}

func agree(t *testing.T, name string, got, want figures) {
	t.Helper()
	for i := range got {
		if !(math.Abs(got[i]-want[i]) <= 1e-7*math.Abs(want[i])) {
			t.Errorf("%s:\n got %v\nwant %v", name, got, want)
			return
		}
	}
}

func TestEqualsDenseR(t *testing.T) {
	panel := must(table.Read(t.Context(), must(os.ReadFile("../../../testdata/panel.csv")), table.Options{}))
	var cases map[string]struct {
		Spec core.Spec
		Want figures
	}
	must(0, json.Unmarshal(must(os.ReadFile("testdata/expected.json")), &cases))
	for name, c := range cases {
		c.Spec.Method = "cct"
		agree(t, name, figuresOf(must(core.Estimate(t.Context(), panel, c.Spec))), c.Want)
	}
}

// A row has x, y, a treatment b, a covariate, a cluster and a weight.
type row struct{ x, y, b, age, unit, weight float64 }

func draw(n int) (rows []row) {
	random := rand.New(rand.NewPCG(1, 2))
	for range n {
		x := 2*random.Float64() - 1
		age := random.NormFloat64()
		b := 3 + x + 2*max(x, 0) + 0.05*random.NormFloat64()
		outcome := 6 + math.Sin(2*x) + b + 0.2*age + 0.3*random.NormFloat64()
		rows = append(rows, row{x, outcome, b, age, float64(random.IntN(80)), 1 + random.Float64()})
	}
	return rows
}

func changed(rows []row, change func(*row)) []row {
	rows = slices.Clone(rows)
	for i := range rows {
		change(&rows[i])
	}
	return rows
}

func tableOf(rows []row) *table.Table {
	columns := make([][]float64, 6)
	for _, r := range rows {
		for c, v := range []float64{r.x, r.y, r.b, r.age, r.unit, r.weight} {
			columns[c] = append(columns[c], v)
		}
	}
	return must(table.New([]string{"x", "y", "b", "age", "unit", "weight"}, columns...))
}

const (
	sharp = `"slopeLeft": 1, "slopeRight": 3`
	fuzzy = `"treatment": "b"`
)

func specOf(members string) core.Spec {
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), Method: "cct"}
	return must(spec, json.Unmarshal([]byte("{"+members+"}"), &spec))
}

func estimate(t *testing.T, rows []row, members string) *core.Result {
	t.Helper()
	r, err := core.Estimate(t.Context(), tableOf(rows), specOf(members))
	if err != nil {
		t.Fatal(members, err)
	}
	return r
}

func TestIdentities(t *testing.T) {
	smooth := draw(1500)
	// Steps of 0.02 are tied distances that rounding would tell apart.
	tied := changed(smooth, func(r *row) { r.x = (math.Floor(50*r.x) + 0.5) / 50 })
	for _, rows := range [][]row{smooth, tied, tied[:300]} {
		for _, members := range []string{
			sharp,
			sharp + `, "order": 3, "weights": "weight"`,
			fuzzy + `, "order": 1, "covariates": ["age"], "cluster": "unit", "weights": "weight"`,
		} {
			want := figuresOf(estimate(t, rows, members))
			check := func(name string, rows []row, extra string, want figures) {
				agree(t, name+", "+members, figuresOf(estimate(t, rows, members+extra)), want)
			}
			shuffled := slices.Clone(rows)
			rand.New(rand.NewPCG(3, 4)).Shuffle(len(rows), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
			check("shuffled", shuffled, "", want)
			check("jump", rows, `, "jump": true`, want)
			check("mirrored", changed(rows, func(r *row) { r.x = -r.x }), "", want)
			check("outcome's units", changed(rows, func(r *row) { r.y = 1e7 - 1000*r.y }), "", want.scaled(-1000, 1))
			check("other units", changed(rows, func(r *row) {
				r.age = 1e6 + 100*r.age
				r.weight = 7 * r.weight
			}), "", want)
			if strings.HasPrefix(members, sharp) {
				check("units of x", changed(rows, func(r *row) { r.x = 8000 + 5000*r.x }), `, "kink": 8000`, want.scaled(1.0/5000, 5000))
			}
		}
	}
}

func TestAWeightOfTwoIsARowTwice(t *testing.T) {
	rows := changed(draw(600), func(r *row) { r.weight = math.Round(r.weight) })
	twice := append(slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.weight == 1 }), rows...)
	const members = fuzzy + `, "bandwidth": 0.7, "covariates": ["age"]`
	got := figuresOf(estimate(t, rows, members+`, "weights": "weight"`))
	want := figuresOf(estimate(t, twice, members))
	got[1], got[4] = want[1], want[4] // a copy is not a new draw, so the errors differ
	agree(t, "weights", got, want)
}

// The category "far" is in the windows of the pilots' bias, but not in those of their γ.
func TestCategoriesEqualTheirIndicators(t *testing.T) {
	text := []byte("x,y,kind,far,old\n")
	for _, r := range draw(1500) {
		kind := "base,0,0"
		if math.Abs(r.x) > 0.45 && r.unit < 20 {
			kind = "far,1,0"
		} else if r.age > 0 {
			kind = "old,0,1"
		}
		text = fmt.Appendf(text, "%v,%v,%s\n", r.x, r.y, kind)
	}
	data := must(table.Read(t.Context(), text, table.Options{}))
	with := func(covariates string) figures {
		return figuresOf(must(core.Estimate(t.Context(), data, specOf(sharp+`, "covariates": `+covariates))))
	}
	agree(t, "categories", with(`["kind"]`), with(`["far", "old"]`))
}

func warns(r *core.Result, code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w core.Warning) bool { return w.Code == code })
}

func TestAJumpMovesOnlyThePlot(t *testing.T) {
	rows := draw(1500)
	jumped := estimate(t, changed(rows, func(r *row) { r.y += 5 * math.Ceil(r.x) }), sharp)
	agree(t, "jumped", figuresOf(jumped), figuresOf(estimate(t, rows, sharp)))
	fit := jumped.Plot.Fit
	if gap := fit[len(fit)/2][1] - fit[len(fit)/2-1][1]; math.Abs(gap-5) > 0.5 || len(jumped.Warnings) > 0 {
		t.Errorf("the plot jumps by %v, with the warnings %v", gap, jumped.Warnings)
	}
}

func TestWarnsOnlyOfClustersOnBothSides(t *testing.T) {
	const members = sharp + `, "cluster": "unit"`
	rows := draw(1500)
	if !warns(estimate(t, rows, members), "split-clusters") {
		t.Error("no warning")
	}
	if warns(estimate(t, changed(rows, func(r *row) { r.unit += 100 * math.Ceil(r.x) }), members), "split-clusters") {
		t.Error("a needless warning")
	}
}

func TestTheElasticityRestsOnTheCorrectedEstimate(t *testing.T) {
	for _, extra := range []string{"", `, "cluster": "unit"`} {
		// A mean of a million has next to no relative error, so the standard errors are in proportion too.
		e := estimate(t, changed(draw(1500), func(r *row) { r.y += 1e6 }), sharp+`, "treatmentAtKink": 3`+extra).Effects[0]
		p := e.Points[0]
		factor := 3 / *p.Baseline
		if math.Abs(e.Elasticity.Estimate/p.Corrected.Estimate/factor-1) > 1e-12 ||
			math.Abs(e.Elasticity.SE/p.Corrected.SE/factor-1) > 1e-5 {
			t.Errorf("the elasticity is %+v, from %+v", e.Elasticity, p.Corrected)
		}
	}
}

func TestRefusals(t *testing.T) {
	rows := draw(1500)
	for _, c := range []struct {
		change        func(*row)
		members, want string
	}{
		{func(*row) {}, sharp + `, "effects": ["mean", "quantile"]`, "not-for-method effects"},
		{func(*row) {}, sharp + `, "kernel": "tricube"`, "not-for-method kernel"},
		{func(r *row) { r.x = math.Floor(4 * r.x) }, sharp, "too-few-rows method"},
		{func(r *row) { r.y = math.Floor(math.Abs(r.x) + 0.1) }, sharp, "no-scatter method"},
		{func(r *row) { r.unit = math.Ceil(r.x) }, sharp + `, "cluster": "unit"`, "single-cluster method"},
		{func(r *row) { r.b = r.x + 2*max(r.x, 0) }, fuzzy, "no-bandwidth method"},
		{func(r *row) { r.b = 1 }, fuzzy, "no-kink treatment"},
	} {
		_, err := core.Estimate(t.Context(), tableOf(changed(rows, c.change)), specOf(c.members))
		if r, ok := errors.AsType[*message.Refusal](err); !ok || r.Code+" "+strings.Join(r.Settings, " ") != c.want {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestACappedTreatmentTakesTheSharpBandwidths(t *testing.T) {
	rows := changed(draw(1500), func(r *row) { r.b = 4 + 2*min(r.x, 0) })
	got := figuresOf(estimate(t, rows, fuzzy))
	want := figuresOf(estimate(t, rows, `"slopeLeft": 2, "slopeRight": 0`))
	got[1], got[4] = want[1], want[4] // the treatment's slope enters the neighbours' differences
	agree(t, "capped", got, want)
}

func TestDegenerateDataIsRefusedOrFinite(t *testing.T) {
	changes := []func(*row){
		func(*row) {},
		func(r *row) { r.x = math.Round(6 * r.x) },
		func(r *row) { r.x = math.Pow(r.x, 31) },
		func(r *row) { r.x = math.Trunc(1.2*r.x) * r.age },
		func(r *row) { r.x *= 1e200 },
		func(r *row) { r.x *= 1e-100 },
		func(r *row) { r.y *= 1e200 },
		func(r *row) { r.y = max(r.x, 0) },
		func(r *row) { r.y = math.Floor(r.unit / 78) },
		func(r *row) { r.age = r.y },
		func(r *row) { r.age = r.b },
		func(r *row) { r.age = r.x },
		func(r *row) { r.unit = math.Floor(3 * r.x) },
		func(r *row) { r.weight = math.Pow(1e-3, r.unit) },
	}
	for i, change := range changes {
		for _, n := range []int{24, 60, 400} {
			data := tableOf(changed(draw(n), change))
			for _, design := range []string{sharp, fuzzy} {
				for _, extra := range []string{
					`"order": 1`,
					`"order": 3`,
					`"cluster": "unit"`,
					`"covariates": ["age"], "weights": "weight"`,
					`"bandwidth": 3, "kernel": "uniform"`,
				} {
					r, err := core.Estimate(t.Context(), data, specOf(design+`, "draws": 20, `+extra))
					if err != nil {
						continue
					}
					if _, err := json.Marshal(r); err != nil {
						t.Errorf("change %d, %d rows, %s, %s: %v", i, n, design, extra, err)
					}
				}
			}
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	data := tableOf(draw(1_000_000))
	for name, members := range map[string]string{
		"sharp":      sharp,
		"everything": fuzzy + `, "covariates": ["age"], "cluster": "unit", "weights": "weight"`,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(core.Estimate(b.Context(), data, specOf(members)))
			}
		})
	}
}
