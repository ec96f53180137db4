package tabulate_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	rt "rkdlab/core/internal/reporttest"
	"rkdlab/core/internal/tabulate"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/report"
)

const (
	fuzzy = `"treatment": "noisy", "slopeLeft": null, "slopeRight": null, "order": 1,
		"cluster": "unit", "covariates": ["age", "factor(region)"]`
	grid = `"each": [{"key": "outcome", "values": ["y", "whole"]}, {"key": "bandwidth", "values": [0.6, 0.8, 1]}]`
)

func rowsOf(s typeset.Sheet) (labels []string, cells map[string][]typeset.Cell) {
	cells = map[string][]typeset.Cell{}
	for _, p := range s.Panels {
		for _, r := range p.Rows {
			labels = append(labels, r.Label)
			cells[r.Label] = r.Cells
		}
	}
	return labels, cells
}

func TestTheDefaultIsWhatAJournalPrints(t *testing.T) {
	c := rt.Compared(t, fuzzy+`, "outcomeLabel": "Wage"`,
		grid+`, "table": {"names": {"Y": "Pay", "noisy": "Grant", "region": "County", "unit": "person"}}`)
	s := tabulate.ComparisonSheet(c, tabulate.Options{})
	header := []typeset.Level{
		{Texts: []string{"Pay", "Pay", "Pay", "whole", "whole", "whole"}},
		{Label: "Bandwidth", Texts: []string{"0.6", "0.8", "1", "0.6", "0.8", "1"}},
	}
	labels, cells := rowsOf(s)
	if !reflect.DeepEqual(s.Header, header) || !slices.Equal(labels, []string{"Grant", "First-stage F", "County effects", "Rows"}) {
		t.Fatalf("the header is %v, and the rows %q", s.Header, labels)
	}
	p := c.Columns[2].Result.Effects[0].Points[0]
	want := typeset.Cell{fmt.Sprintf("%.3f", *p.Estimate), fmt.Sprintf("(%.3f)", *p.SE)}
	if !slices.Equal(cells["Grant"][2], want) || cells["Rows"][2][0] != fmt.Sprint(p.Left+p.Right) {
		t.Errorf("the third column has %q on %s rows, want %q", cells["Grant"][2], cells["Rows"][2], want)
	}
	note := strings.Join(s.Notes, " ")
	rt.Contains(t, note, "local linear", "tricube", "clustered by person", "adjust for age")
	rt.Lacks(t, note, "difference", "Adjusted", "bandwidth of")
}

func TestWhatDiffersIsARowAndWhatIsSharedIsInTheNote(t *testing.T) {
	c := rt.Compared(t, rt.MeanOnly+`, "bandwidth": 0.9, "donut": 0.01`, `"columns": [
		{"title": "Plain"}, {"spec": {"kernel": "uniform", "covariates": ["age"]}}, {"spec": {"kernel": "none", "outcome": "whole"}}]`)
	s := tabulate.ComparisonSheet(c, tabulate.Options{Panels: []string{"mean"}})
	labels, cells := rowsOf(s)
	if !slices.Equal(labels, []string{"Estimate", "Kernel", "Controls"}) || cells["Kernel"][1][0] != "Uniform" {
		t.Errorf("the rows are %v", cells)
	}
	// A retitled column keeps its outcome, and so does a refused one.
	if !reflect.DeepEqual(s.Header, []typeset.Level{{Texts: []string{"y", "y", "whole"}}, {Texts: []string{"Plain", "", ""}}}) {
		t.Errorf("the header is %v", s.Header)
	}
	note := strings.Join(s.Notes, " ")
	rt.Contains(t, note, "local quadratic, with a bandwidth of 0.9", "within 0.01")
	rt.Lacks(t, note, "uniform weights")
}

// Two stars must mean that the point's own 95% interval excludes zero, whatever widens that.
func TestStarsAgreeWithTheIntervals(t *testing.T) {
	starred := 0
	for _, spec := range []string{
		`"method": "robust"`, `"method": "honest"`, `"method": "honest", "curvatureScale": 0.1`,
		`"method": "cct", "effects": ["mean"]`, `"outcome": "whole", "order": 1, "bandwidth": 1`,
	} {
		c := rt.Compared(t, spec, `"table": {"stars": true}`)
		for _, e := range c.Columns[0].Result.Effects {
			rows := tabulate.ComparisonSheet(c, tabulate.Options{Panels: []string{e.Name}}).Panels[0].Rows
			for i, p := range e.Points {
				excludes := p.Interval != nil && p.Interval[0]*p.Interval[1] > 0
				if strings.Contains(rows[i].Cells[0][0], "**") != excludes {
					t.Errorf("%s, %s: %q has the interval %v", spec, e.Name, rows[i].Cells[0], p.Interval)
				}
				if excludes {
					starred++
				}
			}
		}
	}
	if starred < 10 {
		t.Errorf("only %d points exclude zero", starred)
	}
}

