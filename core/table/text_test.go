package table

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"

	"rkdlab/core/message"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func column(t *Table, name string) *Numbers {
	return must(t.Numbers(context.Background(), must(t.Find(name))))[0]
}

func same(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) })
}

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return out.String()
}

const plain = "lön,weeks\n1234.5,3\n-0.25,4\n7,5\n"

var spellingsOfPlain = map[string]string{
	"plain":           plain,
	"mark":            "\uFEFF" + plain,
	"UTF-16":          encoded(encodings["utf-16be"], "\uFEFF"+plain),
	"unmarked UTF-16": encoded(encodings["utf-16le"], plain),
	"code page":       encoded(encodings[western], plain),
	"gzip":            gzipped(plain),
	"returns":         strings.ReplaceAll(plain, "\n", "\r"),
	"doubled returns": strings.ReplaceAll(plain, "\n", "\r\r\n"),
	"no last end":     strings.TrimSpace(plain),
	"pipes":           strings.ReplaceAll(plain, ",", " | "),
	"pasted":          "Lön \tweeks\n1\u00a0234,50 €\t3\n−0,25 €\t4\n7,00 €\t5\n",
	"european":        "Tabell 1, del 2;\n;\nlön;weeks\n1.234,5;3\n;\n-0,25;4\n7;5\n;\nKälla: ingen;\n",
	"sep line":        "sep=;\nlön;weeks\n1234.5;3\n-.25;4\n+7;5\n",
	"accounts":        "lön,weeks\n\"$1,234.50\",3\n($0.25),4\n$7,5\nTotal,12\n",
	"exponents":       "# made by hand, in 2020\nlön,weeks,\n1.2345E+03,3,\n-25e-2,4,\n7.,5,\n",
	"row names":       "\"lön\" \"weeks\"\n\"1\" 1234.5 3\n\"2\" -0.25 4\n\"3\" 7 5\n",
	"quotes":          "\"note\",\"lön\",weeks\n\"a, \"\"b\"\"\nc\",\"1234.5\",3\n5\" nail,-0.25,4\n, \"7\",5\n",
	"spread title":    "Pay,by,,\nid,lön,town,weeks\n1,1234.5,a,3\n2,-0.25,b,4\n3,7,c,5\n",
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	for name, text := range spellingsOfPlain {
		t.Run(name, func(t *testing.T) {
			table := must(Read(t.Context(), []byte(text), Options{}))
			pay, weeks := column(table, "lön"), column(table, "weeks")
			if !same(pay.Values, []float64{1234.5, -0.25, 7}) || !same(weeks.Values, []float64{3, 4, 5}) || pay.Cautions != nil {
				t.Errorf("%v %v, read as %+v", pay, weeks, table.Reading)
			}
		})
	}
}

func TestCells(t *testing.T) {
	for want, cells := range map[float64][]string{
		missing: {"", " ", "NA", ".", ".a", ".Z", "._", "#N/A", "#DIV/0!", "NaN", "null", "-"},
		unreadable: {"Inf", "-inf", "1e999", "12 kg", "0x10", "1_000",
			"1,23,4", "12,34", "1.2.3", "1 2", "2020-01-02", "--5", "(-5)", "1e", "$"},
		1:        {"TRUE", "true", "1.", "+1", "１", "'1", `="001"`, "1%"},
		-1234567: {"-1,234,567", "-12,34,567", "(1 234 567)", "1'234'567-", "-$1,234,567.00", "$-1234567", "−1.234567E6"},
	} {
		for _, cell := range cells {
			if got, _ := parseCell(cell, '.'); !same([]float64{got}, []float64{want}) {
				t.Errorf("%q is %v, want %v", cell, got, want)
			}
		}
	}
}

func TestTheFastPathEqualsParseFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(24)-8), 'f', random.IntN(22)-1, 64)
		got, end, kind := parsePlain([]byte(text), 0, '.')
		if got != must(strconv.ParseFloat(text, 64)) || end != len(text) || kind == notNumber {
			t.Fatalf("%s is %v", text, got)
		}
	}
}

func TestWordWiseScansEqualThePlainOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		text := make([]byte, 60)
		for i := range text {
			text[i] = `1234567890123456789012345678,,,,,,,,,-+ "`[random.IntN(41)]
		}
		text[random.IntN(60)] = '\n'
		s := scanner{text: text, separator: ','}
		fields, end := s.fields(0)
		if n, stop := s.measurePlain(0); n > 0 && (n != len(fields) || stop != end) {
			t.Fatalf("%q: %d fields to %d, want %d to %d", text, n, stop, len(fields), end)
		}
		n := random.IntN(12)
		if at, found := s.skip(0, n); found != (n < len(fields)) || found && strings.TrimSpace(s.field(at, s.fieldEnd(at))) != fields[n] {
			t.Fatalf("%q: field %d is not at %d", text, n, at)
		}
	}
}

