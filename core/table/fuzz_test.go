package table

import (
	"math"
	"strconv"
	"testing"
)

// readWhole requires that a file is refused, or gives a table whose every cell can be read.
func readWhole(t *testing.T, data []byte) {
	saved := limit
	defer func() { limit = saved }()
	limit = limits{bytes: 1 << 20, unpacked: 1 << 20, rows: 1000, columns: 100}
	table, err := Read(t.Context(), data, Options{})
	if err != nil {
		return
	}
	for c, described := range table.Columns {
		if found, err := table.Find(described.Name); err != nil || found != c {
			t.Fatalf("column %d, %q, is found at %d: %v", c, described.Name, found, err)
		}
		if len(column(table, described.Name).Values) != table.Rows || len(must(table.Categories(t.Context(), c)).Codes) != table.Rows {
			t.Fatalf("column %d has the wrong length", c)
		}
	}
	table.Locate([]int{0, table.Rows - 1}, 2)
}

func FuzzText(f *testing.F) {
	for _, text := range spellingsOfPlain {
		f.Add([]byte(text))
	}
	f.Fuzz(readWhole)
}

func FuzzStata(f *testing.F) {
	for _, data := range fixtures("[tm]*.dta") {
		f.Add(data)
	}
	f.Fuzz(readWhole)
}

// FuzzR varies unpacked files, since checksums would stop nearly every mutation.
func FuzzR(f *testing.F) {
	for path, data := range fixtures("r/*-*") {
		if !lacksZstd(path) {
			f.Add(unpacked(data))
		}
	}
	f.Add(unpacked(rFile("workspace.RData")))
	f.Fuzz(readWhole)
}

func unpacked(data []byte) []byte {
	r := &reader{room: limit.unpacked}
	data, _, err := r.unpack(data)
	return must(data, err)
}

func FuzzPacked(f *testing.F) {
	for _, data := range fixtures("r/types-3-*") {
		f.Add(data)
	}
	f.Add(archiveOf("README", "notes", "data/a.csv", plain, "b.rds", string(rFile("plain-list.rds"))))
	f.Fuzz(readWhole)
}

// FuzzWorkbook varies the XML, since a zip's checksums would stop nearly every mutation.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="s"><v>0</v></c><c t="inlineStr"><is><t>b_x000A_</t></is></c></row>`+
		`<row><c r="B3" s="0"><v>61.5</v></c><c t="b"><v>1</v></c></row>`,
		`<si><r><t>a</t></r><rPh><t>x</t></rPh></si>`+
			`<numFmt numFmtId="164" formatCode="[red]&quot;a&quot;yy"/><cellXfs><xf numFmtId="164"/></cellXfs>`)
	f.Add(`<row hidden="1"><c><v>1</v></c><c><f/><v>0</v></c></row><row><c r="B2"><v>2</v></c></row><mergeCell ref="A1:A2"/>`, "")
	f.Fuzz(func(t *testing.T, sheet, shared string) { readWhole(t, workbookOf(sheet, shared, "")) })
}

// FuzzNumber holds the fast path, the careful one and strconv against each other.
func FuzzNumber(f *testing.F) {
	for _, cell := range []string{"-12.345", "1,234.5", "(€ 3)", "1e-7", "007", "9007199254740993"} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		for _, mark := range []byte(".,") {
			careful, kind := parseCell(cell, mark)
			fast, end, fastKind := parsePlain([]byte(cell), 0, mark)
			if fastKind != notNumber && end == len(cell) && (fast != careful || fastKind != kind) {
				t.Fatalf("%q is %v (%d) or %v (%d)", cell, fast, fastKind, careful, kind)
			}
			want, err := strconv.ParseFloat(cell, 64)
			if err == nil && mark == '.' && !math.IsInf(careful, 0) && !same([]float64{careful}, []float64{want}) {
				t.Fatalf("%q is %v, want %v", cell, careful, want)
			}
		}
	})
}