func TestStarsFollowTheNormalTable(t *testing.T) {
	const z = 1.959964
	for statistic, want := range map[float64]int{1.64: 0, -1.65: 1, 1.95: 1, 1.97: 2, -2.57: 2, 2.58: 3} {
		r := rt.Made("quantile", true, [2]float64{(statistic - z) / 2, (statistic + z) / 2})
		s := tabulate.ComparisonSheet(report.Alone(r), tabulate.Options{Style: &core.TableStyle{Stars: true}})
		got := s.Panels[0].Rows[0].Cells[0][0]
		if strings.Count(got, "*") != want {
			t.Errorf("t = %v gives %s", statistic, got)
		}
	}
}

func TestIntervalsShowUnaskedWhereTheyAllowForBias(t *testing.T) {
	for rest, want := range map[string]int{
		`"each": [{"key": "order", "values": [1, 2]}]`:                                              2,
		`"each": [{"key": "order", "values": [1, 2]}], "table": {"interval": true}`:                 3,
		`"each": [{"key": "method", "values": ["robust", "honest"]}]`:                               3,
		`"each": [{"key": "method", "values": ["robust", "honest"]}], "table": {"interval": false}`: 2,
	} {
		_, cells := rowsOf(tabulate.ComparisonSheet(rt.Compared(t, rt.MeanOnly, rest), tabulate.Options{}))
		if len(cells["Estimate"][1]) != want {
			t.Errorf("%s gives %q", rest, cells["Estimate"])
		}
	}
}

func TestTheUsersNoteKeepsTheWarnings(t *testing.T) {
	c := rt.Compared(t, rt.MeanOnly+`, "treatment": "b", "slopeLeft": 4.5`,
		`"table": {"caption": "Mine", "note": "Source: a survey.", "noteOnly": true, "stars": true, "decimals": 1}`)
	s := tabulate.ComparisonSheet(c, tabulate.Options{})
	note := strings.Join(s.Notes, " ")
	rt.Contains(t, note, "Source: a survey. Warning: "+c.Columns[0].Result.Warnings[0].Cause, "*p<0.10")
	rt.Lacks(t, note, "Sharp")
	want := fmt.Sprintf("(%.1f)", *c.Columns[0].Result.Effects[0].Points[0].SE)
	if s.Title != "Mine" || s.Panels[0].Rows[0].Cells[0][1] != want {
		t.Errorf("%+v", s)
	}
}

func TestAStyleThatMisleadsIsWarnedOf(t *testing.T) {
	r := rt.Made("mean", false, [2]float64{1, 3})
	r.Effects[0].Points[0].SE = new(0.001)
	for want, style := range map[string]core.TableStyle{
		"":                {Decimals: new(3), Caption: "Δβ ≥ 1 in Malung-Sälen", Names: map[string]string{"pay": "Pay"}},
		"few-decimals":    {Decimals: new(2)},
		"unused-name":     {Names: map[string]string{"wage": "Wage"}},
		"latex-character": {Note: "工资"},
	} {
		got := ""
		for _, w := range report.TableWarnings(report.Alone(r), "latex", report.TableOptions{Style: &style}) {
			got += w.Code
		}
		if got != want {
			t.Errorf("%+v gives %q", style, got)
		}
	}
}

func TestTheChecksSpeakToAReader(t *testing.T) {
	c := rt.Compared(t, rt.MeanOnly+`, "order": 1, "covariates": ["factor(region)"], "step": 10`, `"by": ""`)
	checks := rt.Must(diagnose.Run(t.Context(), rt.PanelData(t), c.Columns[0].Result.Spec))
	jump := &checks.Checks[slices.IndexFunc(checks.Checks, func(c diagnose.Check) bool { return c.Name == "outcome-jump" })]
	jump.Flagged = true
	text := string(rt.Must(report.Checks(checks, "markdown")))
	panel := rt.Must(report.Table(c, "markdown", report.TableOptions{Panels: []string{"checks"}, Checks: []*diagnose.Report{checks}}))
	for _, table := range []string{text, string(panel)} {
		rt.Lacks(t, strings.ToLower(table), "flag", "honest", "cct", "factor(")
		rt.Contains(t, table, fmt.Sprintf("%.3f†", *jump.P), "† marks", "shares by region")
	}
	perStep := 10 * *c.Columns[0].Result.Effects[0].Points[0].Estimate
	rt.Contains(t, text, "Bounded curvature", fmt.Sprintf("| Conventional | %.2f |", perStep))
}

