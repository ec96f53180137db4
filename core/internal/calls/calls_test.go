package calls

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/table"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const awkward = `=1+1 <b>|*a_b*| $5 & 10% #{x}^~\input{no} [z] "ö" 工资 ≥ 🙂`

// panel returns the test data, with the outcome renamed.
func panel(outcome string) []byte {
	header := `x,"` + strings.ReplaceAll(outcome, `"`, `""`) + `",`
	return bytes.Replace(must(os.ReadFile("../../testdata/panel.csv")), []byte("x,y,"), []byte(header), 1)
}

// corrected estimates by cct on the panel, with the JSON members in extra laid over the spec. It forgets the grid of x.
func corrected(t *testing.T, outcome, extra string) *core.Result {
	spec := core.Spec{Outcome: outcome, Running: "x", Kink: new(0.0), Method: "cct"}
	must(0, json.Unmarshal([]byte("{"+extra+"}"), &spec))
	r := must(core.Estimate(t.Context(), must(table.Read(t.Context(), panel(outcome), table.Options{})), spec))
	r.Sample.Facts.Grid = 0
	return r
}

const (
	sharp      = `"slopeLeft": 2.5, "slopeRight": 0.5`
	everything = `"treatment": "noisy", "order": 1, "kernel": "uniform", "bandwidth": 0.8, "level": 0.9, "donut": 0.05,
		"covariates": ["age", "region"], "cluster": "unit", "weights": "weight",
		"where": ["age >= 25", "region <> east & abs(x) < 0.7"]`
)

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestCallsCarryEverySetting(t *testing.T) {
	calls := Rdrobust(corrected(t, "y", sharp))
	contains(t, calls[0].Code, `c = 0, deriv = 1, p = 2, scalepar = -0.5, level = 95, kernel = "triangular"), all = TRUE)`)
	contains(t, calls[1].Code, "rdrobust y x, c(0) deriv(1) p(2) scalepar(-0.5) level(95) kernel(triangular) all\n", "Stata 16")

	r := corrected(t, "y", everything)
	calls = Rdrobust(r)
	contains(t, calls[0].Code, `p = 1, h = 0.8, b = 0.8, level = 90, kernel = "uniform", fuzzy = d$noisy, covs = cbind(scale(d$age), `,
		"cluster = group_of(d$unit), weights = d$weight")
	contains(t, calls[1].Code, `& age >= 25 & region != "east" & abs(x) < 0.7 & !missing(abs(x)) & weight > 0 & (x <= -0.05 | x >= 0.05)`,
		"assert _N == "+strconv.Itoa(r.Sample.Used), `tabulate rkd_group1 if !(region == "north")`, "std(age)", "group(unit)",
		"p(1) h(0.8) b(0.8) level(90) kernel(uniform) fuzzy(noisy) covs(rkd_z1 rkd_is1_*) vce(cluster rkd_cluster) weights(weight)")

	r.Sample.Facts.Grid = 100
	contains(t, Rdrobust(r)[1].Code, "rkd_1 = round(100 * x)", "(rkd_1 <= -5 | rkd_1 >= 5)", "rdrobust y rkd_1,", "h(80) b(80)")
}

func TestCallsNeverCompareALongIdAsANumber(t *testing.T) {
	for _, where := range []string{"unit < 1152921504606846977", "unit != 1152921504606846977", "!inlist(unit, 1152921504606846977)"} {
		for _, call := range Rdrobust(corrected(t, "y", sharp+`, "where": ["`+where+`"]`)) {
			contains(t, call.Code, "First make a variable rkd_1 that holds 1 where "+strconv.Quote(where))
		}
	}
}

func TestCallsAskForWhatTheyCannotSpell(t *testing.T) {
	r := corrected(t, "pay `x' $y /* z", sharp)
	r.Spec.Running = "round(x, 2)"
	r.Spec.Where = []string{"x >= 2021-01-01T10:00"}
	calls := Rdrobust(r)
	contains(t, calls[0].Code, "d$rkd_1 <- round(d$x, 2)", `rkd_2 that holds 1 where "x >= 2021-01-01T10:00"`, "d$rkd_2 == 1")
	contains(t, calls[1].Code, `rkd_2 that holds the values of "round(x, 2)"`, "rdrobust rkd_1 rkd_2,")
	if code := calls[1].Code; strings.ContainsAny(code, "`$") || strings.Contains(code, "/*") {
		t.Errorf("Stata would act on a name in\n%s", code)
	}
}

const asked = "rkd_1 == 1"

// Stata takes a missing value for the largest number, and for true.
func TestStataConditionsKeepOurRulesForMissingValues(t *testing.T) {
	facts := &core.Facts{Columns: map[string]core.ColumnFacts{
		"a": {Kind: "number"}, "b": {Kind: "number"}, "rate": {Kind: "float"}, "day": {Kind: "stata-days"},
		"odd": {Kind: "number", Unreadable: true}, "town": {Kind: "text", Texts: []string{"A", "$x"}},
		"region": {Kind: "number", Numbers: map[string][]float64{"east": {2, 5}}},
	}}
	r := &core.Result{Sample: core.Sample{Columns: slices.Collect(maps.Keys(facts.Columns)), Facts: facts}}
	for text, want := range map[string]string{
		"a > 1 | b > 2":     "(a > 1 & !missing(a) | b > 2 & !missing(b))",
		"!(a > 1 & b)":      "(a <= 1 & !missing(a) | b == 0)",
		"a > B":             "a > b & !missing(a, b)",
		"a < .":             "!missing(a)",
		"2^a^b > 1":         "(cond(missing(2, (cond(missing(a, b), ., a ^ b))), ., 2 ^ (cond(missing(a, b), ., a ^ b)))) > 1",
		"max(a, 0) < 2":     "cond(missing(a, 0), ., max(a, 0)) < 2",
		"(a > 1) + b == 1":  "((cond(a > 1 & !missing(a), 1, cond(a <= 1 & !missing(a), 0, .))) + b) == 1",
		"rate <= 0.2":       "float(rate) <= float(0.2) & !missing(rate)",
		"region == east":    "(region == 2 | region == 5) & !missing(region)",
		"day >= 2021-01-31": `day >= daily("2021-01-31", "YMD")`,
		"town != A":         `town != "A" & !missing(town)`,
		"town == '$x'":      asked,
		"a < 2015-01":       asked,
		"cond(a, b, .) > 1": "cond(a == 1, b, cond(a == 0, ., .)) > 1",
		"missing(odd)":      asked,
	} {
		if got := newScript(stataDialect, r).condition(text); !strings.HasPrefix(got, want) {
			t.Errorf("%s is printed as %s", text, got)
		}
	}
}

func TestAResultWithoutFactsGuessesNoText(t *testing.T) {
	r := &core.Result{Sample: core.Sample{Columns: []string{"x", "town", "net pay"}}}
	for text, want := range map[string]string{
		"X = -1.5":            "d$x == -1.5",
		"net pay >= 3":        `d[["net pay"]] >= 3`,
		"log(x) < 1 | x > 20": "(if_finite(log(d$x)) < 1 | d$x > 20)",
		"town == east":        "d$" + asked,
		"town == X":           "d$" + asked,
	} {
		if got := newScript(rDialect, r).condition(text); got != want {
			t.Errorf("%s is printed as %s", text, got)
		}
	}
}
