package table

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
)

// workbookOf packs a sheet, the shared strings and styles, and more of the main part.
func workbookOf(sheet, shared, main string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"_rels/.rels": `<Relationship Type="officeDocument" Target="w.xml"/>`,
		"_rels/w.xml.rels": `<Relationship Id="1" Type="worksheet" Target="s.xml"/>` +
			`<Relationship Type="sharedStrings" Target="t.xml"/><Relationship Type="styles" Target="t.xml"/>`,
		"w.xml": `<sheet name="a" id="1"/>` + main, "s.xml": sheet, "t.xml": shared,
	} {
		must(io.WriteString(must(archive.Create(name)), content))
	}
	must(0, archive.Close())
	return out.Bytes()
}

// sheetOf spells rows such as "'a|1.5|=0" as XML: ' starts text, = a formula's saved result, and ~ a hidden row.
func sheetOf(rows ...string) string {
	var out strings.Builder
	for _, row := range rows {
		row, hidden := strings.CutPrefix(row, "~")
		out.WriteString(map[bool]string{false: "<row>", true: `<row hidden="1">`}[hidden])
		for cell := range strings.SplitSeq(row, "|") {
			if text, ok := strings.CutPrefix(cell, "'"); ok {
				out.WriteString(`<c t="inlineStr"><is><t>` + text + `</t></is></c>`)
			} else if result, ok := strings.CutPrefix(cell, "="); ok {
				out.WriteString(`<c><f>B1</f><v>` + result + `</v></c>`)
			} else {
				out.WriteString(`<c><v>` + cell + `</v></c>`)
			}
		}
		out.WriteString("</row>")
	}
	return out.String()
}

func TestSheetsSayWhatTheyHide(t *testing.T) {
	const onLoad = `<calcPr fullCalcOnLoad="1"/>`
	of := func(rows ...string) string { return sheetOf(append([]string{"'a|'b"}, rows...)...) }
	for name, c := range map[string]struct {
		sheet, main, decimal string
		want                 []float64
		caution              string
	}{
		"stored decimals":      {of("1.234|1", "2.345|2"), "", "", []float64{1.234, 2.345}, ""},
		"stored under a comma": {of("1.234|1", "'2,5|2", "'1.000|2"), "", "comma", []float64{1.234, 2.5, 1000}, ""},
		"commas beside stored": {of("'2,5|0.5", "1.25|0.25", "'3,125|0.75"), "", "", []float64{2.5, 1.25, 3.125}, ""},
		"points as text":       {of("703|0.5", "'1.212|0.25"), "", "", []float64{703, 1.212}, "could be 1212"},
		"commas as text":       {of("7.5|1", "'1,212|2"), "", "", []float64{7.5, 1212}, "could be 1.212"},
		"no results":           {of("=|1", "3|2"), "", "", []float64{missing, 3}, "1 formula with no calculated result (column A"},
		"zeros for results":    {of("=0|=1", "0|2"), onLoad, "", []float64{missing, 0}, "no calculated result"},
		"only zeros":           {of("=0|1", "=0|2"), "", "", []float64{0, 0}, "never calculated"},
		"true results":         {of("=0|1", "=4|2"), onLoad, "", []float64{0, 4}, ""},
		"stale results":        {of("=3|1", "=4|2"), `<calcPr calcMode="manual"/>`, "", []float64{3, 4}, "out of date"},
		"hidden":               {of("1|1", "~2|2", "~"), "", "", []float64{1, 2}, "1 hidden row (row 3)"},
		"merged": {
			of("7|1", "|2", "|3", "8|4", "|5") + `<mergeCell ref="A5:A99"/><mergeCell ref="A2:A3"/>`, "", "",
			[]float64{7, 7, missing, 8, 8}, "filled 2 cells",
		},
		"merged title": {sheetOf("'Title", "", "'a|'b|'c", "1|2|3") + `<mergeCell ref="A1:C2"/>`, "", "", []float64{1}, ""},
	} {
		table := must(Read(t.Context(), workbookOf(c.sheet, "", c.main), Options{Decimal: c.decimal}))
		expect(t, name, table, "a", c.want, c.caution)
	}
}

func TestSheetsKeepCodesApartFromNumbers(t *testing.T) {
	table := must(Read(t.Context(), workbookOf(sheetOf("'a|'b", "'1.1|1.125", "'1.10|2"), "", ""), Options{}))
	if !column(table, "a").Codes || column(table, "b").Codes || !slices.Equal(cells(table, "b"), []string{"1.125", "2"}) {
		t.Errorf("%+v %+v %q", column(table, "a"), column(table, "b"), cells(table, "b"))
	}
}
