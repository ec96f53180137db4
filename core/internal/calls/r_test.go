package calls

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// An rCase is a file and JSON members to lay over a sharp cct spec.
type rCase struct {
	file, settings string
	// onGrid asks for exact ties, and old prints from a Result without its facts.
	onGrid, old bool
}

var rCases = []rCase{
	{file: "data.csv", settings: `"covariates": ["big", "factor(k)"]`},
	{file: "data.csv", settings: `"covariates": ["rare"], "bandwidth": 0.5`},
	{file: "data.csv", settings: `"covariates": ["fem"], "cluster": "factor(firm, home)"`},
	{file: "data.csv", settings: `"covariates": ["town", "one"], "where": ["town == east"]`},
	{file: "data.csv", settings: `"covariates": ["code", "factor(home, k)", "factor(log(w))", "factor(twin)"]`},
	{file: "data.csv", settings: `"outcome": "log(weeks)", "covariates": ["1 / w", "z > 0", "sqrt(z + 2)", "z ^ (w - 1)", "-z^2"]`},
	{file: "data.csv", settings: `"outcome": "y * max(z, 0.5) - round(weeks / 2) + round(z, 1)", "covariates": ["missing(town)"]`},
	{file: "data.csv", settings: `"where": ["z > 0 | weeks > 10", "!(home == north & log(w) < 1)", "big / 1e5 >= W"]`},
	{file: "data.csv", settings: `"where": ["town != R&D", "town != New York", "town != Z", "z != NA"]`},
	{file: "data.csv", settings: `"where": ["town == HOME | missing(log(z))", "code != 01", "twin != '1.10'"]`},
	{file: "data.csv", settings: `"where": ["fem == true", "day >= 2020-10-15"], "running": "day - date('2021-01-01')"`},
	{file: "data.csv", settings: `"where": ["!fem | 1 / (1 / w) < 3"], "treatment": "dose", "slopeLeft": null, "slopeRight": null`},
	{file: "data.csv", onGrid: true, settings: `"running": "cents", "kink": 0.07, "order": 1, "kernel": "uniform", "weights": "w"`},
	{file: "data.csv", onGrid: true, settings: `"running": "years", "kink": 40, "bandwidth": 1.5, "donut": 0.25`},
	{file: "data.csv", old: true, settings: `"covariates": ["factor(k)", "rare", "one", "fem"], "where": ["z > 0 | weeks > 10"]`},
	{file: "data.csv", settings: `"covariates": ["c.z#c.w", "i.k#i.home", "I(big - mean(z))", "scale(weeks) * sd(z)", "as.factor(w)"]`},
	{file: "data.csv", settings: `"outcome": "ln(y) + ifelse(z > 1, NA, log1p(w)) + sign(z) * ceil(z) + int(z) + log2(w) + log10(weeks)"`},
	{file: "data.csv", settings: `"where": ["!inlist(town, 'east', 'Z')", "!(weeks %in% 1:3)", "!inrange(z, 1, .) | mi(home, weeks)"]`},
	{file: "data.dta", settings: `"where": ["region %in% c('east', 1)", "inlist(rate, 0.1, 0.3)", "day > td(15oct2020)"]`},
	{file: "data.dta", settings: `"where": ["rate <= 0.2", "region != east"], "covariates": ["factor(rate)"]`},
	{file: "data.dta", settings: `"where": ["region == east | rate * 10 == 3"], "covariates": ["factor(region)", "code", "town"]`},
	{file: "data.dta", settings: `"running": "day", "kink": 22281, "where": ["day < 2021-04-01"], "cluster": "firm"`},
	{file: "data.dta", onGrid: true, settings: `"running": "cents", "kink": 0.1, "covariates": ["region"]`},
	{file: "data.rds", settings: `"covariates": ["pair.a", "I(pair.b * z)", "bare.2", "packed.inner", "scaled", "score"]`},
	{file: "data.rds", settings: `"covariates": ["iso", "grade", "year", "fem", "factor(region)"], "cluster": "firm"`},
	{file: "data.rds", settings: `"where": ["iso == 'NA' | grade == low", "year >= 2000", "day > 2020-10-15", "region != east"]`},
}

