// Package reporttest has the results and assertions that the tests of readings, tables and exports share.
package reporttest

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

// Must panics at an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Made returns a result whose one effect has these bands, at 0.1, 0.2 and so on if it has a grid.
func Made(effect string, grid bool, bands ...[2]float64) *core.Result {
	e := core.Effect{Name: effect, Tests: core.Tests{Significance: &core.Test{P: 0.5}}}
	for i, band := range bands {
		p := core.Point{Estimate: new((band[0] + band[1]) / 2), SE: new(0.5), Interval: &band, Band: &band, Bandwidth: 1}
		if grid {
			p.At = new(float64(i+1) / 10)
		}
		e.Points = append(e.Points, p)
	}
	spec := Must(core.Spec{Outcome: "pay", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0)}.Complete())
	return &core.Result{Spec: spec, Effects: []core.Effect{e}}
}

// Awkward is a name that every format must escape.
const Awkward = `=1+1 <b>|*a_b*| $5 & 10% #{x}^~\input{no} [z] "ö" 工资 ≥ 🙂`

// AwkwardResult has an outcome named [Awkward], and a critical warning.
func AwkwardResult(t *testing.T) *core.Result {
	text := bytes.Replace(PanelFile(), []byte("x,y,"), []byte(`x,"`+strings.ReplaceAll(Awkward, `"`, `""`)+`",`), 1)
	return Must(core.Estimate(t.Context(), Must(table.Read(t.Context(), text, table.Options{})), core.Spec{
		Outcome: Awkward, Running: "x", Kink: new(0.0),
		SlopeLeft: new(2.5), SlopeRight: new(0.5), Treatment: "b", // swapped, for a critical warning
		Covariates: []string{"age"}, Where: []string{Awkward + " > 0"},
	}))
}

// PanelData reads [PanelFile].
func PanelData(t *testing.T) *table.Table {
	return Must(table.Read(t.Context(), PanelFile(), table.Options{}))
}

// Compared runs a study on the panel, given more members of its spec and the rest of its JSON.
func Compared(t *testing.T, spec, rest string) *core.Comparison {
	var study core.Study
	text := `{"spec": {"outcome": "y", "running": "x", "kink": 0, "slopeLeft": 0.5, "slopeRight": 2.5, "draws": 200, ` +
		spec + "}, " + rest + "}"
	Must(0, json.Unmarshal([]byte(text), &study))
	return Must(core.Compare(t.Context(), PanelData(t), study))
}

// Parts of a study, for [Compared].
const (
	MeanOnly      = `"effects": ["mean"]`
	OutcomesByAge = `"columns": [{}, {"spec": {"outcome": "whole"}}], "by": "age > 40"`
)

// PanelFile returns the CSV file of the panel.
func PanelFile() []byte {
	// A test runs in its own package's folder, somewhere under core.
	for folder := Must(os.Getwd()); ; folder = filepath.Dir(folder) {
		if filepath.Base(folder) == "core" || folder == filepath.Dir(folder) {
			return Must(os.ReadFile(filepath.Join(folder, "testdata/panel.csv")))
		}
	}
}

// Contains fails the test for each part that the text lacks.
func Contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

// Lacks fails the test for each part that the text has.
func Lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q in\n%s", part, text)
		}
	}
}

// Tabled returns a table with each run of white space as one space.
func Tabled(c *core.Comparison, format string, panels ...string) string {
	return strings.Join(strings.Fields(string(Must(report.Table(c, format, report.TableOptions{Panels: panels})))), " ")
}

// TableFormats are those of a table for a paper.
var TableFormats = []string{"text", "markdown", "html", "latex"}

// CSVRows returns the cells of a result's CSV.
func CSVRows(r *core.Result) [][]string {
	return Must(csv.NewReader(bytes.NewReader(Must(report.Result(r, "csv")))).ReadAll())
}
