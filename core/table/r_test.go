package table

import (
	"bytes"
	"encoding/binary"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// The files are written by testdata/r/generate.R, where the expected values stand.
func rFile(name string) []byte { return must(os.ReadFile("testdata/r/" + name)) }

func lacksZstd(name string) bool { return runtime.GOOS == "js" && strings.Contains(name, "zstd") }

func TestRTypesInEveryVersionAndCompression(t *testing.T) {
	for path, data := range fixtures("r/types-*") {
		if lacksZstd(path) {
			continue
		}
		table := must(Read(t.Context(), data, Options{}))
		for name, want := range map[string][]float64{
			"double": {1.5, missing, missing, unreadable}, "whole": {7, missing, -2147483647, 0}, "truth": {1, missing, 0, 1},
			"year": {2010, 1990, missing, 2010}, "spell": {1, missing, 2.5, 0}, "id": {1 << 53, missing, 1 << 53, -1},
			"rising": {3, 4, 5, 6}, "falling": {2, 1, 0, -1}, "sorted": {1.5, 2, 3, 4},
			"answer": {1, missing, 2, 3}, "score": {5, missing, missing, 0},
			"scaled": {-1, 0, 1, missing}, "pair.b": {5, 6, 7, 8}, "packed.inner": {9, 8, 7, 6},
		} {
			if got := column(table, name); !same(got.Values, want) || got.Text {
				t.Errorf("%s %s: %v", path, name, got)
			}
		}
		days := []string{"2020-02-29", "NA", "1969-12-31", "1900-01-01"}
		for name, want := range map[string][]string{
			"double": {"1.5", "NA", "NaN"}, "truth": {"TRUE", "NA", "FALSE"}, "answer": {"yes", ".a", "no", "3"},
			"town": {"Malmö", "Malmö", "Malmö", "東京"}, "day": days, "iday": days,
			"time":    {"2020-01-31 23:30:00-05:00", "NA", "2020-07-01 00:00:00.25-04:00", "1960-01-01 00:00:00-05:00"},
			"spelled": {"1e+05", "", "0.3", "123456.5"}, "counted": {"100000", "", "1", "123456"},
		} {
			if got := cells(table, name); !slices.Equal(got[:len(want)], want) {
				t.Errorf("%s %s: %q", path, name, got)
			}
		}
		answer := table.Columns[must(table.Find("answer"))]
		if answer.Label != "Fick ersättning" || !answer.Labelled {
			t.Errorf("%s: %+v", path, answer)
		}
		if _, err := Read(t.Context(), data[:len(data)-9], Options{}); refusal(err) != "damaged-file" {
			t.Errorf("%s cut short: %v", path, err)
		}
	}
}

func TestRCategories(t *testing.T) {
	table := must(Read(t.Context(), rFile("types-3-gzip.rds"), Options{}))
	for name, want := range map[string]Categories{
		"country": {[]int32{0, -1, 1, -1}, []string{"NA", "US"}},
		"group":   {[]int32{0, -1, 1, 2}, []string{"low", "high", "NA"}},
		"grade":   {[]int32{0, 1, 0, -1}, []string{"b", "a"}},
		"score":   {[]int32{0, -1, -1, 1}, []string{"5", "0"}},
		"id":      {[]int32{0, -1, 1, 2}, []string{"9007199254740993", "9007199254740992", "-1"}},
	} {
		got := must(table.Categories(t.Context(), must(table.Find(name))))
		if !slices.Equal(got.Codes, want.Codes) || !slices.Equal(got.Levels, want.Levels) {
			t.Errorf("%s: %v", name, got)
		}
	}
	if !column(table, "year").Codes || !column(table, "day").Text || !column(table, "country").Text {
		t.Error("a factor of numbers is not codes, or dates or words are not text")
	}
	cautions := table.Reading.Cautions
	if len(cautions) != 1 || !strings.Contains(cautions[0], "nested") || !strings.Contains(cautions[0], "complex") {
		t.Errorf("the columns left out are not named: %q", cautions)
	}
	if cautions := column(table, "spell").Cautions; len(cautions) != 1 || !strings.Contains(cautions[0], "weeks") {
		t.Errorf("the unit is not named: %q", cautions)
	}
}

func TestRKindsOfTable(t *testing.T) {
	for path, data := range fixtures("r/plain-*") {
		table := must(Read(t.Context(), data, Options{}))
		isPlain := same(column(table, "y").Values, []float64{2.5, 4, 8}) && slices.Equal(cells(table, "g"), []string{"a", "b", "a"})
		if !isPlain || len(table.Columns) != 2 || table.Reading.Format != "rds" || table.Reading.Cautions != nil {
			t.Errorf("%s: %+v", path, table)
		}
	}
}

func TestRWorkspace(t *testing.T) {
	data := rFile("workspace.RData")
	r := must(Read(t.Context(), data, Options{})).Reading
	names := []string{"pointer", "plain", "Plain", "waves$first", "waves[[2]]", "grid"}
	if r.Format != "rdata" || r.Sheet != "plain" || !slices.Equal(r.Sheets, names) || len(r.Warnings) != 1 {
		t.Errorf("read as %+v", r)
	}
	for sheet, want := range map[string]string{"plain": "a", "Plain": "other", "waves$first": "2", "waves[[2]]": "4", "GRID": "3"} {
		table := must(Read(t.Context(), data, Options{Sheet: sheet}))
		if got := table.Cell(0, 1); got != want || table.Reading.Cautions != nil {
			t.Errorf("%s: %q, %q", sheet, got, table.Reading.Cautions)
		}
	}
	for _, file := range []string{"workspace.RData", "plain-tibble.rds"} {
		if _, err := Read(t.Context(), rFile(file), Options{Sheet: "model"}); refusal(err) != "unknown-sheet sheet" {
			t.Errorf("%s: %v", file, err)
		}
	}
}

// xdr writes 32-bit numbers as R does.
func xdr(numbers ...int32) []byte { return must(binary.Append(nil, binary.BigEndian, numbers)) }

func rdsOf(body ...[]byte) []byte {
	return slices.Concat([]byte("X\n"), xdr(2, 0x40202, 0x20300), slices.Concat(body...))
}

func TestRRefusals(t *testing.T) {
	const double, text, list, bytecode, null = 14, 16, 19, 21, 254
	manyObjects := slices.Concat(xdr(list, 100_000), bytes.Repeat(xdr(null), 100_000))
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"a model":           {rFile("refused-model.rds"), "empty-table"},
		"ASCII":             {rFile("refused-ascii.rds"), "unknown-format"},
		"ASCII workspace":   {rFile("refused-ascii.RData"), "unknown-format"},
		"native":            {rFile("refused-native.rds"), "unknown-format"},
		"a huge sequence":   {rFile("refused-sequence.rds"), "too-large"},
		"deep lists":        {rFile("refused-deep.rds"), "too-large"},
		"deep bytecode":     {rdsOf(xdr(bytecode, 0), bytes.Repeat(xdr(null, 1, bytecode), 5000)), "too-large"},
		"many objects":      {rdsOf(xdr(list, 30), bytes.Repeat(manyObjects, 30)), "too-large"},
		"claimed doubles":   {rdsOf(xdr(double, 2e9)), "damaged-file"},
		"claimed strings":   {rdsOf(xdr(text, -1, 1<<30, 0)), "damaged-file"},
		"a negative length": {rdsOf(xdr(list, -2)), "damaged-file"},
		"a stray reference": {rdsOf(xdr(0x1ff)), "damaged-file"},
	} {
		if _, err := Read(t.Context(), c.data, Options{}); refusal(err) != c.want {
			t.Errorf("%s: error %v, want %q", name, err, c.want)
		}
	}
}
