package core_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// compare runs a study whose spec is specOf(shared), with the other JSON members in rest.
func compare(t *testing.T, data *table.Table, shared, rest string) *core.Comparison {
	t.Helper()
	var study core.Study
	must(0, json.Unmarshal([]byte(`{"spec": `+string(must(json.Marshal(specOf(shared))))+`, `+rest+`}`), &study))
	c, err := core.Compare(t.Context(), data, study)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const meanAt08 = `"effects": ["mean"], "bandwidth": 0.8`

// The expected values are R's, from testdata/generate.R.
func TestDifferencesAgreeWithR(t *testing.T) {
	var want map[string][2]float64
	must(0, json.Unmarshal(must(os.ReadFile("testdata/differences.json")), &want))
	for name, study := range map[string][2]string{
		"separate groups":            {meanAt08, `"by": "age >= 40"`},
		"groups that share clusters": {meanAt08 + `, "cluster": "unit"`, `"by": "age >= 40"`},
		"medians that share clusters": {
			`"effects": ["quantile"], "quantiles": [0.5], "bandwidth": 0.8, "cluster": "unit"`, `"by": "age >= 40"`,
		},
		"two outcomes": {meanAt08, `"columns": [{}, {"spec": {"outcome": "b"}}]`},
		"two bandwidths": {
			meanAt08 + `, "cluster": "UNIT"`, `"columns": [{}, {"spec": {"bandwidth": 0.5, "cluster": "unit"}}]`,
		},
	} {
		p := compare(t, panel(t), study[0], study[1]).Differences[0].Effects[0].Points[0]
		if !near(*p.Estimate, want[name][0], 1e-7) || !near(*p.SE, want[name][1], 1e-7) {
			t.Errorf("%s: %v (%v), R gives %v", name, *p.Estimate, *p.SE, want[name])
		}
	}
}

func TestTheDifferenceOfTwoOutcomesIsTheEffectOnTheirDifference(t *testing.T) {
	for _, extra := range []string{``, `, "cluster": "unit", "covariates": ["age", "firm"], "weights": "weight"`, `, "method": "cct"`} {
		got := compare(t, panel(t), meanAt08+extra, `"columns": [{}, {"spec": {"outcome": "b"}}]`).Differences[0].Effects[0]
		want := estimate(t, panel(t), specOf(meanAt08+extra+`, "outcome": "b - y"`)).Effects[0]
		p, q := got.Points[0], want.Points[0]
		if !near(p.Interval[0], q.Interval[0], 1e-9) || !near(p.Interval[1], q.Interval[1], 1e-9) ||
			!near(got.Tests.Significance.P, want.Tests.Significance.P, 1e-9) {
			t.Errorf("%s: %v, want %v", extra, *p.Interval, *q.Interval)
		}
	}
}

func TestSeparateGroupsAddVariancesAndBiasesAtSharedThresholds(t *testing.T) {
	for _, method := range []string{"robust", "honest"} {
		c := compare(t, panel(t), `"method": "`+method+`", `+allEffects, `"by": "age >= 40"`)
		first, second := c.Columns[0].Result, c.Columns[1].Result
		if d := c.Differences[0]; len(d.Effects) != 7 || d.Reason != "" {
			t.Fatalf("%s: %d effects: %s", method, len(d.Effects), d.Reason)
		}
		for i, e := range c.Differences[0].Effects {
			for k, p := range e.Points {
				a, b := first.Effects[i].Points[k], second.Effects[i].Points[k]
				if !near(*p.SE, math.Hypot(*a.SE, *b.SE), 1e-9) || *p.Estimate != *b.Estimate-*a.Estimate ||
					a.Bias != nil && *p.Bias != *a.Bias+*b.Bias {
					t.Errorf("%s %s[%d]: %s", method, e.Name, k, must(json.Marshal(p)))
				}
			}
		}
		if !reflect.DeepEqual(second, estimate(t, panel(t), second.Spec)) {
			t.Errorf("%s: a column is not what its spec estimates", method)
		}
	}
}

func TestAMissingDifferenceSaysWhy(t *testing.T) {
	for changes, want := range map[string]string{
		`{"method": "paper"}`:         "not-for-method",
		`{"cluster": "unit"}`:         "different-clusters",
		`{"outcome": "nothing"}`:      "no-result",
		`{"outcome": "b"}`:            "different-grids distribution",
		`{"quantiles": [0.33]}`:       "different-grids quantile",
		`{"effects": ["mean", "sd"]}`: "unshared-effect sd",
	} {
		c := compare(t, panel(t), `"bandwidth": 0.8`, `"columns": [{}, {"spec": `+changes+`}]`)
		d, first := c.Differences[0], c.Columns[0]
		wanted := func(why message.Message) bool {
			return strings.Join(append([]string{why.Code}, why.Effects...), " ") == want && strings.Contains(d.Reason, why.String())
		}
		if !slices.ContainsFunc(d.Why, wanted) {
			t.Errorf("%s: %#v", changes, d.Why)
		}
		if first.Result == nil || *first.AdjustedP < first.Result.Effects[0].Tests.Significance.P {
			t.Errorf("%s: the first column is %+v", changes, first)
		}
		if second := c.Columns[1]; (second.Result == nil) != (second.Why != nil) {
			t.Errorf("%s: the second column is %+v", changes, second)
		}
	}
	same := compare(t, panel(t), meanAt08, `"columns": [{}, {"spec": {"level": 0.9}}]`).Differences[0].Effects[0].Points[0]
	if same.Estimate != nil || codeOf(same.Why) != "same-fit" {
		t.Errorf("an estimate less itself is %+v", same)
	}
}

func TestColumnsAreTitledAndGrouped(t *testing.T) {
	c := compare(t, panel(t), meanAt08, `"by": "region", "columns": [{"title": "Pay"}, {"spec": {"outcome": "b", "bandwidth": null}}]`)
	if len(c.Columns) != 6 || c.Columns[1].Title != "Pay, region = north" || c.Columns[3].Title != "b, chosen bandwidth, region = east" {
		t.Errorf("the titles are %q and %q", c.Columns[1].Title, c.Columns[3].Title)
	}
	if d := c.GroupDifferences; len(c.Differences) != 5 || len(d) != 4 || d[3].Column != 5 || d[3].Less != 3 {
		t.Errorf("%d differences, and %d within groups", len(c.Differences), len(d))
	}
}

func TestGroupsOfASumAreWarnedOf(t *testing.T) {
	var rows strings.Builder
	rows.WriteString("x,y,male,union\n")
	for i := range 400 {
		fmt.Fprintf(&rows, "%g,%g,%d,%d\n", float64(i)/200-1, math.Sin(float64(i*i)), i%2, i/2%2)
	}
	data := must(table.Read(t.Context(), []byte(rows.String()), table.Options{}))
	for by, want := range map[string]bool{
		"male + union": true, "male * union": true,
		"I(male + union)": false, "factor(male, union)": false, "male - union": false, "male | union": false, "2 * male + union": false,
	} {
		for _, column := range compare(t, data, meanAt08, `"by": "`+by+`"`).Columns {
			warns := slices.ContainsFunc(column.Result.Warnings, func(w core.Warning) bool {
				return w.Code == "model-syntax" && w.Critical && slices.Equal(w.Settings, []string{"by"})
			})
			if warns != want {
				t.Errorf("%s: %v", column.Title, column.Result.Warnings)
			}
		}
	}
}

func TestStudiesAreReadStrictly(t *testing.T) {
	var study core.Study
	if err := json.Unmarshal([]byte(`{"outcome": "y", "kink": 2}`), &study); err != nil || *study.Spec.Kink != 2 {
		t.Errorf("a plain spec gives %+v, %v", study, err)
	}
	for text, want := range map[string]string{
		`{"spec": {}, "colums": []}`:             "malformed-study",
		`{"columns": [{"spec": {"window": 1}}]}`: "unknown-setting",
		`{"by": 3}`:                              "malformed-study",
		`[]`:                                     "malformed-study",
	} {
		if err := json.Unmarshal([]byte(text), &study); refusal(err) != want || *study.Spec.Kink != 2 {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// The smallest of k independent p-values is adjusted to 1 − (1 − p)ᵏ, and copies of one test need no adjusting.
func TestAdjustedPFollowsTheDependence(t *testing.T) {
	x, _ := draw(1, 3000)
	random := rand.New(rand.NewPCG(2, 2))
	y := mapped(x, func(float64) float64 { return random.NormFloat64() })
	data := with(x, y, "g", mapped(x, func(float64) float64 { return float64(random.IntN(4)) }))
	const shared = meanAt08 + `, "draws": 100000`
	least := func(c *core.Comparison) (own, adjusted float64) {
		own, adjusted = 1, 1
		for _, column := range c.Columns {
			own = min(own, column.Result.Effects[0].Tests.Significance.P)
			adjusted = min(adjusted, *column.AdjustedP)
		}
		return own, adjusted
	}
	if own, adjusted := least(compare(t, data, shared, `"by": "g"`)); math.Abs(adjusted-(1-math.Pow(1-own, 4))) > 0.01 {
		t.Errorf("four groups: %v becomes %v", own, adjusted)
	}
	repeated := compare(t, data, shared, `"columns": [{}, {"spec": {"outcome": "2*y"}}, {"spec": {"outcome": "-y"}}]`)
	if own, adjusted := least(repeated); math.Abs(adjusted-own) > 0.01 {
		t.Errorf("three copies: %v becomes %v", own, adjusted)
	}
}

func TestARescaledOutcomeIsNotHeldToTheFirstOnesBound(t *testing.T) {
	const honest = meanAt08 + `, "method": "honest"`
	c := compare(t, panel(t), honest+`, "outcome": "log(y)", "curvature": 0.1`, `"columns": [{}, {"spec": {"outcome": "100*log(y)"}}]`)
	measured := estimate(t, panel(t), specOf(honest+`, "outcome": "log(y)"`)).Effects[0].Points[0]
	if got := *c.Columns[1].Result.Effects[0].Points[0].Curvature; !near(got, 100**measured.Curvature, 1e-6) {
		t.Errorf("the bound is %v, want 100 times %v", got, *measured.Curvature)
	}
}

func TestClearedThresholdsAreChosenAfresh(t *testing.T) {
	const shared = `"effects": ["distribution"], "bandwidth": 0.8`
	c := compare(t, panel(t), shared+`, "thresholds": [5, 6]`, `"columns": [{}, {"spec": {"thresholds": null}}]`)
	if got := c.Columns[1].Result; !reflect.DeepEqual(got, estimate(t, panel(t), specOf(shared))) {
		t.Errorf("the thresholds are %v", got.Spec.Thresholds)
	}
}

func TestSwappingColumnsOnlyTurnsTheSignOfADifference(t *testing.T) {
	data := xy(draw(4, 3000))
	column := func(outcome string) string {
		return `{"spec": {"outcome": "` + outcome + `", "thresholds": [5.6, 5.7, 6.1, 6.2, 6.6, 6.9]}}`
	}
	// The first keeps 5.6, 6.1 and 6.6. The smooth outcome keeps all six, and the last 5.6, 5.7, 6.2 and 6.9.
	for other, common := range map[string]int{"y": 3, "floor(2*y + 0.7)/2 - 0.35": 1} {
		gap := func(first, second string) []core.Point {
			c := compare(t, data, `"effects": ["distribution"], "bandwidth": 0.8`, `"columns": [`+column(first)+`, `+column(second)+`]`)
			if len(c.Differences[0].Effects) == 0 {
				t.Fatalf("%s less %s: %s", second, first, c.Differences[0].Reason)
			}
			return c.Differences[0].Effects[0].Points
		}
		forth := gap("floor(2*y)/2", other)
		back := gap(other, "floor(2*y)/2")
		if len(forth) != common || len(back) != common {
			t.Fatalf("%s: %d points, and %d when swapped", other, len(forth), len(back))
		}
		for i, p := range forth {
			if q := back[i]; *p.At != *q.At || *p.Estimate != -*q.Estimate || !near(*p.SE, *q.SE, 1e-9) {
				t.Errorf("%s at %v: %v, and %v when swapped", other, *p.At, *p.Estimate, *q.Estimate)
			}
		}
	}
}

func TestARefusalNamesItsColumn(t *testing.T) {
	err := json.Unmarshal([]byte(`{"columns": [{}, {"spec": {"order": 1.5}}]}`), new(core.Study))
	if r, ok := errors.AsType[*message.Refusal](err); !ok || r.Column != 2 || refusal(err) != "wrong-type order" {
		t.Errorf("got %#v", err)
	}
}
