package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

var tableFormats = []string{"text", "markdown", "html", "latex"}

func panelData(t *testing.T) *table.Table {
	return must(table.Read(t.Context(), must(os.ReadFile("../testdata/panel.csv")), table.Options{}))
}

// compared runs a study on the panel, given more members of its spec and the rest of its JSON.
func compared(t *testing.T, spec, rest string) *core.Comparison {
	var study core.Study
	text := `{"spec": {"outcome": "y", "running": "x", "kink": 0, "slopeLeft": 0.5, "slopeRight": 2.5, "draws": 200, ` + spec + "}, " + rest + "}"
	must(0, json.Unmarshal([]byte(text), &study))
	return must(core.Compare(t.Context(), panelData(t), study))
}

const (
	meanOnly      = `"effects": ["mean"]`
	outcomesByAge = `"columns": [{}, {"spec": {"outcome": "whole"}}], "by": "age > 40"`
)

func tabled(c *core.Comparison, format string, panels ...string) string {
	return strings.Join(strings.Fields(string(must(report.Table(c, format, report.TableOptions{Panels: panels})))), " ")
}

func lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q in\n%s", part, text)
		}
	}
}

func TestDifferencesStayWithinAnOutcome(t *testing.T) {
	c := compared(t, meanOnly+`, "step": 10`, outcomesByAge)
	text := string(must(report.Table(c, "markdown", report.TableOptions{Panels: []string{"differences"}})))
	cells := strings.Split(regexp.MustCompile(`\| Estimate .*`).FindString(text), "|")[2:]
	estimate := func(i int) float64 { return *c.Columns[i].Result.Effects[0].Points[0].Estimate }
	for _, i := range []int{1, 3} {
		got := must(strconv.ParseFloat(strings.TrimSpace(cells[i]), 64))
		want := 10 * (estimate(i) - estimate(i-1))
		if math.Abs(got-want) > 0.5 || strings.TrimSpace(cells[i-1]) != "" {
			t.Errorf("column %d of %q is not %v", i+1, cells, want)
		}
	}
	contains(t, text, "difference from "+strings.ReplaceAll(strings.ReplaceAll(c.Columns[0].Group, "<", "&lt;"), ">", "&gt;"), "per 10 units")
	view := report.DescribeComparison(c)
	if want := "whole, " + c.Columns[3].Group + " less " + c.Columns[2].Group; len(view.Differences) != 2 || view.Differences[1].Title != want {
		t.Errorf("the differences are %+v", view.Differences)
	}
	if view.FileName != "y-and-whole-at-x-0-by-age-40" {
		t.Error(view.FileName)
	}
	contains(t, tabled(c, "latex"), `\multicolumn{2}{c}`, `\cmidrule(lr){4-5}`, `\label{tab:y-and-whole-at-x-0-by-age-40}`, "Romano")
}

func TestTheNoteGivesCausesAndNoAdvice(t *testing.T) {
	c := compared(t, meanOnly+`, "treatment": "b"`, `"columns": [{}, {"spec": {"bandwidth": 0.001}}, {"spec": {"method": "paper"}}, {"spec": {"slopeLeft": 4.5}}]`)
	for _, format := range tableFormats {
		text := tabled(c, format)
		contains(t, text, "Column (2) has no estimate: within the bandwidth", "missing in column (3): The published procedure has no joint", "Warning for column (4): The slopes given change by")
		lacks(t, text, "Widen", "use another", "check the", "Use it")
	}
}

func TestPanelsAreChosen(t *testing.T) {
	c := compared(t, `"effects": ["mean", "quantile"], "covariates": ["age", "region"], "cluster": "unit"`, `"by": "age > 40"`)
	lacks(t, tabled(c, "text"), "coefficients", "Checks")
	text := tabled(c, "text", "mean", "covariates", "design")
	contains(t, text, "Panel C. Covariates' coefficients age", "categories", fmt.Sprint("Clusters ", c.Columns[0].Result.Sample.Clusters))
	lacks(t, text, "Quantile", "Adjusted", "difference")
	for _, key := range []string{"lorenz", "checks"} {
		if _, err := report.Table(c, "text", report.TableOptions{Panels: []string{key}}); err == nil {
			t.Errorf("there is a panel of %s", key)
		}
	}
	checks := must(diagnose.Run(t.Context(), panelData(t), c.Columns[0].Result.Spec))
	options := report.TableOptions{Panels: []string{"checks"}, Checks: []*diagnose.Report{checks, nil}}
	contains(t, string(must(report.Table(c, "text", options))), "Kink in age")
	for _, format := range append([]string{"csv", "json"}, tableFormats...) {
		contains(t, string(must(report.Checks(checks, format))), "Kink in age", "Placebo kinks", "honest")
	}
}