func TestTheChecksKnowALoggedTreatment(t *testing.T) {
	spec := rt.Made("mean", false).Spec
	spec.Outcome = "y"
	spec.Treatment = "log(exp(b))"
	spec.TreatmentUnit = "$"
	spec.Step = 10
	checks := rt.Must(diagnose.Run(t.Context(), rt.PanelData(t), spec))
	rt.Contains(t, string(rt.Must(report.Checks(checks, "markdown"))), "per 10 log points")
}

// Whatever the panels and the note, a reader must be able to tell how two columns differ.
func TestEverySettingThatDiffersShows(t *testing.T) {
	for change, want := range map[string]string{
		`"step": 100`: "100", `"covariates": ["weight"]`: "weight", `"errors": "hc1"`: "HC1", `"slopeRight": 3.25`: "3.25",
		`"kernel": "uniform"`: "Uniform", `"order": 3`: "order 2 3", `"donut": 0.0625`: "0.0625", `"jump": true`: "Jump allowed No Yes",
		`"cluster": "firm"`: "firm", `"weights": "weight"`: "weight", `"where": ["age > 21"]`: "age > 21", `"level": 0.9`: "90%",
		`"bandwidth": 0.75`: "0.75", `"kink": 0.125`: "0.125", `"running": "2*x"`: "2*x", `"treatment": "noisy"`: "noisy",
		`"method": "honest", "curvature": 7.125`: "Curvature bound 7.125", `"method": "cct"`: "Bias-corrected",
	} {
		c := rt.Compared(t, rt.MeanOnly+`, "bandwidth": 1, "covariates": ["age"]`,
			`"columns": [{}, {"spec": {`+change+`}}], "table": {"noteOnly": true}`)
		rt.Contains(t, rt.Tabled(c, "text", "mean"), want)
	}
	c := rt.Compared(t, rt.MeanOnly, `"columns": [{"spec": {"errors": "hc1"}}, {"spec": {"method": "cct"}}]`)
	rt.Contains(t, rt.Tabled(c, "text"), "HC1")
}

func TestTheLastRowsAreThoseOfTheEffectsOnShow(t *testing.T) {
	c := rt.Compared(t, `"effects": ["mean", "quantile"], "quantiles": [0.5], "covariates": ["region", "age"]`,
		`"each": [{"key": "order", "values": [1, 2]}]`)
	var mean, median []string
	for _, column := range c.Columns {
		effects := column.Result.Effects
		mean = append(mean, fmt.Sprint(effects[0].Points[0].Left+effects[0].Points[0].Right))
		median = append(median, fmt.Sprint(effects[1].Points[0].Left+effects[1].Points[0].Right))
	}
	alone := rt.Tabled(c, "text", "quantile", "sample")
	rt.Contains(t, alone, "Rows "+strings.Join(median, " "), "Only the mean and distribution")
	rt.Lacks(t, alone, "Region effects", "adjust for age", "Rows "+strings.Join(mean, " "))
	rt.Contains(t, rt.Tabled(c, "text"), "Rows "+strings.Join(median, " "), "Rows (Mean) "+strings.Join(mean, " "), "Region effects")
}

func TestOnlyAColumnThatUsesItsCovariatesClaimsThem(t *testing.T) {
	c := rt.Compared(t, rt.MeanOnly+`, "covariates": ["region", "age"]`, `"columns": [{}, {"spec": {"effects": ["iqr"]}}]`)
	rt.Contains(t, rt.Tabled(c, "text"), "Controls Yes No Region effects Yes No", "Column (1): The fits adjust for age")
}

func TestNamesakesAndGroupsAreToldApart(t *testing.T) {
	c := rt.Compared(t, rt.MeanOnly, rt.OutcomesByAge+`, "table": {"names": {"y": "Pay", "whole": "Pay", "age > 40": "Older"}}`)
	want := []typeset.Level{
		{Texts: []string{"Pay (y)", "Pay (y)", "Pay (whole)", "Pay (whole)"}},
		{Label: "Older", Texts: []string{"No", "Yes", "No", "Yes"}},
	}
	got := tabulate.ComparisonSheet(c, tabulate.Options{}).Header
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the header is %v", got)
	}
}
