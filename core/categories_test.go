package core_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"rkdlab/core"
	"rkdlab/core/table"
)

// agreesWithR compares figures with those of testdata/generate.R.
func agreesWithR(t *testing.T, name string, got ...float64) {
	t.Helper()
	var want map[string][]float64
	must(0, json.Unmarshal(must(os.ReadFile("testdata/categories.json")), &want))
	if !allNear(got, want[name], 1e-7) {
		t.Errorf("%s: got %v, R gives %v", name, got, want[name])
	}
}

func allNear(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return near(a, b, tolerance) })
}

// meanFigures lists what a result says of the mean effect.
func meanFigures(r *core.Result) []float64 {
	p := r.Effects[0].Points[0]
	figures := []float64{*p.Estimate, *p.SE, *p.Baseline, p.Interval[0], p.Interval[1], float64(p.Left), float64(p.Right)}
	if e := r.Effects[0].Elasticity; e != nil {
		figures = append(figures, e.Estimate, e.SE)
	}
	for _, point := range r.Plot.Fit {
		figures = append(figures, point[1])
	}
	return figures
}

const byUnit = `"effects": ["mean"], "order": 1, "covariates": ["age", "i.unit"], "cluster": "unit", "weights": "weight", `

func TestNestedCategoriesInTheFirstStage(t *testing.T) {
	first := estimate(t, panel(t), specOf(byUnit+`"bandwidth": 0.8, "treatment": "b"`)).FirstStage
	agreesWithR(t, "firstStage", first.Estimate, *first.SE)
}

func TestNestedCategoriesAndLoneRowsInADifference(t *testing.T) {
	var study core.Study
	must(0, json.Unmarshal([]byte(`{"columns": [{"spec": {}}, {"spec": {"bandwidth": 0.5}}]}`), &study))
	study.Spec = specOf(byUnit + `"bandwidth": 0.8`)
	gap := must(core.Compare(t.Context(), panel(t), study)).Differences[0].Effects[0].Points[0]
	agreesWithR(t, "difference", *gap.Estimate, *gap.SE)
}

// seenTwice returns two rows for each of some people, who differ in their level.
func seenTwice(seed uint64, people int) *table.Table {
	random := rand.New(rand.NewPCG(seed, 7))
	var x, y, person []float64
	for id := range people {
		level := 3 * random.NormFloat64()
		for range 2 {
			x = append(x, 2*random.Float64()-1)
			y = append(y, level+random.NormFloat64())
			person = append(person, float64(id))
		}
	}
	return must(table.New([]string{"x", "y", "person"}, x, y, person))
}

const personEffects = `"effects": ["mean"], "bandwidth": 0.8, "covariates": ["i.person"]`

func TestNestedStandardErrorsMatchTheSpreadOfEstimates(t *testing.T) {
	var estimates, errors []float64
	for seed := range uint64(400) {
		p := estimate(t, seenTwice(seed, 400), specOf(personEffects+`, "cluster": "person"`)).Effects[0].Points[0]
		estimates = append(estimates, *p.Estimate)
		errors = append(errors, *p.SE)
	}
	// The spread of 400 estimates is itself known to 3.5%.
	if se, spread := stat.Mean(errors, nil), stat.StdDev(estimates, nil); !near(se, spread, 0.11) {
		t.Errorf("the standard error averages %v, and the estimates' spread is %v", se, spread)
	}
}

func TestManyCategoriesWarnUnlessTheErrorsAllowForThem(t *testing.T) {
	for extra, want := range map[string]bool{
		`"method": "robust"`: true, `"method": "honest"`: true, `"method": "cct"`: true,
		`"method": "robust", "cluster": "person"`:                  false,
		`"method": "honest", "cluster": "person"`:                  false,
		`"method": "cct", "cluster": "person"`:                     true,
		`"method": "robust", "covariates": ["factor(person < 9)"]`: false,
		`"method": "cct", "covariates": ["factor(person < 9)"]`:    false,
	} {
		if got := warns(estimate(t, seenTwice(1, 400), specOf(personEffects+", "+extra)), "many-categories"); got != want {
			t.Errorf("%s: warned %v, want %v", extra, got, want)
		}
	}
}

// withLoneRows returns 400 rows of 6 firms and 4 years, then 50 that are alone in their firm, then a chain of 41.
// Only the chain's first row is alone at first: each shares a year or a firm with the next, and the last a year with the 400.
func withLoneRows() *table.Table {
	x, y := draw(3, 491)
	var firm, year, size, b, weight, row []float64
	for i := range x {
		f, when, link := i%6, i/6%4, i-450
		switch {
		case link >= 0:
			f = 1000 + (link+1)/2
			when = (20 - link/2) * 100
		case i >= 400:
			f = i
		}
		firm = append(firm, float64(f))
		year = append(year, float64(when))
		size = append(size, math.Sin(float64(i)))
		weight = append(weight, float64(1+i%3))
		b = append(b, 2+x[i]+2*max(x[i], 0)+0.05*math.Cos(float64(7*i)))
		row = append(row, float64(i))
		if i >= 400 {
			y[i] += 100
		}
	}
	return must(table.New([]string{"x", "y", "firm", "year", "size", "b", "weight", "row"}, x, y, firm, year, size, b, weight, row))
}

