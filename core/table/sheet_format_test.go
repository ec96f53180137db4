package table

import (
	"html"
	"testing"
)

func TestTimesAreNumbersAndDatesAreText(t *testing.T) {
	const sheet = `<row><c t="inlineStr"><is><t>v</t></is></c></row><row><c><v>1</v></c></row><row><c s="0"><v>61.5</v></c></row>`
	shown := func(styles string) string {
		return must(Read(t.Context(), workbookOf(sheet, styles, ""), Options{})).Cell(1, 0)
	}
	for want, formats := range map[string]struct{ ids, codes []string }{
		"61.5": {
			[]string{"2", "18", "19", "20", "21", "45", "46", "47"},
			[]string{
				"[h]:mm", "[HH]:MM:SS", "[m]", "[mm]:ss", "[s].00",
				"h:mm AM/PM", "[$-F400]h:mm:ss\\ AM/PM", "mm:ss.0", `0 "days"`, "[Red]0",
			},
		},
		"1900-03-01 12:00:00": {[]string{"14", "17", "22"}, []string{"yyyy-mm-dd", "d/m/yy h:mm", "mmm", "mm", "[$-409]mmmm\\ d"}},
	} {
		for _, id := range formats.ids {
			if got := shown(`<cellXfs><xf numFmtId="` + id + `"/></cellXfs>`); got != want {
				t.Errorf("format %s: %s", id, got)
			}
		}
		for _, code := range formats.codes {
			got := shown(`<numFmt numFmtId="164" formatCode="` + html.EscapeString(code) + `"/><cellXfs><xf numFmtId="164"/></cellXfs>`)
			if got != want {
				t.Errorf("%s: %s", code, got)
			}
		}
	}
}
