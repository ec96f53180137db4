package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// expect requires a column's values, and a caution with some words, or none.
func expect(t *testing.T, about string, table *Table, name string, want []float64, caution string) {
	t.Helper()
	if _, err := table.Find(name); err != nil {
		t.Errorf("%s: %v", about, err)
		return
	}
	got := column(table, name)
	said := strings.Join(slices.Concat(table.Reading.Cautions, got.Cautions), " ")
	if !same(got.Values, want) || !strings.Contains(said, caution) || caution == "" && said != "" {
		t.Errorf("%s: %v, with %q", about, got.Values, said)
	}
}

func TestTextFromOtherPrograms(t *testing.T) {
	for _, c := range []struct {
		text, name string
		want       []float64
		caution    string
	}{
		{"# y x\n1 2\n3 4\n", "y", []float64{1, 3}, ""},
		{"#y x\n1 2\n3 4\n", "x", []float64{2, 4}, ""},
		{"# y,x\n1,2\n3,4\n", "y", []float64{1, 3}, ""},
		{"# y,x\n1,2\n3,4\n", "# y", []float64{1, 3}, ""},
		{"# y, x\n1 2\n3 4\n", "y", []float64{1, 3}, ""},
		{"# y x\n1\t2\n3\t4\n", "y", []float64{1, 3}, ""},
		{"# y\n1\n3\n", "y", []float64{1, 3}, ""},
		{"# my data\n# y x z\n1 2 3\n4 5 6\n7 8 9\n1 2 3\n# n 4\n", "z", []float64{3, 6, 9, 3}, "below the table"},
		{"# my data\ny x\n1 2\n3 4\n5 6\n", "y", []float64{1, 3, 5}, ""},
		{"#,x\n1,2\n3,4\n", "#", []float64{1, 3}, ""},
		{"# of children,x\n1,2\n3,4\n", "# of children", []float64{1, 3}, ""},
		{"y\tx\nMazda\t1\t2\nFiat\t3\t4\n", "y", []float64{1, 3}, "row names"},
		{"y,x\n2,1,2\n5,3,4\n", "y", []float64{1, 3}, "row names"},
		{"y,x\n1,5,\n2,6,\n", "y", []float64{1, 2}, ""},
		{"\"y\" \"x\"\n\"1\" 5 \n\"2\" 6 \n\"3\" 7 \n", "y", []float64{5, 6, 7}, "row names"},
		{"\"path\",y\n\"C:\\a\\\",1\n\"C:\\b\\\",2\n", "y", []float64{1, 2}, ""},
		{
			"unit,geo\\time\t2020 \t2019 \nPC,AT\t1.5 bep\t: c\nPC,BE\t: z\t2 u\nPC,CZ\t-3 d\t: \nPC,DE\t: @C\t4 \n", "2020",
			[]float64{1.5, missing, -3, missing}, "flags",
		},
		{"geo;2020;2019\nAT;1,5 (p);:\nBE;2;3\n", "2020", []float64{1.5, 2}, "flags"},
		{"y,x\n1,1\n5 m,2\n3,3\n", "y", []float64{1, unreadable, 3}, ""},
	} {
		expect(t, c.text, must(Read(t.Context(), []byte(c.text), Options{})), c.name, c.want, c.caution)
	}
}

func TestWriteTable(t *testing.T) {
	for path, data := range fixtures("r-*.txt") {
		table := must(Read(t.Context(), data, Options{}))
		if !same(column(table, "y").Values, []float64{1.5, 4, missing, 3}) ||
			!same(column(table, "x").Values, []float64{missing, 8, 6, 7}) {
			t.Errorf("%s: %q %q", path, cells(table, "y"), cells(table, "x"))
		}
		if len(table.Columns) > 3 && !slices.Equal(cells(table, "item"), []string{`5" pipe`, "c", `rod 2"`, `"a", b`}) {
			t.Errorf("%s: %q", path, cells(table, "item"))
		}
	}
}

func TestATotalIsToldFromARating(t *testing.T) {
	const rows = 300
	body := "rating,y,x\n" // y sums to 45,150, and x has the mean 2
	for i := 1; i <= rows; i++ {
		body += fmt.Sprintf("%s,%d,%d\n", []string{"Good", "Poor"}[i%2], i, 1+i%3)
	}
	for _, c := range []struct {
		end     string
		kept    int
		caution string
	}{
		{"Average,7,2\n", 1, "kept as data"},
		{"Average,7,2\nAverage,9,1\nTotal,8,3\n", 3, "kept as data"},
		{strings.Repeat("Average,7,2\n", 60), 60, ""},
		{"Mean,1,1\nGood,1,1\nMean,7,2\n", 3, ""},
		{"Average,7,2\nSource: none\n", 1, "kept as data"},
		{"Average,150.5,2\n", 0, "Left out"},
		{"Total,45150,2\nMedian,150.5,2\nSource: none\n", 0, "Left out"},
		{"Insgesamt,12,\n", 0, "Left out"},
		{",Total,5\n", 0, "Left out"},
	} {
		table := must(Read(t.Context(), []byte(body+c.end), Options{}))
		said := strings.Join(table.Reading.Cautions, " ")
		if table.Rows != rows+c.kept || !strings.Contains(said, c.caution) || c.caution == "" && said != "" {
			t.Errorf("%.40q: %d rows, with %q", c.end, table.Rows, said)
		}
	}
}

func TestCodesInText(t *testing.T) {
	for text, want := range map[string]bool{
		"a,b\n\"1\",5\n\"2\",6\n":           true,
		"a,b\n01,5\n12,6\n":                 true,
		"a,b\n\"01\",\"5\"\n\"12\",\"6\"\n": true,
		"a,b\n\"1\",\"5\"\n\"2\",\"6\"\n":   false,
		"a,b\n\"1,200\",5\n\"2,500\",6\n":   false,
		"a,b\n0,5\n0.5,6\n":                 false,
	} {
		if got := column(must(Read(t.Context(), []byte(text), Options{})), "a").Codes; got != want {
			t.Errorf("%q: codes %v", text, got)
		}
	}
}
