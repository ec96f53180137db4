package core_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/table"
)

func TestRefusalsHaveACodeAndSettings(t *testing.T) {
	x, y := draw(1, 400)
	coarse := mapped(x, func(v float64) float64 { return math.Floor(2*v) + 0.5 })
	flatNear := append([]float64{7}, make([]float64, len(y)-1)...)
	x[0] = 0.99
	labelled := "x,y,step\n"
	for i := range y {
		labelled += fmt.Sprintf("%d,%v,s%[1]d\n", i%20-10, y[i])
	}
	stepped := must(table.Read(t.Context(), []byte(labelled), table.Options{}))
	cases := []struct {
		data        *table.Table
		extra, want string
	}{
		{panel(t), `"kink": 9`, "kink-outside kink"},
		{panel(t), `"kink": -9`, "kink-outside kink"},
		{panel(t), `"bandwidth": 0.005`, "too-few-rows bandwidth"},
		{panel(t), `"slopeRight": 0.5`, "no-kink slopeLeft slopeRight"},
		{panel(t), `"slopeRight": null`, "missing-setting slopeLeft slopeRight"},
		{panel(t), `"outcome": "x"`, "same-column outcome"},
		{panel(t), `"where": ["region == east"], "cluster": "region"`, "single-cluster cluster"},
		{stepped, `"covariates": ["step"], "bandwidth": 20`, "absorbed-running covariates"},
		{panel(t), `"covariates": ["firm"], "bandwidth": 0.04`, "too-many-covariates covariates"},
		{panel(t), `"effects": ["lorentz"]`, "unknown-choice effects"},
		{panel(t), `"quantiles": [0.5, 1]`, "out-of-range quantiles"},
		{panel(t), `"level": 95`, "out-of-range level"},
		{panel(t), `"draws": 5`, "out-of-range draws"},
		{panel(t), `"curvature": 2`, "not-for-method curvature"},
		{panel(t), `"method": "honest", "curvatureScale": -1`, "out-of-range curvatureScale"},
		{panel(t), `"method": "paper", "cluster": "unit"`, "not-for-method method"},
		{panel(t), `"slopeLeft": null, "slopeRight": null, "treatment": "b", "effects": ["quantile"]`, "not-identified effects"},
		{panel(t), `"slopeLeft": null, "slopeRight": null, "treatment": "x"`, "no-kink treatment"},
		{xy(coarse, y), ``, "too-few-rows"},
		{xy(x, make([]float64, len(x))), ``, "constant-column outcome"},
		{xy(x, flatNear), `"bandwidth": 0.5`, "constant-column outcome"},
	}
	for _, c := range cases {
		if _, err := core.Estimate(t.Context(), c.data, specOf(c.extra)); refusal(err) != c.want {
			t.Errorf("%s: got %s (%v), want %s", c.extra, refusal(err), err, c.want)
		}
	}
}

