package report_test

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
	"rkdlab/core/report"
	"rkdlab/core/table"
)

// corrected estimates by cct on the panel, whose outcome is renamed, with the JSON members in extra laid over the spec.
func corrected(t *testing.T, outcome, extra string) *core.Result {
	text := bytes.Replace(must(os.ReadFile("../testdata/panel.csv")), []byte("x,y,"), []byte(`x,"`+strings.ReplaceAll(outcome, `"`, `""`)+`",`), 1)
	spec := core.Spec{Outcome: outcome, Running: "x", Kink: new(0.0), Method: "cct"}
	must(0, json.Unmarshal([]byte("{"+extra+"}"), &spec))
	return must(core.Estimate(t.Context(), must(table.Read(t.Context(), text, table.Options{})), spec))
}

const (
	sharp      = `"slopeLeft": 2.5, "slopeRight": 0.5`
	everything = `"treatment": "noisy", "order": 1, "kernel": "uniform", "bandwidth": 0.8, "level": 0.9, "donut": 0.05,
		"covariates": ["age", "region"], "cluster": "unit", "weights": "weight", "where": ["age >= 25", "region <> east"]`
)

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestEveryFormatShowsBothRows(t *testing.T) {
	r := made("mean", false, [2]float64{1, 5})
	p := &r.Effects[0].Points[0]
	p.Estimate = new(2.0)
	p.Corrected = &core.Corrected{Estimate: 3, SE: 1.02, Bandwidth: 1.5}
	// 2 ± 1.96·0.5
	for format, rows := range map[string][]string{
		"text":     {"Conventional 2.000 0.500 [1.020, 2.980] 1 1.5", "Robust 3.000 1.020 [1.000, 5.000] 1 1.5", "library(rdrobust)", "restore"},
		"markdown": {"| Conventional | 2.000 | 0.500 | [1.020, 2.980] | 1 | 1.5 |", "| Robust | 3.000 | 1.020 | [1.000, 5.000] |", "```r", "```stata"},
		"latex":    {`Conventional & $2.000$ \\ & $(0.500)$ \\ & $[1.020,\ 2.980]$`, `Robust & $3.000$ \\ & $(1.020)$ \\ & $[1.000,\ 5.000]$`, `Bias bandwidth & $1.5$`},
	} {
		contains(t, strings.Join(strings.Fields(string(must(report.Result(r, format)))), " "), rows...)
	}
	if calls := report.Describe(made("mean", false, [2]float64{1, 5})).Calls; calls != nil {
		t.Errorf("another method has the calls %v", calls)
	}
}

func TestCallsCarryEverySetting(t *testing.T) {
	calls := report.Describe(corrected(t, "y", sharp)).Calls
	contains(t, calls[0].Code, `rdrobust(d$y, d$x, c = 0, deriv = 1, p = 2, scalepar = -0.5, level = 95, kernel = "triangular")`)
	contains(t, calls[1].Code, "rdrobust y x, c(0) deriv(1) p(2) scalepar(-0.5) level(95) kernel(triangular)\n")

	calls = report.Describe(corrected(t, "y", everything)).Calls
	contains(t, calls[0].Code, `p = 1, h = 0.8, b = 0.8, level = 90, kernel = "uniform", fuzzy = d$noisy, covs = cbind(d$age, `, "cluster = d$unit, weights = d$weight")
	contains(t, calls[1].Code, `& age >= 25 & region != "east" & weight > 0 & (x <= -0.05 | x >= 0.05)`, "tabulate region", "group(unit)",
		"p(1) h(0.8) b(0.8) level(90) kernel(uniform) fuzzy(noisy) covs(age rkd_is1_*) vce(cluster rkd_cluster) weights(weight)")
}

func TestCallsAskForWhatTheyCannotSpell(t *testing.T) {
	r := corrected(t, "pay `x' $y /* z", sharp)
	r.Spec.Running = "log(x)"
	r.Spec.Where = []string{"x > 0 & x < 1", "x >= 2021-01-01"}
	calls := report.Describe(r).Calls
	contains(t, calls[0].Code, `rkd_1 that holds the values of "log(x)"`, `rkd_2 that holds 1 where "x > 0 & x < 1"`, "d[d$rkd_2 == 1 & d$rkd_3 == 1, ]", `"]], d$rkd_1,`)
	contains(t, calls[1].Code, "rdrobust rkd_1 rkd_2,")
	if code := calls[1].Code; strings.ContainsAny(code, "`$") || strings.Contains(code, "/*") {
		t.Errorf("Stata would act on a name in\n%s", code)
	}
}

// The call runs against a stand-in for rdrobust that fits the conventional estimate with lm.
func TestTheRCallSelectsTheSameRowsAndColumns(t *testing.T) {
	if _, err := exec.LookPath("Rscript"); err != nil {
		t.Skip("R is not installed")
	}
	r := corrected(t, awkward, everything)
	script := fmt.Sprintf(`data <- read.csv("../testdata/panel.csv"); names(data)[2] <- %+q
library <- function(...) invisible(); summary <- function(v) cat(format(v, digits = 15))
rdrobust <- function(y, x, h, fuzzy, covs, weights, ...) {
  kink <- function(z) coef(lm(z ~ x * I(x >= 0) + covs, weights = weights, subset = abs(x) <= h))[["x:I(x >= 0)TRUE"]]
  kink(y) / kink(fuzzy)
}
%s`, awkward, report.Describe(r).Calls[0].Code)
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
