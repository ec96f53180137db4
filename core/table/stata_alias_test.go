package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// withAlias turns a little-endian file into the later version that has the same layout, and adds an alias as its last variable.
func withAlias(data []byte, version, countSize int) []byte {
	data = bytes.Replace(data, fmt.Appendf(nil, "<release>%d", version-2), fmt.Appendf(nil, "<release>%d", version), 1)
	data[bytes.Index(data, []byte("<K>"))+len("<K>")]++
	for section, entry := range map[string][]byte{
		"variable_types": little(uint16(65525)), "varnames": padded("income", 129), "sortlist": padded("", countSize),
		"formats": padded("%9.0g", 57), "value_label_names": padded("", 129), "variable_labels": padded("", 321),
	} {
		data = slices.Insert(data, bytes.Index(data, []byte("</"+section+">")), entry...)
	}
	return data
}

func TestStataAliasesAreLeftOut(t *testing.T) {
	for version, countSize := range map[int]int{120: 2, 121: 4} {
		for _, data := range fixtures(fmt.Sprintf("types-%d-little.dta", version-2)) {
			want := must(Read(t.Context(), data, Options{}))
			got := must(Read(t.Context(), withAlias(data, version, countSize), Options{}))
			said := fmt.Sprint(got.Reading.Cautions)
			if !slices.Equal(got.Columns, want.Columns) || !strings.Contains(said, `alias variable ("income")`) {
				t.Fatalf("version %d: %v, with %q", version, got.Columns, said)
			}
			for _, c := range want.Columns {
				if !slices.Equal(cells(got, c.Name), cells(want, c.Name)) {
					t.Errorf("version %d, %s: %q", version, c.Name, cells(got, c.Name))
				}
			}
		}
	}
}