func TestLoneRowsChangeNothing(t *testing.T) {
	data := withLoneRows()
	for _, extra := range []string{
		`"treatmentAtKink": 2`,
		`"cluster": "firm", "weights": "weight"`,
		`"cluster": "firm", "jump": true, "treatment": "b", "slopeLeft": null, "slopeRight": null`,
		`"cluster": "row", "covariates": ["i.firm", "i.year", "0.1*(row < 400)"]`,
	} {
		spec := specOf(`"effects": ["mean"], "bandwidth": 1.1, "covariates": ["i.firm", "size", "i.year"], ` + extra)
		got := estimate(t, data, spec)
		spec.Where = []string{"row < 400"}
		want := estimate(t, data, spec)
		if !allNear(meanFigures(got), meanFigures(want), 1e-9) {
			t.Errorf("%s: got %v, want %v", extra, meanFigures(got), meanFigures(want))
		}
		if got.Sample.Fitted != 400 || got.Sample.Clusters != want.Sample.Clusters || got.Sample.Covariates[0].Categories != 6 {
			t.Errorf("%s: counted %+v", extra, got.Sample)
		}
		if !slices.EqualFunc(got.Plot.Bins, want.Plot.Bins, func(a, b core.Bin) bool { return a.Rows == b.Rows && near(a.Y, b.Y, 1e-9) }) {
			t.Errorf("%s: the plots differ", extra)
		}
		countsThem := func(w core.Warning) bool { return strings.Contains(w.Message, "91 rows alone") }
		sameCode := func(a, b core.Warning) bool { return a.Code == b.Code }
		others := slices.DeleteFunc(slices.Clone(got.Warnings), countsThem)
		if len(others) != len(got.Warnings)-1 || !slices.EqualFunc(others, want.Warnings, sameCode) {
			t.Errorf("%s: warned %v, and without the rows %v", extra, got.Warnings, want.Warnings)
		}
	}
}

func TestEveryMethodCountsClustersWithoutLoneRows(t *testing.T) {
	for _, method := range []string{"robust", "honest", "cct"} {
		spec := specOf(`"effects": ["mean"], "covariates": ["i.firm", "i.year"], "cluster": "firm", "bandwidth": 1.1`)
		spec.Method = method
		if r := estimate(t, withLoneRows(), spec); r.Sample.Clusters != 6 || !warns(r, "few-clusters") {
			t.Errorf("%s: %d clusters, and the warnings %v", method, r.Sample.Clusters, r.Warnings)
		}
	}
}

func TestAWindowOfLoneRowsIsRefused(t *testing.T) {
	_, err := core.Estimate(t.Context(), withLoneRows(), specOf(`"covariates": ["i.row"]`))
	if refusal(err) != "too-many-covariates covariates" {
		t.Errorf("got %v", err)
	}
}

func TestCovariatesThatFixTheSideLeaveTheLeftBaseline(t *testing.T) {
	const common = `"effects": ["mean"], "bandwidth": 0.8, "jump": true, "weights": "weight", "treatmentAtKink": 2, "covariates": `
	mean := estimate(t, panel(t), specOf(common+`["age", "factor(region, x >= 0)"]`)).Effects[0]
	agreesWithR(t, "sided", *mean.Points[0].Baseline, mean.Elasticity.Estimate, mean.Elasticity.SE)

	// Each pair spans the same terms, once the jump is among them.
	const old, young = `"(x >= 0)*(age > 40)"`, `"(x >= 0)*(age <= 40)"`
	const byAge = `"factor((x >= 0)*(1 + (age > 40)))"`
	for _, pair := range [][2]string{
		{`"age", "factor(x >= 0)"`, `"age"`},
		{`"town", "age", "factor(x >= 0)"`, `"town", "age"`},
		{`"x >= 0", "town", "age"`, `"town", "age"`},
		{old + `, "noisy", ` + young, byAge + `, "noisy"`},
		{young + `, "town", ` + old, byAge + `, "town"`},
		{`"factor((x >= 0)*(age > 40))", ` + young, byAge},
		{`"factor((x >= 0)*(age > 40))", "factor((x >= 0)*(age <= 40))"`, byAge},
	} {
		for _, method := range []string{"robust", "cct"} {
			figures := func(covariates string) []float64 {
				return meanFigures(estimate(t, panel(t), specOf(common+"["+covariates+`], "method": "`+method+`"`)))
			}
			if got, want := figures(pair[0]), figures(pair[1]); !allNear(got, want, 1e-8) {
				t.Errorf("%s with %s: got %v, want %v", method, pair[0], got[:9], want[:9])
			}
		}
	}
}

func TestCCTKeepsThePowersOfAYear(t *testing.T) {
	x, y := draw(4, 900)
	var year []float64
	for i := range y {
		since := float64(i % 11)
		year = append(year, 2005+since)
		y[i] += 0.02 * (since - 5) * (since - 5) * (since - 5)
	}
	data := must(table.New([]string{"x", "y", "year"}, x, y, year))
	for _, bandwidth := range []string{"null", "0.9"} {
		fit := func(covariates string) *core.Result {
			return estimate(t, data, specOf(`"method": "cct", "bandwidth": `+bandwidth+`, "covariates": [`+covariates+`]`))
		}
		want := meanFigures(fit(`"year - 2010", "(year - 2010)^2", "(year - 2010)^3"`))
		if got := fit(`"year", "year^2", "year^3"`); !allNear(meanFigures(got), want, 1e-6) || warns(got, "dropped-covariate") {
			t.Errorf("got %v, want %v", meanFigures(got)[:5], want[:5])
		}
		got := fit(`"year", "year^2", "year^3", "2*year"`)
		if !allNear(meanFigures(got), want, 1e-6) || !warns(got, "dropped-covariate") || got.Sample.Covariates[3].Coefficient != nil {
			t.Errorf("a collinear covariate gave %v, and the warnings %v", meanFigures(got)[:5], got.Warnings)
		}
	}
}
