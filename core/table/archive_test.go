package table

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// archiveOf packs files, given as a path and a content in turn.
func archiveOf(files ...string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		must(must(w.Create(file[0])).Write([]byte(file[1])))
	}
	must(0, w.Close())
	return out.Bytes()
}

func xzOf(text string, config xz.WriterConfig) []byte {
	var out bytes.Buffer
	w := must(config.NewWriter(&out))
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return out.Bytes()
}

func TestAnArchiveWithOneTable(t *testing.T) {
	for member, data := range map[string][]byte{
		"study/lön.csv": archiveOf("study/", "", "study/README.txt", "a,b\n1,2\n", "study/.DS_Store", "\x00",
			"__MACOSX/study/._lön.csv", "\x00", "study/main.do", "use x", "study/lön.csv", plain),
		"data/lön.txt": archiveOf(`data\~$book.xlsx`, "\x00", "data\\l\x94n.txt", plain),
		"a.csv.gz":     archiveOf("a.csv.gz", gzipped(plain)),
	} {
		table := must(Read(t.Context(), data, Options{}))
		r := table.Reading
		if r.Member != member || r.Format != "text" || r.Cautions != nil || !same(column(table, "weeks").Values, []float64{3, 4, 5}) {
			t.Errorf("%s: read as %+v", member, r)
		}
	}
}

func TestSheetChoosesInAnArchive(t *testing.T) {
	book := string(fixtures("book.xlsx")["testdata/book.xlsx"])
	data := archiveOf("notes.txt", "a b\n1 2\n", "a/x.csv", plain, "b/x.csv", plain, "b/book.xlsx", book,
		"all.RData", string(rFile("workspace.RData")), "odd.name", plain)
	for sheet, want := range map[string][3]string{
		"":                      {"a/x.csv", "text", ""},
		`B\x.csv`:               {"b/x.csv", "text", ""},
		"odd.name":              {"odd.name", "text", ""},
		"book.xlsx":             {"b/book.xlsx", "xlsx", "Claims"},
		"b/book.xlsx/Claims":    {"b/book.xlsx", "xlsx", "Claims"},
		"all.RData/waves$first": {"all.RData", "rdata", "waves$first"},
	} {
		r := must(Read(t.Context(), data, Options{Sheet: sheet})).Reading
		isGuessed := sheet == "" || sheet == "book.xlsx"
		if [3]string{r.Member, r.Format, r.Sheet} != want || isGuessed != (r.Warnings != nil) {
			t.Errorf("%q: read as %+v", sheet, r)
		}
	}
	for _, sheet := range []string{"x.csv", "absent", "a/x.csv/inner", "all.RData/absent"} {
		if _, err := Read(t.Context(), data, Options{Sheet: sheet}); refusal(err) != "unknown-sheet sheet" {
			t.Errorf("%q: %v", sheet, err)
		}
	}
	r := must(Read(t.Context(), archiveOf("book.xlsx", book), Options{Sheet: "Claims"})).Reading
	if len(r.Sheets) != 3 || !slices.Contains(r.Sheets, "book.xlsx/Claims") {
		t.Errorf("the only workbook: read as %+v", r)
	}
}

func TestXZInBlocksAndStreams(t *testing.T) {
	data := slices.Concat(xzOf(plain[:20], xz.WriterConfig{BlockSize: 7}), make([]byte, 4), xzOf(plain[20:], xz.WriterConfig{}))
	const dictionaryAt, fourGigabytes = 16, 40
	data[dictionaryAt] = fourGigabytes
	if got := column(must(Read(t.Context(), data, Options{})), "weeks").Values; !same(got, []float64{3, 4, 5}) {
		t.Errorf("read as %v", got)
	}
}

func TestPackedRefusals(t *testing.T) {
	lowerLimits(t)
	large := strings.Repeat("1,2\n", 300_000)
	wrongSum := xzOf(plain, xz.WriterConfig{})
	wrongSum[len(wrongSum)-22]++
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"a large member":     {archiveOf("a.csv", large), "too-large"},
		"large xz":           {xzOf(large, xz.WriterConfig{}), "too-large"},
		"large zstd":         {must(zstd.NewWriter(nil)).EncodeAll([]byte(large), nil), "too-large"},
		"three compressions": {[]byte(gzipped(gzipped(gzipped(plain)))), "too-large"},
		"a wrong checksum":   {wrongSum, "damaged-file"},
		"zip inside zip":     {archiveOf("a.csv", string(archiveOf("a.csv", plain))), "unknown-format"},
		"only code":          {archiveOf("main.do", "use x", "README", "a,b\n1,2\n"), "unknown-format"},
		"no files":           {archiveOf(), "empty-table"},
		"a damaged table":    {archiveOf("a.rds", string(rFile("types-3-none.rds")[:99]), "b.csv", plain), "damaged-file sheet"},
	} {
		if lacksZstd(name) {
			c.want = "unknown-format"
		}
		if _, err := Read(t.Context(), c.data, Options{}); refusal(err) != c.want {
			t.Errorf("%s: error %v, want %q", name, err, c.want)
		}
	}
}
