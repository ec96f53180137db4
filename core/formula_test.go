package core_test

import (
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func reading(r *core.Result) string { return fmt.Sprintf("%+v", report.Describe(r)) }

func TestLogsAreReadAsPercentages(t *testing.T) {
	x, y := draw(3, 2000)
	y = mapped(y, func(v float64) float64 { return v / 100 }) // so that the mean log is negative
	b := mapped(x, func(v float64) float64 { return math.Exp(-1 + 0.5*v + 2*max(v, 0)) })
	data := must(table.New([]string{"x", "y", "b", "logged", "log(z)"}, x, y, b, mapped(y, math.Log), y))
	run := func(extra string) (*core.Result, core.Point, *core.Elasticity) {
		r := estimate(t, data, specOf(`"effects": ["mean", "gini"], "bandwidth": 0.8, `+extra))
		return r, r.Effects[0].Points[0], r.Effects[0].Elasticity
	}

	_, twin, _ := run(`"outcome": "logged"`)
	r, p, e := run(`"outcome": "log(y)", "treatmentAtKink": 3`)
	if !reflect.DeepEqual(p, twin) || !near(e.Estimate, 3**p.Estimate, 1e-12) || !near(e.SE, 3**p.SE, 1e-9) {
		t.Errorf("a log outcome: %+v", e)
	}
	if said := reading(r); !strings.Contains(said, "% per unit of the treatment") || !strings.Contains(said, "depend on the units") {
		t.Error(said)
	}
	r, p, e = run(`"outcome": "log(y)", "treatment": "log(b)"`)
	if !near(e.Estimate, *p.Estimate, 1e-12) || !near(e.Treatment, -1, 1e-9) || !strings.Contains(reading(r), "for 1% more") {
		t.Errorf("both logs: %+v", e)
	}
	_, p, e = run(`"treatment": "log(b)"`)
	if !near(e.Estimate, *p.Estimate / *p.Baseline, 1e-12) {
		t.Errorf("a log treatment: %+v", e)
	}
	r, p, e = run(`"outcome": "log(z)", "treatmentAtKink": 3`)
	if !near(e.Estimate, 3**p.Estimate / *p.Baseline, 1e-12) || !strings.Contains(reading(r), "takes as a level") {
		t.Errorf("a column named like a log: %+v", e)
	}
	for outcome, scale := range map[string]string{
		"(log(y / b))": "log", "log(y) - log(b)": "log", "log(y + b)": "log", "log(1 + y)": "near-log", "asinh(y)": "near-log",
		"-100 * log(y)": "from-log", "log(y) > -2.8": "", "exp(log(y))": "",
		"y / log(2)": "", "asinh(1) * y": "", "log(y) / log(2)": "from-log", "y / log(2 + b)": "from-log",
		"log(y) - log(2)": "log", "1 + log(y)": "log", "log(y * (1 + 2))": "log", "log((y + 1) / 2)": "near-log",
	} {
		r, _, e = run(`"treatmentAtKink": 3, "outcome": "` + outcome + `"`)
		if r.OutcomeScale != scale || (e == nil) != (scale == "from-log") ||
			strings.Contains(reading(r), "close to a log") != (scale == "near-log") {
			t.Errorf("%s: the scale %q, and %+v", outcome, r.OutcomeScale, e)
		}
		if calledLog := strings.Contains(reading(r), "shares of a log"); calledLog && (scale == "" || scale == "from-log") {
			t.Errorf("%s is called a log", outcome)
		}
	}
}

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]float64{
		"8,720.83": 8720.83, "8.720,83": 8720.83, "−1 234,5": -1234.5, "1,234,567": 1234567, "12,34,567": 1234567, "1'250": 1250,
		"4.575": 4.575, "0,575": 0.575, "4%": 0.04, "1.1 %": 0.011, "1/26": 1.0 / 26, "50% / 26": 0.5 / 26, "1e3": 1000,
	} {
		var s core.Spec
		if err := s.Set("kink", text); err != nil || *s.Kink != want {
			t.Errorf("%s: %v, %v", text, s.Texts()["kink"], err)
		}
	}
	for text, want := range map[string]string{
		"4,575": "4575 or 4.575", "1/2,000": "2000 or 2", "1/0": "number", "1,23,4": "number",
		"0.25,0.5": "number", "1/2/2020": "number", "%": "number",
	} {
		if err := new(core.Spec).Set("kink", text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
	var s core.Spec
	must(0, s.Set("quantiles", "0.25,50%, 3/4"))
	must(0, s.Set("draws", "10,000"))
	if !slices.Equal(s.Quantiles, []float64{0.25, 0.5, 0.75}) || s.Draws != 10000 {
		t.Error(s.Texts())
	}
}

func TestListsSplitOutsideBracketsAndQuotes(t *testing.T) {
	for _, want := range [][]string{
		{"factor(a, b)", "max(min(a, 1), 0)", "`pay, net`", `town == "a, (b"`, "age"},
		{"driver's age", "men's pay", "size (cm", `5" nails`},
	} {
		var s core.Spec
		must(0, s.Set("covariates", strings.Join(want, ", ")))
		if !slices.Equal(s.Covariates, want) {
			t.Errorf("got %q", s.Covariates)
		}
	}
	for _, want := range [][]string{{"a(", "b)"}, {"'a", "b'"}, {"factor(a, b)", "c"}} {
		var s core.Spec
		must(0, s.Set("covariates", core.Spec{Covariates: want}.Texts()["covariates"]...))
		if !slices.Equal(s.Covariates, want) {
			t.Errorf("%q reads back as %q", want, s.Covariates)
		}
	}
}

func TestAProblemIsPlacedInUTF16(t *testing.T) {
	data := must(table.New([]string{"💶 é", "age"}, []float64{1}, []float64{2}))
	name := core.FormulaName("💶 é")
	if problem := must(core.CheckFormula(t.Context(), data, "outcome", name+" + age")); problem != nil {
		t.Error(problem)
	}
	problem := must(core.CheckFormula(t.Context(), data, "outcome", name+" + sqr(age)"))
	if problem == nil || problem.Code != "unknown-function" || problem.Start != 9 || problem.End != 12 {
		t.Error(problem)
	}
}

func TestAnExtractRepeatsFormulasOnStataDatesAndLabels(t *testing.T) {
	data := must(table.Read(t.Context(), must(os.ReadFile("internal/sample/testdata/dates.dta")), table.Options{}))
	spec := specOf(`"outcome": "log(y + 1)", "running": "noon - date('2020-03-01')", "covariates": ["i.share"],
		"where": ["sex == man | day < 2020-04-01"]`)
	var columns []int
	for _, name := range estimate(t, data, spec).Sample.Columns {
		columns = append(columns, must(data.Find(name)))
	}
	const want = "sex,day,y,noon,share\nwoman,2020-01-01,0,2020-01-01 12:00:00,0\n"
	if got, err := report.Extract(t.Context(), data, columns, spec); !strings.HasPrefix(string(got), want) {
		t.Errorf("%.80q, %v", got, err)
	}
}