func TestTheRCallGivesOurRowsTermsAndEstimate(t *testing.T) {
	if exec.CommandContext(t.Context(), "Rscript", "-e", "library(haven); library(jsonlite)").Run() != nil {
		t.Skip("R with haven and jsonlite is not installed")
	}
	folder := t.TempDir()
	rscript(t, "testdata/data.R", folder)
	must(0, os.WriteFile(filepath.Join(folder, "panel.csv"), panel(awkward), 0o600))
	named := everything + `, "slopeLeft": null, "slopeRight": null, "outcome": ` + string(must(json.Marshal(awkward)))
	runInR(t, folder, append(slices.Clone(rCases), rCase{file: "panel.csv", settings: named}))
}

func runInR(t *testing.T, folder string, cases []rCase) {
	var all []map[string]any
	for _, c := range cases {
		all = append(all, c.ours(t, filepath.Join(folder, c.file)))
	}
	path := filepath.Join(t.TempDir(), "ours.json")
	must(0, os.WriteFile(path, must(json.Marshal(all)), 0o600))
	lines := strings.Split(rscript(t, "testdata/stand_in.R", path), "\n")
	for i, c := range cases {
		if lines[i] != "agrees" {
			t.Errorf("%s, %s: %s\n%s", c.file, c.settings, lines[i], all[i]["code"])
		}
	}
}

func rscript(t *testing.T, arguments ...string) string {
	var failure strings.Builder
	command := exec.CommandContext(t.Context(), "Rscript", arguments...)
	command.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	command.Stderr = &failure
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, failure.String())
	}
	return string(out)
}

// ours returns the call with the sample and the estimate that it must give.
func (c rCase) ours(t *testing.T, path string) map[string]any {
	settings := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.5), SlopeRight: new(2.0), Method: "cct"}
	must(0, json.Unmarshal([]byte("{"+c.settings+"}"), &settings))
	data := must(table.Read(t.Context(), must(os.ReadFile(path)), table.Options{}))
	r := must(core.Estimate(t.Context(), data, settings))
	s := must(job.Run(t.Context(), func(j *job.Job) (*sample.Sample, error) {
		return sample.Draw(j, data, new(spec.Spec(r.Spec)), &notice.List{}, nil)
	}))
	var spelled []string
	for name, column := range r.Sample.Facts.Columns {
		if column.Kind == sample.KindSpelled {
			spelled = append(spelled, name)
		}
	}
	if c.old {
		r.Sample.Facts = nil
	}
	var saved core.Result
	must(0, json.Unmarshal(must(json.Marshal(r)), &saved))

	covariates := map[string]any{}
	for _, control := range s.Controls {
		covariates[control.Name] = inFileOrder(s, control.Values)
		if control.Codes != nil {
			var levels []string
			for _, code := range control.Codes {
				levels = append(levels, fmt.Sprintf("%s\t%d", control.Levels[code], code)) // two values may share a label
			}
			covariates[control.Name] = inFileOrder(s, levels)
		}
	}
	point := r.Effects[0].Points[0]
	return map[string]any{
		"file": path, "code": Rdrobust(&saved)[0].Code, "spelled": spelled, "grid": c.onGrid,
		"x": inFileOrder(s, s.X), "y": inFileOrder(s, s.Y), "cluster": inFileOrder(s, s.Groups), "covariates": covariates,
		"h": point.Bandwidth, "estimate": point.Estimate,
	}
}

func inFileOrder[T any](s *sample.Sample, values []T) (ordered []T) {
	positions := make([]int, len(values))
	for i := range positions {
		positions[i] = i
	}
	slices.SortFunc(positions, func(a, b int) int { return cmp.Compare(s.Origin[a], s.Origin[b]) })
	for _, i := range positions {
		ordered = append(ordered, values[i])
	}
	return ordered
}
