package calls

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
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

// corrected estimates by cct on the panel, whose outcome is renamed, with the JSON members in extra laid over the spec.
func corrected(t *testing.T, outcome, extra string) *core.Result {
	header := `x,"` + strings.ReplaceAll(outcome, `"`, `""`) + `",`
	text := bytes.Replace(must(os.ReadFile("../../testdata/panel.csv")), []byte("x,y,"), []byte(header), 1)
	spec := core.Spec{Outcome: outcome, Running: "x", Kink: new(0.0), Method: "cct"}
	must(0, json.Unmarshal([]byte("{"+extra+"}"), &spec))
	return must(core.Estimate(t.Context(), must(table.Read(t.Context(), text, table.Options{})), spec))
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
	contains(t, calls[0].Code, `rdrobust(d$y, d$x, c = 0, deriv = 1, p = 2, scalepar = -0.5, level = 95, kernel = "triangular")`)
	contains(t, calls[1].Code, "rdrobust y x, c(0) deriv(1) p(2) scalepar(-0.5) level(95) kernel(triangular)\n")

	calls = Rdrobust(corrected(t, "y", everything))
	contains(t, calls[0].Code, `p = 1, h = 0.8, b = 0.8, level = 90, kernel = "uniform", fuzzy = d$noisy, covs = cbind(d$age, `,
		"cluster = d$unit, weights = d$weight")
	contains(t, calls[1].Code, `& age >= 25 & region != "east" & abs(x) < 0.7 & weight > 0 & (x <= -0.05 | x >= 0.05)`,
		"tabulate region", "group(unit)",
		"p(1) h(0.8) b(0.8) level(90) kernel(uniform) fuzzy(noisy) covs(age rkd_is1_*) vce(cluster rkd_cluster) weights(weight)")
}

func TestCallsAskForWhatTheyCannotSpell(t *testing.T) {
	r := corrected(t, "pay `x' $y /* z", sharp)
	r.Spec.Running = "log(x)"
	r.Spec.Where = []string{"x > 0 | x < 1", "x >= 2021-01-01"}
	calls := Rdrobust(r)
	contains(t, calls[0].Code, `rkd_1 that holds the values of "log(x)"`, `rkd_2 that holds 1 where "x > 0 | x < 1"`,
		"d[d$rkd_2 == 1 & d$rkd_3 == 1, ]", `"]], d$rkd_1,`)
	contains(t, calls[1].Code, "rdrobust rkd_1 rkd_2,")
	if code := calls[1].Code; strings.ContainsAny(code, "`$") || strings.Contains(code, "/*") {
		t.Errorf("Stata would act on a name in\n%s", code)
	}
}

func TestConditionsArePrintedOnlyWhereTheyKeepTheirMeaning(t *testing.T) {
	r := &core.Result{Sample: core.Sample{Columns: []string{"x", "town", "net pay", "abs(x)", "2020", "2021"}}}
	const asked = "d$rkd_1 == 1"
	for text, want := range map[string]string{
		"X = -1.5":                    "d$x == -1.5",
		"town == New York":            `d$town == "New York"`,
		"town ~= 'R&D'":               `d$town != "R&D"`,
		"town == 'x'":                 `d$town == "x"`,
		"net pay >= 3":                `d[["net pay"]] >= 3`,
		"abs(x) > 1":                  `d[["abs(x)"]] > 1`,
		"town == LA && max(x, 0) ≤ 2": `d$town == "LA" & pmax(d$x, 0) <= 2`,
		"town == X":                   asked,
		"`2021` > `2020`":             asked,
		"town == 'a' | town == 'b'":   asked,
		"log(x) < 1":                  asked,
		"x - `2020` > 30":             asked,
		"x == 01":                     asked,
		"x != NA":                     asked,
		"x > 4%":                      asked,
	} {
		if got := newScript(rDialect, r).condition(text); got != want {
			t.Errorf("%s is printed as %s", text, got)
		}
	}
}

// The call runs against a stand-in for rdrobust that fits the conventional estimate with lm.
func TestTheRCallSelectsTheSameRowsAndColumns(t *testing.T) {
	if _, err := exec.LookPath("Rscript"); err != nil {
		t.Skip("R is not installed")
	}
	r := corrected(t, awkward, everything)
	script := fmt.Sprintf(`data <- read.csv("../../testdata/panel.csv"); names(data)[2] <- %+q
library <- function(...) invisible(); summary <- function(v) cat(format(v, digits = 15))
rdrobust <- function(y, x, h, fuzzy, covs, weights, ...) {
  kink <- function(z) coef(lm(z ~ x * I(x >= 0) + covs, weights = weights, subset = abs(x) <= h))[["x:I(x >= 0)TRUE"]]
  kink(y) / kink(fuzzy)
}
%s`, awkward, Rdrobust(r)[0].Code)
	path := filepath.Join(t.TempDir(), "call.R")
	must(0, os.WriteFile(path, []byte(script), 0o600))
	command := exec.CommandContext(t.Context(), "Rscript", path)
	command.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	out, err := command.CombinedOutput()
	got, _ := strconv.ParseFloat(string(out), 64)
	if want := *r.Effects[0].Points[0].Estimate; err != nil || !(math.Abs(got/want-1) < 1e-9) {
		t.Errorf("R gives %s (%v), and the estimate is %v", out, err, want)
	}
}
