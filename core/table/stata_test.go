package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func little(values ...any) (out []byte) {
	for _, v := range values {
		out = must(binary.Append(out, binary.LittleEndian, v))
	}
	return out
}

func padded(text string, size int) []byte {
	return append([]byte(text), make([]byte, size-len(text))...)
}

// stataOf writes a file of version 111 or 113 with one variable, v, and an optional table of labels.
func stataOf(version, kind byte, format string, rows int, values any, labels []byte) []byte {
	data := little([]byte{version, 2, 1, 0}, uint16(1), uint32(rows), padded("", 99), kind, padded("v", 33), padded("", 4),
		padded(format, 12), padded("set", 33), padded("", 81+5), values)
	if labels != nil {
		data = little(data, uint32(len(labels)), padded("set", 36), labels)
	}
	return data
}

func TestStataFloatsAreTheDecimalsThatWereTyped(t *testing.T) {
	want := []float64{123456792, 1e-7}
	for cents := -2000; cents < 2000; cents++ {
		want = append(want, must(strconv.ParseFloat(fmt.Sprintf("%de-2", cents), 64)))
	}
	var floats []float32
	var recast []float64
	for _, v := range want {
		floats, recast = append(floats, float32(v)), append(recast, float64(float32(v)))
	}
	for kind, values := range map[byte]any{254: floats, 255: recast} {
		table := must(Read(t.Context(), stataOf(113, kind, "", len(want), values, nil), Options{}))
		got, notes := column(table, "v"), fmt.Sprint(table.Reading.Notes)
		if !same(got.Values, want) || !got.Single || strings.Contains(notes, "once floats") != (kind == 255) {
			t.Errorf("type %d: %v, with %q", kind, got.Values[:4], notes)
		}
	}
	doubles := []float64{float64(float32(0.2)), 0.3}
	if got := column(must(Read(t.Context(), stataOf(113, 255, "", 2, doubles, nil), Options{})), "v"); !same(got.Values, doubles) {
		t.Errorf("true doubles became %v", got.Values)
	}
}

func TestStataFilesFromForeign(t *testing.T) {
	for path, data := range fixtures("foreign-*.dta") {
		table := must(Read(t.Context(), data, Options{}))
		for name, want := range map[string][]float64{"wage": {4575.25, -0.2, missing}, "paid": {1, 0, missing}, "weeks": {1, 2, 1}} {
			if got := column(table, name).Values; !same(got, want) {
				t.Errorf("%s %s: %v", path, name, got)
			}
		}
		if got := column(table, "count").Values; got[0] != 1 || !math.IsNaN(got[1]) {
			t.Errorf("%s count: %v", path, got)
		}
		if got := cells(table, "code"); !slices.Equal(got, []string{"01", "1.1", "1.10"}) || !column(table, "code").Codes {
			t.Errorf("%s code: %q", path, got)
		}
		if got := fmt.Sprint(column(table, "weeks").Cautions); !strings.Contains(got, `1 is labelled "13"`) {
			t.Errorf("%s weeks: %s", path, got)
		}
	}
}

func TestStataBytesHadOneMissingValueBefore113(t *testing.T) {
	for version, want := range map[byte][]float64{111: {100, 126, missing}, 113: {100, missing, missing}} {
		file := stataOf(version, 251, "", 3, []int8{100, 126, 127}, nil)
		if got := column(must(Read(t.Context(), file, Options{})), "v"); !same(got.Values, want) {
			t.Errorf("version %d: %v", version, got.Values)
		}
	}
}

func TestStataCautions(t *testing.T) {
	for _, c := range []struct{ format, label, want string }{
		{"%ty", "", ""}, {"%-tyCCYY", "", ""}, {"%tg", "", ""}, {"%9.0g", "", ""},
		{"%td", "", "days"}, {"%-d", "", "days"}, {"%tq", "", "quarters"}, {"%tC", "", "milliseconds"},
		{"", "2", ""}, {"", "2. Married", ""}, {"", "none", ""}, {"", "26 weeks", "other numbers"}, {"", "$1,500", "other numbers"},
	} {
		labels := little([]uint32{1, 20, 0, 2}, padded(c.label, 20))
		got := column(must(Read(t.Context(), stataOf(113, 251, c.format, 1, int8(2), labels), Options{})), "v")
		if said := strings.Join(got.Cautions, " "); !strings.Contains(said, c.want) || c.want == "" && said != "" {
			t.Errorf("%+v: %q", c, said)
		}
	}
}

func TestStrLKeysAsHavenWritesThem(t *testing.T) {
	data := fixtures("types-119-little.dta")["testdata/types-119-little.dta"]
	want := cells(must(Read(t.Context(), data, Options{})), "story")
	rekeyed := func(bits int) *Table {
		changed := bytes.Clone(data)
		for row := range uint64(3) {
			rows := changed[bytes.Index(changed, []byte("<data>")):bytes.Index(changed, []byte("</data>"))]
			copy(rows, bytes.ReplaceAll(rows, little(8|(row+1)<<24), little(8|(row+1)<<bits)))
		}
		return must(Read(t.Context(), changed, Options{}))
	}
	if table := rekeyed(16); !slices.Equal(cells(table, "story"), want) || table.Reading.Cautions != nil {
		t.Errorf("%q, with %q", cells(table, "story"), table.Reading.Cautions)
	}
	if said := fmt.Sprint(rekeyed(40).Reading.Cautions); !strings.Contains(said, "3 strL cells") {
		t.Errorf("lost text: %s", said)
	}
}
