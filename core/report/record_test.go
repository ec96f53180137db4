package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

var proseFormats = []string{"text", "markdown", "latex"}

// unwrapped returns an export with each run of white space as one space.
func unwrapped(r *core.Result, format string) string {
	return strings.Join(strings.Fields(string(must(report.Result(r, format)))), " ")
}

func csvRows(r *core.Result) [][]string {
	return must(csv.NewReader(bytes.NewReader(must(report.Result(r, "csv")))).ReadAll())
}

func TestEverySettingLeavesItsMarkOnEveryExport(t *testing.T) {
	values := map[string]string{"effects": "mean", "method": "paper", "kernel": "uniform", "where": "age > 30", "jump": "true"}
	for _, setting := range core.Settings() {
		plain := made("mean", false, [2]float64{1, 3})
		changed := made("mean", false, [2]float64{1, 3})
		value, ok := values[setting.Key]
		if !ok {
			value = "3"
		}
		must(0, changed.Spec.Set(setting.Key, value))
		for _, format := range append([]string{"csv", "json"}, proseFormats...) {
			if unwrapped(plain, format) == unwrapped(changed, format) {
				t.Errorf("%s does not record %s", format, setting.Key)
			}
		}
	}
}

func TestCSVKeepsItsColumnsAndAppendsTheSpec(t *testing.T) {
	result := made("mean", false, [2]float64{1, 3})
	result.Spec.Outcome = "a;=1+1;b"
	result.Spec.Where = []string{"age >= 30", "state == LA"}
	rows := csvRows(result)
	const header = "effect,at,estimate,se,interval_low,interval_high,band_low,band_high,bandwidth,left,right," +
		"p_significance,p_homogeneity,p_nonnegative,p_nonpositive,outcome,running,reason,warnings,where,spec,version," +
		"detectable,curvature,bias,breakdown,corrected,corrected_se,bias_bandwidth,p_holm,treatment_curvature"
	if got := strings.Join(rows[0], ","); got != header {
		t.Fatal(got)
	}
	var spec core.Spec
	must(0, json.Unmarshal([]byte(rows[1][20]), &spec))
	if rows[1][19] != "age >= 30 and state == LA" || !reflect.DeepEqual(spec, result.Spec) {
		t.Errorf("the row ends %q", rows[1][19:])
	}
}

func TestNoCellIsAFormulaHoweverTheCSVIsSplit(t *testing.T) {
	pieces := []string{";", "\t", "\n", "\r", `"`, " ", "\u00a0", "\u200b", ",", "a", "=1+1", "+A1", "-A1", "@SUM(1)", "＝1"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		name := ""
		for range 1 + random.IntN(5) {
			name += pieces[random.IntN(len(pieces))]
		}
		result := made(name, false, [2]float64{1, 3})
		result.Spec.Outcome = name
		result.Spec.Running = name
		result.Spec.Cluster = name
		result.Spec.Where = []string{name, name}
		result.Effects[0].Points[0].Reason = name
		cells := strings.FieldsFunc(string(must(report.Result(result, "csv"))), func(r rune) bool { return strings.ContainsRune(";\t\r\n", r) })
		for _, cell := range append(cells, csvRows(result)[1]...) {
			if strings.IndexAny(strings.TrimLeft(cell, "\" \t\r\n\u00a0\u200b"), "=+-@＝") == 0 {
				t.Fatalf("the name %q gives the cell %q", name, cell)
			}
		}
	}
}

func TestCSVMarksOnlyWhatWouldRun(t *testing.T) {
	for name, want := range map[string]string{"a;=1+1;b": "a;'=1+1;b", "a;b-c": "a;b-c", "me@example.org": "me@example.org", "-y": "'-y"} {
		result := made("mean", false, [2]float64{-3, -1})
		result.Spec.Outcome = name
		if row := csvRows(result)[1]; row[15] != want || row[2] != "-2" {
			t.Errorf("%q gives %q", name, row)
		}
	}
}

func TestTheSummaryCountsRowsAndSaysHowCovariatesEntered(t *testing.T) {
	file := must(os.ReadFile("../testdata/panel.csv"))
	rows := must(csv.NewReader(bytes.NewReader(file)).ReadAll())
	region := slices.Index(rows[0], "region")
	used := 0
	fitted := 0
	regions := map[string]bool{}
	for _, row := range rows[1:] {
		if row[region] == "east" {
			continue
		}
		used++
		if math.Abs(must(strconv.ParseFloat(row[0], 64))) < 0.5 {
			fitted++
			regions[row[region]] = true
		}
	}
	data := must(table.Read(t.Context(), file, table.Options{}))
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.5), SlopeRight: new(2.5), Effects: []string{"mean"},
		Bandwidth: 0.5, Covariates: []string{"age", "region"}, Where: []string{"region != east"}, Jump: true,
	}
	summary := report.Describe(must(core.Estimate(t.Context(), data, spec))).Summary
	for _, want := range []string{
		fmt.Sprintf("%d of 900 rows, where region != east", used), fmt.Sprintf("holds %d of them", fitted),
		fmt.Sprintf(`"age" as a number and "region" as %d categories`, len(regions)), "may jump",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("%q lacks %q", summary, want)
		}
	}
	checks := strings.Fields(string(must(report.Checks(must(diagnose.Run(t.Context(), data, spec)), "text"))))
	if text := strings.Join(checks, " "); !strings.Contains(text, "where region != east") || !strings.Contains(text, "bandwidth 0.5") {
		t.Errorf("the checks do not record their settings: %s", text)
	}
}

func TestASummaryClaimsNothingThatAnOlderResultLacks(t *testing.T) {
	result := made("mean", false, [2]float64{1, 3})
	result.Spec.Covariates = []string{"age"}
	summary := report.Describe(result).Summary
	if !strings.HasSuffix(summary, `Covariates: "age".`) || strings.Contains(summary, "window") {
		t.Error(summary)
	}
}

func TestCriticalWarningsStandFirstAndOnce(t *testing.T) {
	result := made("mean", false, [2]float64{1, 3})
	result.Warnings = []core.Warning{{Code: "jump", Message: "It leaps.", Critical: true}, {Code: "dropped-rows", Message: "Some went."}}
	if v := report.Describe(result); !slices.Equal(v.Warnings, []string{"It leaps.", "Some went."}) || !slices.Equal(v.Critical, []string{"It leaps."}) {
		t.Errorf("warnings %q, critical %q", v.Warnings, v.Critical)
	}
	for _, format := range []string{"text", "markdown"} {
		text := strings.ToLower(unwrapped(result, format))
		before, after, _ := strings.Cut(text, "it leaps.")
		if !strings.Contains(before, "critical warning") || strings.Contains(before, "estimate") || strings.Contains(before, "design") {
			t.Errorf("%s starts %q", format, before)
		}
		if strings.Contains(after, "it leaps.") || strings.Contains(after, "critical") || !strings.Contains(after, "some went.") {
			t.Errorf("%s goes on %q", format, after)
		}
	}
}