func TestTheWordsOfRefusalsPointToTheMistake(t *testing.T) {
	for extra, want := range map[string]string{
		`"outcome": "agee"`:           `did you mean "age"`,
		`"outcome": "region"`:         "holds text",
		`"weights": "x"`:              `"x" is negative`,
		`"where": ["age > 200"]`:      "no rows are left after",
		`"where": ["region == West"]`: "did you mean",
		`"where": ["region > east"]`:  "no order",
		`"where": ["30 < age < 50"]`:  "join them with &",
		`"where": ["age"]`:            "write a column",
		`"donut": 5`:                  "donut",
		`"effects": ["lorentz"]`:      `did you mean "lorenz"`,
		`"kink": 9`:                   "right side is empty",
		`"kink": -9`:                  "left side is empty",
	} {
		_, err := core.Estimate(t.Context(), panel(t), specOf(extra))
		if !strings.Contains(strings.ToLower(fmt.Sprint(err)), want) {
			t.Errorf("%s: error %v, want one with %q", extra, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	x, y := draw(2, 2000)
	steep := make([]float64, len(y))
	for i := range y {
		steep[i] = y[i] + 300*math.Abs(x[i])
	}
	coded := append([]float64{-999, -999}, y[2:]...)
	for code, c := range map[string]struct {
		data  *table.Table
		extra string
	}{
		"dropped-rows":      {xy(x, append([]float64{math.NaN(), math.Inf(-1)}, y[2:]...)), ``},
		"mass-points":       {xy(mapped(x, func(v float64) float64 { return math.Round(20 * v) }), y), ``},
		"heaped-outcome":    {xy(x, mapped(y, math.Round)), ``},
		"negative-outcome":  {xy(x, mapped(y, func(v float64) float64 { return v - 6 })), ``},
		"steep-outcome":     {xy(x, steep), ``},
		"suspect-code":      {xy(x, coded), ``},
		"few-observations":  {xy(x[:50], y[:50]), ``},
		"few-clusters":      {panel(t), `"cluster": "region"`},
		"slope-mismatch":    {panel(t), `"treatment": "b", "slopeLeft": 2.5, "slopeRight": 0.5`},
		"dropped-covariate": {panel(t), `"covariates": ["age", "x"]`},
		"published-bands":   {panel(t), `"method": "paper"`},
		"covariates-unused": {panel(t), `"covariates": ["age"]`},
	} {
		if result := estimate(t, c.data, specOf(c.extra)); !warns(result, code) {
			t.Errorf("no %s among %v", code, result.Warnings)
		}
	}
	if got := estimate(t, panel(t), specOf(`"treatment": "b"`)).Warnings; len(got) > 0 {
		t.Errorf("a sound design warns: %v", got)
	}
}

func TestFiltersAndDroppedRows(t *testing.T) {
	x, y := draw(4, 300)
	text := "x,y,state,day,a>b\n0.1,.,LA,2020-01-01,1\n0.2,oops,LA,2020-01-01,1\n0.3,1,,2020-01-01,1\n"
	for i := range x {
		text += fmt.Sprintf("%v,%v,%s,2020-01-%02d,%d\n", x[i], y[i], []string{"LA", "New York", "TX"}[i%3], 1+i%10, i%2)
	}
	data := must(table.Read(t.Context(), []byte(text), table.Options{}))
	for where, used := range map[string]int{
		`"state == LA"`:               100,
		`"State != 'New York'"`:       200,
		`"day <= 2020-01-05"`:         151,
		`"y < ."`:                     301,
		`"a>b == TRUE", "state = TX"`: 50,
	} {
		if got := estimate(t, data, specOf(`"effects": ["mean"], "where": [`+where+`]`)).Sample.Used; got != used {
			t.Errorf("%s keeps %d rows, want %d", where, got, used)
		}
	}
	want := `Dropped 3 rows: 1 where "state" is missing (line 4), 1 where "y" is missing (line 2) and ` +
		`1 where "y" is unreadable or infinite, such as "oops" (line 3).`
	if got := estimate(t, data, specOf(`"where": ["state != TX"]`)).Warnings[0].Message; got != want {
		t.Errorf("got %s", got)
	}
}

// Whatever the data, there is a refusal or a result whose every number is finite, with no zero standard error.
func TestOddDataNeverGivesAnEmptyCertainty(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	runnings := []func(float64) float64{
		func(v float64) float64 { return v },
		func(v float64) float64 { return math.Round(5 * v) },
		func(v float64) float64 { return math.Tan(1.57 * v) },
		func(v float64) float64 { return v * (1e-6 + max(v, 0)) },
		func(v float64) float64 { return v + math.Copysign(50, v) },
		func(v float64) float64 { return math.Trunc(1.5*v) * v },
	}
	outcomes := []func(x, y float64) float64{
		func(_, y float64) float64 { return y },
		func(x, _ float64) float64 { return 3 + math.Abs(x) },
		func(_, y float64) float64 { return math.Round(y / 12) },
		func(_, y float64) float64 { return max(0, y-6.5) },
		func(_, y float64) float64 { return math.Exp(8 * y) },
		func(x, y float64) float64 { return 1 + max(0, math.Copysign(y, x)) },
		func(_, y float64) float64 { return y * 1e200 },
	}
	results := 0
	for i := range 4 * len(runnings) * len(outcomes) {
		x, y := draw(uint64(i), []int{30, 90, 700}[random.IntN(3)])
		x = mapped(x, runnings[i%len(runnings)])
		for k := range y {
			y[k] = outcomes[i%len(outcomes)](x[k], y[k])
		}
		spec := specOf(allEffects + `, "draws": 20, "quantiles": [0.02, 0.5, 0.9]`)
		spec.Order = 1 + random.IntN(3)
		spec.Method = []string{"robust", "honest", "paper"}[random.IntN(3)]
		result, err := core.Estimate(t.Context(), xy(x, y), spec)
		if err != nil {
			continue
		}
		results++
		if _, err := json.Marshal(result); err != nil {
			t.Fatalf("case %d: %v", i, err)
		}
		for _, e := range result.Effects {
			for _, p := range e.Points {
				if p.SE == nil && (p.Why == nil || p.Reason != p.Why.String()) || p.SE != nil && *p.SE <= 1e-9*math.Abs(*p.Estimate) {
					t.Errorf("case %d: %s has %s", i, e.Name, must(json.Marshal(p)))
				}
			}
		}
	}
	if results < 80 {
		t.Errorf("only %d cases gave a result", results)
	}
}
