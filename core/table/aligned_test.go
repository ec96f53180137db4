package table

import (
	"slices"
	"strings"
	"testing"
)

var alignedTexts = map[string]string{
	"right":        "    y   x\n  1.5  10\n-22.0   2\n  3.0 300\n",
	"left":         "y      x\n1.5    10\n-22.0  2\n3      300\n",
	"returns":      "y      x  \r\n1.5    10 \r\n-22.0  2  \r\n3      300\r\n",
	"ragged":       "y  x\n1.5     10\n  -22 2\n3   300  \n",
	"ragged names": "y  x\n\"1\" 1.5     10\n\"2\"  -22 2\n\"3\" 3   300\n",
	"names apart":  "y       x\n    1.5      10\n    -22       2\n      3     300\n",
	"R":            "      y   x     town\n1   1.5  10 New York\n2 -22.0   2     Lund\n3   3.0 300    Malmö\n",
	"R with names": "              y   x\nMazda RX4   1.5  10\nFiat 128  -22.0   2\nValiant     3.0 300\n",
	"R with times": "                 when     y   x\n1 2020-01-01 10:00:00   1.5  10\n" +
		"2 2020-01-02 11:00:00 -22.0   2\n3 2020-01-03 12:00:00   3.0 300\n",
	"R with gutters": "      y     town HS Grad   x\n1   1.5 New York     1.1  10\n" +
		"2 -22.0 San Jose     2.2   2\n3   3.0     Lund     3.3 300\n",
	"two words each": "town      y    x\nNew York  1.5  10\nLos Gato  -22  2\nSan Jose  3    300\n",
	"spaced name":    "net pay  y    x\n1        1.5  10\n2        -22  2\n3        3    300\n",
	"quotes":         "\"town\"      \"y\"  \"x\"\n\"New York\"  1.5  10\n\"\"          -22  2\n\"a, b\"      3    300\n",
	"commas":         "    y     x\n  1,5  10,0\n-22,0   2,0\n  3,0 300,0\n",
	"title and note": "Table 1: pay\n\n  y    x\n---  ---\n1.5   10\n-22    2\n  3  300\n\nSource: a survey of 2020\n",
	"numpy":          "# y x\n   1.5   10\n -22.0    2\n   3.0  300\n",
	"Stata clean":    "         y     x  \n  1.   1.5    10  \n  2.   -22     2  \n  3.     3   300  \n",
	"Stata": ". list\n\n     +-----------+\n     |   y     x |\n     |-----------|\n  1. | 1.5    10 |\n  2. | -22     2 |\n" +
		"     |-----------|\n  3. |   3   300 |\n     +-----------+\n",
}

func TestAlignedText(t *testing.T) {
	for name, text := range alignedTexts {
		for _, options := range []Options{{}, {Separator: "space"}} {
			table, err := Read(t.Context(), []byte(text), options)
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			expect(t, name, table, "y", []float64{1.5, -22, 3}, "")
			expect(t, name, table, "x", []float64{10, 2, 300}, "")
		}
	}
}

func TestAlignedTextKeepsWordsAndLineNumbers(t *testing.T) {
	table := must(Read(t.Context(), []byte(alignedTexts["R"]), Options{}))
	if got := cells(table, "town"); !slices.Equal(got, []string{"New York", "Lund", "Malmö"}) {
		t.Errorf("%q", got)
	}
	table = must(Read(t.Context(), []byte(alignedTexts["R with gutters"]), Options{}))
	if got := cells(table, "town"); !slices.Equal(got, []string{"New York", "San Jose", "Lund"}) || table.Columns[3].Name != "HS Grad" {
		t.Errorf("%q, in %v", got, table.Columns)
	}
	if got := must(Read(t.Context(), []byte(alignedTexts["Stata"]), Options{})).Locate([]int{2}, 1); got != "line 9" {
		t.Error(got)
	}
}

func TestEmptyCellsNeverShiftARow(t *testing.T) {
	for text, want := range map[string][]float64{
		"  a   b   c\n  1   2   3\n      5   6\n  7       9\n 10  11\n":    {2, 5, missing, 11},
		"a   b   c\n1   2   3\n    5   6\n7       9\n":                     {2, 5, missing},
		"town      b  c\nNew York     3\nLund      5  6\nRome      7  8\n": {missing, 5, 7},
		"   a  b  c\n1     2  3\n2     5  6\n3 10  8  9\n":                 {2, 5, 8},
	} {
		expect(t, text, must(Read(t.Context(), []byte(text), Options{})), "b", want, "empty cells")
	}
	single := "a b c\n1  3\n 5 6\n7 8 \n"
	expect(t, single, must(Read(t.Context(), []byte(single), Options{})), "b", []float64{missing, 5, 8}, "")
	outfile := "   1.5   \"New York\"   .\n    22       \"Lund\"   4\n     3           \"\"   5\n"
	expect(t, outfile, must(Read(t.Context(), []byte(outfile), Options{})), "column3", []float64{missing, 4, 5}, "looks like data")
	for _, text := range []string{
		"a  b  c\n1    2 3\n44 5    6\n 7   8\n",
		strings.Repeat("   1   2   3\n   4   5\n", 4),
	} {
		if _, err := Read(t.Context(), []byte(text), Options{}); refusal(err) != "unaligned-rows" {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzAligned(f *testing.F) {
	for _, text := range alignedTexts {
		f.Add([]byte(text))
	}
	f.Fuzz(readWhole)
}
