package table

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"

	"rkdlab/core/internal/job"
)

func lowerLimits(t *testing.T) {
	saved := limit
	t.Cleanup(func() { limit = saved })
	limit.unpacked = 1_000_000
}

func TestSmallFilesThatAskForMuchMemory(t *testing.T) {
	lowerLimits(t)
	long := strings.Repeat("a", 30_000)
	header := sheetOf("'a|'b")
	shared := header + strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 100)
	stray := header + strings.Repeat(sheetOf("1|2"), 100) + `<row><c r="XFD102"><v>1</v></c></row>`
	merged := header + sheetOf("'"+long+"|1") + strings.Repeat(sheetOf("|2"), 100) + `<mergeCell ref="A2:A200"/>`
	overlapping := little([]uint32{2000, 30_000}, make([]uint32, 2*2000), []byte(long))
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"a long shared string": {workbookOf(shared, "<si><t>"+long+"</t></si>", ""), "too-large"},
		"many shared strings":  {workbookOf(header, strings.Repeat("<si/>", 200_000), ""), "too-large"},
		"a stray cell":         {workbookOf(stray, "", ""), "too-large"},
		"a long merged cell":   {workbookOf(merged, "", ""), "too-large"},
		"many sheets":          {workbookOf(header, "", strings.Repeat(`<sheet name="b" id="1"/>`, 2*maxSheets)), "too-large"},
		"gzip members":         {[]byte(strings.Repeat(gzipped(long), 40)), "too-large"},
		"claimed rows":         {stataOf(113, 255, "", 10_000_000, 1.0, nil), "damaged-file"},
		"overlapping labels":   {stataOf(113, 251, "", 1, int8(1), overlapping), "damaged-file"},
		"one endless line":     {bytes.Repeat([]byte("1"), maxRecord+1), "too-large"},
	} {
		if _, err := Read(t.Context(), c.data, Options{}); refusal(err) != c.want {
			t.Errorf("%s: error %v, want %q", name, err, c.want)
		}
	}
}

func TestAStreamIsReadWholeWhateverSizeWasExpected(t *testing.T) {
	lowerLimits(t)
	for _, size := range []int{0, 10, 1 << 16, 200_000, 1_000_000} {
		want := make([]byte, size)
		for i := range want {
			want[i] = byte(i % 251)
		}
		for _, expected := range []int{0, size / 2, size, math.MaxUint32} {
			got := must(job.Run(t.Context(), func(j *job.Job) ([]byte, error) {
				return readAll(j, expected, func() (io.Reader, error) { return bytes.NewReader(want), nil })
			}))
			if !bytes.Equal(got, want) {
				t.Errorf("%d bytes, with %d expected, gave %d", size, expected, len(got))
			}
		}
	}
}
