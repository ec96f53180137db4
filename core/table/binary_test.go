package table

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The files are written by pandas, haven and openpyxl, in testdata/generate.py.
func fixtures(pattern string) map[string][]byte {
	files := map[string][]byte{}
	for _, path := range must(filepath.Glob("testdata/" + pattern)) {
		files[path] = must(os.ReadFile(path))
	}
	if len(files) == 0 {
		panic("no fixtures match " + pattern)
	}
	return files
}

func cells(t *Table, name string) (shown []string) {
	for row := range t.Rows {
		shown = append(shown, t.Cell(row, must(t.Find(name))))
	}
	return shown
}

func TestStataTypesInEveryVersionAndByteOrder(t *testing.T) {
	long := strings.Repeat("long ", 20)
	for path, data := range fixtures("types-*.dta") {
		table := must(Read(t.Context(), data, Options{}))
		for name, want := range map[string][]float64{
			"small": {1, -100, 100}, "medium": {300, -300, 32740}, "large": {70000, -70000, 5},
			"single": {0.5, missing, -2.25}, "wage": {4575.25, -1e300, missing}, "state": {0, 1, 0},
		} {
			if got := column(table, name).Values; !same(got, want) {
				t.Errorf("%s %s: %v", path, name, got)
			}
		}
		for name, want := range map[string][]string{
			"town":  {"Malmö", "", "Lund"},
			"state": {"LA", "TX", "LA"},
			"story": {long, "b", long},
		} {
			if got := cells(table, name); !slices.Equal(got, want) {
				t.Errorf("%s %s: %q", path, name, got)
			}
		}
		if got := table.Columns[4].Label; got != "Lön per kvartal" {
			t.Errorf("%s: label %q", path, got)
		}
		if _, err := Read(t.Context(), data[:len(data)-30], Options{}); err == nil {
			t.Errorf("%s was read though cut short", path)
		}
	}
}

func TestStataExtendedMissingValues(t *testing.T) {
	for path, data := range fixtures("missing-*.dta") {
		table := must(Read(t.Context(), data, Options{}))
		if !same(column(table, "code").Values, []float64{1.5, missing, missing, missing}) ||
			!slices.Equal(cells(table, "code"), []string{"1.5", ".", ".a", ".z"}) {
			t.Errorf("%s: %q", path, cells(table, "code"))
		}
	}
}

func TestWorkbook(t *testing.T) {
	data := fixtures("book.xlsx")["testdata/book.xlsx"]
	table := must(Read(t.Context(), data, Options{}))
	r := table.Reading
	if r.Sheet != "Claims" || len(r.Sheets) != 3 || r.Header != 3 || len(r.Cautions) != 1 || table.Locate([]int{2}, 1) != "row 6" {
		t.Errorf("read as %+v", r)
	}
	for name, want := range map[string][]float64{"wage": {1.234, 4575.5, -3}, "weeks": {5, missing, missing}, "paid": {1, 0, 1}} {
		if got := column(table, name); !same(got.Values, want) || got.Cautions != nil {
			t.Errorf("%s: %v", name, got)
		}
	}
	if got := cells(table, "opened"); !slices.Equal(got, []string{"2020-02-29", "2021-01-01", "2021-01-02"}) {
		t.Errorf("dates from 1904: %q", got)
	}
	panel := must(Read(t.Context(), must(os.ReadFile("../testdata/panel.csv")), Options{}))
	if !same(column(must(Read(t.Context(), data, Options{Sheet: "panel"})), "y").Values, column(panel, "y").Values) {
		t.Error("the chosen sheet differs from the CSV that it was made from")
	}
	if _, err := Read(t.Context(), data, Options{Sheet: "Other"}); refusal(err) != "unknown-sheet sheet" {
		t.Errorf("an unknown sheet: %v", err)
	}
}