func TestDoubtsAreSaidAndOptionsSettleThem(t *testing.T) {
	rows := strings.Repeat("1,2\n", 30)
	for _, c := range []struct {
		text    string
		options Options
		first   float64
		caution string
	}{
		{"a\tb\n1,234\t1\n12,000\t2\n", Options{}, 1234, "could be 1.234"},
		{"a\tb\n1,234\t1\n12,000\t2\n", Options{Decimal: "comma"}, 1.234, ""},
		{"a;b\n1.234;1\n2.000;2\n", Options{}, 1234, "could be 1.234"},
		{"a;b\n1,234;1,5\n2,000;2\n", Options{}, 1.234, ""},
		{"a,b\n1.234,1\n2.000,2\n", Options{}, 1.234, ""},
		{"a;b\n1.5;1,5\n2.25;2,5\n3;3,5\n", Options{}, 1.5, ""},
		{"a,b\n12%,1\n0.5,2\n", Options{}, 12, "Only some cells"},
		{"a,a,\n1,2,3\n", Options{}, 1, `is "a_2"`},
		{"5,6\n1,2\n", Options{}, 5, "looks like data"},
		{"5,6\n1,2\n", Options{Header: 1}, 1, ""},
		{"name,1990,1991\nz,1,2\ny,3,4\n", Options{}, unreadable, ""},
		{"a,b\n1,234,5\n" + rows, Options{}, 1, "more cells than the header (line 2)"},
		{"a,b\n9\n" + rows, Options{}, 9, "fewer cells than the header (line 2)"},
		{"a,b\n9,\"x\n1,2\n3,y\"\n", Options{}, 9, "stray"},
		{encoded(encodings["windows-1251"], "год,b\n1,2\n"), Options{}, 1, "encoding was taken"},
		{encoded(encodings["windows-1251"], "год,b\n1,2\n"), Options{Encoding: "windows-1251"}, 1, ""},
	} {
		table := must(Read(t.Context(), []byte(c.text), c.options))
		numbers := column(table, table.Columns[0].Name)
		said := strings.Join(slices.Concat(table.Reading.Cautions, numbers.Cautions), " ")
		if numbers.Values[0] != c.first || !strings.Contains(said, c.caution) || c.caution == "" && said != "" {
			t.Errorf("%q: %v, with %q", c.text, numbers.Values[0], said)
		}
	}
}

// refusal returns an error's code and settings, as "code key key".
func refusal(err error) string {
	r, ok := errors.AsType[*message.Refusal](err)
	if !ok {
		return fmt.Sprint("no refusal: ", err)
	}
	return strings.Join(append([]string{r.Code}, r.Settings...), " ")
}

func TestRefusals(t *testing.T) {
	saved := limit
	defer func() { limit = saved }()
	limit = limits{bytes: 2000, unpacked: 2000, rows: 100, columns: 10}
	for text, want := range map[string]string{
		"":                                    "empty-table",
		"a,b\n":                               "empty-table",
		"a,b\n1,2\n\"3,4\n":                   "unclosed-quote",
		"a,b\n1,5,2,5\n3,5,4,5\n":             "uneven-rows separator header",
		"\x00\x01\x02\x03\x04\x05\x06\x07":    "unknown-format",
		"\xd0\xcf\x11\xe0":                    "unknown-format",
		`[{"a": 1, "b": 2}]`:                  "unknown-format",
		"PK\x03\x04":                          "damaged-file",
		"\x69\x02\x01\x00":                    "unknown-format",
		gzipped(plain)[:30]:                   "damaged-file",
		gzipped(strings.Repeat("1", 3000)):    "too-large",
		strings.Repeat("1", 3000):             "too-large",
		"a\n" + strings.Repeat("1\n", 101):    "too-large",
		strings.Repeat("a,", 11) + "a\n1,2\n": "too-large",
	} {
		if _, err := Read(t.Context(), []byte(text), Options{}); refusal(err) != want {
			t.Errorf("%.30q: error %v, want %q", text, err, want)
		}
	}
}

func TestFindIgnoresCaseOnlyWhenThatIsSafe(t *testing.T) {
	table := must(New([]string{"Net  pay", "x", "X"}, nil, nil, nil))
	if must(table.Find(" net pay")) != 0 || must(table.Find("X")) != 2 {
		t.Error("a column was not found")
	}
	if _, err := table.Find("x "); err == nil {
		t.Error("an ambiguous name was accepted")
	}
}
