package table

import (
	"bytes"
	"slices"
	"testing"
)

func TestNAHeldAsTextIsAValue(t *testing.T) {
	labels := little([]uint32{1, 3, 0, 2}, padded("NA", 3))
	for name, c := range map[string]struct {
		file []byte
		want []int32
	}{
		"quoted":       {[]byte("v,y\n\"NA\",1\n\"ZA\",2\nNA,3\n\"\",4\n\"null\",5\n\"NA\",6\n"), []int32{0, 1, -1, -1, 2, 0}},
		"bare":         {[]byte("v,y\nNA,1\nZA,2\n"), []int32{-1, 0}},
		"all quoted":   {[]byte("\"v\",\"y\"\n\"NA\",\"1\"\n\"ZA\",\"2\"\n"), []int32{-1, 0}},
		"numbers":      {[]byte("v,y\n\"NA\",1\n7,2\n"), []int32{-1, 0}},
		"Stata":        {stataOf(113, 2, "", 4, []byte("NAZA\x00\x00.\x00"), nil), []int32{0, 1, -1, -1}},
		"Stata codes":  {stataOf(113, 2, "", 2, []byte("NA01"), nil), []int32{-1, 0}},
		"Stata label":  {stataOf(113, 251, "", 3, []int8{2, 1, 101}, labels), []int32{0, 1, -1}},
		"sheet":        {workbookOf(sheetOf("'v|'y", "'NA|1", "'ZA|2", "'#N/A|3"), "", ""), []int32{0, 1, -1}},
		"sheet number": {workbookOf(sheetOf("'v|'y", "'NA|1", "7|2"), "", ""), []int32{-1, 0}},
	} {
		table := must(Read(t.Context(), c.file, Options{}))
		if got := must(table.Categories(t.Context(), 0)).Codes; !slices.Equal(got, c.want) {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestWrittenTextKeepsNAApartFromMissing(t *testing.T) {
	const text = "v,y\n\"NA\",1\nZA,2\nNA,3\n"
	var out bytes.Buffer
	must(0, must(Read(t.Context(), []byte(text), Options{})).WriteCSV(t.Context(), &out, nil, nil))
	if out.String() != text {
		t.Errorf("%q", out.String())
	}
}
