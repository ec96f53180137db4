package export_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/reporttest"
	"rkdlab/core/report"
)

func TestCSVKeepsItsColumnsAndAppendsTheSpec(t *testing.T) {
	result := reporttest.Made("mean", false, [2]float64{1, 3})
	result.Spec.Outcome = "a;=1+1;b"
	result.Spec.Where = []string{"age >= 30", "state == LA"}
	rows := reporttest.CSVRows(result)
	const header = "effect,at,estimate,se,interval_low,interval_high,band_low,band_high,bandwidth,left,right," +
		"p_significance,p_homogeneity,p_nonnegative,p_nonpositive,outcome,running,reason,warnings,where,spec,version," +
		"detectable,curvature,bias,breakdown,corrected,corrected_se,bias_bandwidth,p_holm,treatment_curvature"
	got := strings.Join(rows[0], ",")
	if got != header {
		t.Fatal(got)
	}
	var spec core.Spec
	reporttest.Must(0, json.Unmarshal([]byte(rows[1][20]), &spec))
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
		result := reporttest.Made(name, false, [2]float64{1, 3})
		result.Spec.Outcome = name
		result.Spec.Running = name
		result.Spec.Cluster = name
		result.Spec.Where = []string{name, name}
		result.Effects[0].Points[0].Reason = name
		endsCell := func(r rune) bool { return strings.ContainsRune(";\t\r\n", r) }
		cells := strings.FieldsFunc(string(reporttest.Must(report.Result(result, "csv"))), endsCell)
		for _, cell := range append(cells, reporttest.CSVRows(result)[1]...) {
			if strings.IndexAny(strings.TrimLeft(cell, "\" \t\r\n\u00a0\u200b"), "=+-@＝") == 0 {
				t.Fatalf("the name %q gives the cell %q", name, cell)
			}
		}
	}
}

func TestCSVMarksOnlyWhatWouldRun(t *testing.T) {
	for name, want := range map[string]string{"a;=1+1;b": "a;'=1+1;b", "a;b-c": "a;b-c", "me@example.org": "me@example.org", "-y": "'-y"} {
		result := reporttest.Made("mean", false, [2]float64{-3, -1})
		result.Spec.Outcome = name
		row := reporttest.CSVRows(result)[1]
		if row[15] != want || row[2] != "-2" {
			t.Errorf("%q gives %q", name, row)
		}
	}
}

func TestAComparisonsCSVExtendsAResults(t *testing.T) {
	c := reporttest.Compared(t, reporttest.MeanOnly+`, "step": 10`, reporttest.OutcomesByAge)
	rows := reporttest.Must(csv.NewReader(bytes.NewReader(reporttest.Must(report.Table(c, "csv", report.TableOptions{})))).ReadAll())
	alone := reporttest.CSVRows(c.Columns[1].Result)
	const width, own = 29, 7 // a comparison's own columns stand where release 1.1 put them
	without := func(row []string) []string { return slices.Concat(row[:width], row[width+own:]) }
	if len(rows) != 1+4+2 || !slices.Equal(without(rows[0]), alone[0]) || !slices.Equal(without(rows[2]), alone[1]) {
		t.Fatal(rows)
	}
	number := func(row, column int) float64 { return reporttest.Must(strconv.ParseFloat(rows[row][column], 64)) }
	if number(2, width+4) != *c.Columns[1].AdjustedP || number(2, 2) != *c.Columns[1].Result.Effects[0].Points[0].Estimate {
		t.Error(rows[2])
	}
	if rows[6][width] != "4" || rows[6][width+5] != "3" || math.Abs(number(6, 2)-number(4, 2)+number(3, 2)) > 1e-9 {
		t.Error(rows[6])
	}
}

func TestThePlotsCSVHasEveryBinAndBothSidesOfTheFit(t *testing.T) {
	for _, jump := range []string{"true", "false"} {
		r := reporttest.Compared(t, reporttest.MeanOnly+`, "treatment": "b", "jump": `+jump, `"by": ""`).Columns[0].Result
		counts := map[string]int{}
		atKink := ""
		for _, row := range reporttest.Must(csv.NewReader(bytes.NewReader(reporttest.Must(report.Result(r, "plot")))).ReadAll())[1:] {
			counts[row[0]+" "+row[1]]++
			if row[0] == "outcome" && row[1] == "fit" && reporttest.Must(strconv.ParseFloat(row[3], 64)) == 0 {
				atKink += row[2] + " "
			}
		}
		if counts["outcome bin"] != len(r.Plot.Bins) || counts["treatment bin"] != len(r.FirstStage.Plot.Bins) || atKink != "left right " {
			t.Errorf("%v, and at the kink %q", counts, atKink)
		}
	}
}

func TestNamesStayTextInSpreadsheetsAndMarkdown(t *testing.T) {
	result := reporttest.AwkwardResult(t)
	rows := reporttest.Must(csv.NewReader(bytes.NewReader(reporttest.Must(report.Result(result, "csv")))).ReadAll())
	if len(rows) != 1+1+3*9 || rows[1][15] != "'"+reporttest.Awkward {
		t.Errorf("%d rows, the first %q", len(rows), rows[1])
	}
	markdown := string(reporttest.Must(report.Result(result, "markdown")))
	escaped := `=1+1 &lt;b&gt;\|\*a\_b\*\| \$5 &amp; 10% \#\{x\}\^\~\\input\{no\} \[z\]`
	if !strings.Contains(markdown, escaped) || strings.Contains(markdown, "<b>") {
		t.Error(markdown)
	}
}