func TestAComparisonsCSVExtendsAResults(t *testing.T) {
	c := compared(t, meanOnly+`, "step": 10`, outcomesByAge)
	rows := must(csv.NewReader(bytes.NewReader(must(report.Table(c, "csv", report.TableOptions{})))).ReadAll())
	alone := csvRows(c.Columns[1].Result)
	const width, own = 29, 7 // a comparison's own columns stand where release 1.1 put them
	without := func(row []string) []string { return slices.Concat(row[:width], row[width+own:]) }
	if len(rows) != 1+4+2 || !slices.Equal(without(rows[0]), alone[0]) || !slices.Equal(without(rows[2]), alone[1]) {
		t.Fatal(rows)
	}
	number := func(row, column int) float64 { return must(strconv.ParseFloat(rows[row][column], 64)) }
	if number(2, width+4) != *c.Columns[1].AdjustedP || number(2, 2) != *c.Columns[1].Result.Effects[0].Points[0].Estimate {
		t.Error(rows[2])
	}
	if rows[6][width] != "4" || rows[6][width+5] != "3" || math.Abs(number(6, 2)-number(4, 2)+number(3, 2)) > 1e-9 {
		t.Error(rows[6])
	}
}

func TestNamesStayTextInHTML(t *testing.T) {
	text := string(must(report.Result(awkwardResult(t), "html")))
	contains(t, text, "&lt;b&gt;", "&#24037;")
	lacks(t, text, "<b>", "<style", "<script", "class=")
}

func TestLaTeXFitsThePage(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	var quantiles, titled []string
	for i := range 19 {
		quantiles = append(quantiles, fmt.Sprintf("%.2f", 0.05*float64(i+1)))
	}
	long := strings.Repeat("WEEKS_of_Unemployment", 4)
	for i, title := range []string{long, awkward, strings.Repeat("W", 90), "*", strings.Repeat("a long title ", 30), "[1]", "b", "c"} {
		titled = append(titled, fmt.Sprintf(`{"title": %q, "spec": {"bandwidth": %.1f, "step": 1e-%d}}`, title, 0.6+0.1*float64(i), i))
	}
	grid := `"quantiles": [` + strings.Join(quantiles, ",") + "]"
	eight := `"columns": [` + strings.Join(titled, ",") + "]"
	checks := must(diagnose.Run(t.Context(), panelData(t), compared(t, meanOnly, `"by": ""`).Columns[0].Result.Spec))
	tables := [][]byte{must(report.Result(awkwardResult(t), "latex")), must(report.Checks(checks, "latex"))}
	for _, c := range []*core.Comparison{
		compared(t, grid, `"by": ""`),
		compared(t, grid+`, "effects": ["quantile"]`, eight),
		compared(t, meanOnly+fmt.Sprintf(`, "outcomeLabel": %q, "runningLabel": %q`, long, awkward), eight+`, "by": "age > 40"`),
		compared(t, `"effects": ["mean", "distribution"], "treatment": "b"`, outcomesByAge),
		compared(t, meanOnly, `"columns": [{}, {"spec": {"method": "cct"}}, {"spec": {"method": "honest"}}, {"spec": {"order": 1}}], "by": "age > 40"`),
	} {
		tables = append(tables, must(report.Table(c, "latex", report.TableOptions{})))
	}
	for _, size := range []int{10, 11, 12} {
		folder := t.TempDir()
		document := fmt.Sprintf("\\documentclass[%dpt]{article}\\usepackage{booktabs}\\begin{document}\n%s\\end{document}", size, bytes.Join(tables, []byte("\\clearpage\n")))
		must(0, os.WriteFile(filepath.Join(folder, "table.tex"), []byte(document), 0o600))
		command := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex")
		command.Dir = folder
		log, err := command.CombinedOutput()
		if faults := regexp.MustCompile(`(Overfull|Float too large|! ).*`).FindAll(log, -1); err != nil || faults != nil {
			t.Errorf("at %dpt: %v\n%s", size, err, bytes.Join(faults, []byte("\n")))
		}
	}
}

func TestCommandsQuoteForEachShell(t *testing.T) {
	spec := core.Spec{Outcome: "it's ’$(x)`", Kink: new(0.5), Covariates: []string{"a", "b"}, Running: "x"}
	want := "rkd estimate './-a.csv' '--outcome=it''s ’’$(x)`' --running=x '--kink=0.5' '--covariates=a,b'"
	if got := report.PowerShellCommand("-a.csv", table.Options{}, spec); got != want {
		t.Error(got)
	}
	posix, _, file := report.CompareCommand("a.csv", table.Options{}, compared(t, meanOnly, outcomesByAge))
	if contains(t, posix, "rkd compare a.csv --outcome=y", "--vary='outcome=whole' --by='age > 40'"); file != "" {
		t.Error(file)
	}
	posix, _, file = report.CompareCommand("a.csv", table.Options{}, compared(t, meanOnly, `"columns": [{}, {"spec": {"order": 1, "bandwidth": 0.5}}]`))
	if file == "" || posix != "rkd compare a.csv --study="+file {
		t.Error(posix)
	}
}
