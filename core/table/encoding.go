package table

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// encodings leaves out the East Asian code pages, whose tables would add a sixth to the page.
var encodings = map[string]encoding.Encoding{
	"utf-8":        unicode.UTF8,
	"utf-16le":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"utf-16be":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"utf-32le":     utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
	"utf-32be":     utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	"windows-1250": charmap.Windows1250,
	"windows-1251": charmap.Windows1251,
	"windows-1252": charmap.Windows1252,
	"windows-1253": charmap.Windows1253,
	"windows-1254": charmap.Windows1254,
	"windows-1255": charmap.Windows1255,
	"windows-1256": charmap.Windows1256,
	"windows-1257": charmap.Windows1257,
	"windows-1258": charmap.Windows1258,
	"iso-8859-1":   charmap.ISO8859_1,
	"iso-8859-2":   charmap.ISO8859_2,
	"iso-8859-15":  charmap.ISO8859_15,
	"koi8-r":       charmap.KOI8R,
	"macintosh":    charmap.Macintosh,
	"ibm437":       charmap.CodePage437,
	"ibm850":       charmap.CodePage850,
}

// western is assumed for text that is not Unicode, and the reading says so.
const western = "windows-1252"

// Encodings returns the names that Options.Encoding accepts.
func Encodings() []string { return slices.Sorted(maps.Keys(encodings)) }

func findEncoding(name string) (encoding.Encoding, error) {
	if e, ok := encodings[strings.ToLower(name)]; ok {
		return e, nil
	}
	cause := fmt.Sprintf("The encoding %s is not supported.", words.Quote(name))
	remedy := fmt.Sprintf("Save the file as UTF-8, or use %s.", words.List(Encodings(), "or"))
	return nil, notice.Refuse(notice.UnknownEncoding, cause, remedy, "encoding")
}

var byteOrderMarks = []struct{ mark, name string }{
	{"\xef\xbb\xbf", "utf-8"},
	{"\xff\xfe\x00\x00", "utf-32le"}, {"\x00\x00\xfe\xff", "utf-32be"},
	{"\xff\xfe", "utf-16le"}, {"\xfe\xff", "utf-16be"},
}

// sniffed is how many bytes at the start of a file decide whether it is text.
const sniffed = 4096

// decodeText returns a text file as UTF-8 without a byte-order mark.
func decodeText(j *job.Job, data []byte, name string, reading *Reading) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\x84\x31\x95\x33")) {
		return nil, notice.Refuse(notice.UnknownEncoding, "The file's encoding is GB18030, which is not supported.", "Save it as UTF-8.")
	}
	name = strings.ToLower(name)
	if name == "" {
		name = detectUnicode(data)
	}
	valid := (name == "" || name == "utf-8") && validUTF8(j, data)
	guessed := name == "" && !valid
	if name == "" {
		name = "utf-8"
		if guessed && !mostlyUTF8(data) {
			name = western
		}
	}
	if !valid {
		e, err := findEncoding(name)
		if err != nil {
			return nil, err
		}
		open := func() (io.Reader, error) { return e.NewDecoder().Reader(bytes.NewReader(data)), nil }
		// Accented letters take more bytes in UTF-8.
		if data, err = readAll(j, len(data)+len(data)/16, open); err != nil {
			return nil, tooLarge("The decoded text", limit.unpacked)
		}
	}
	if isBinary(data[:min(len(data), sniffed)]) {
		return nil, notice.Refuse(notice.UnknownFormat, "The file is not a table in a known format or encoding.", formatRemedy)
	}
	reading.Encoding = name
	if guessed {
		reading.caution("The file is not valid UTF-8, and its encoding was taken to be %s. Numbers are unaffected. "+
			"If names look wrong, set the encoding or save the file as UTF-8.", name)
	}
	return bytes.TrimRight(bytes.TrimLeft(data, "\uFEFF"), "\x00\x1a"), nil
}

// detectUnicode knows an encoding by its mark, or UTF-16 by the zero half of its ASCII characters.
func detectUnicode(data []byte) string {
	for _, bom := range byteOrderMarks {
		if bytes.HasPrefix(data, []byte(bom.mark)) {
			return bom.name
		}
	}
	head := data[:min(len(data), sniffed)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch quarter := len(head) / 4; {
	case zeros[1] > quarter && zeros[0] <= quarter/4:
		return "utf-16le"
	case zeros[0] > quarter && zeros[1] <= quarter/4:
		return "utf-16be"
	}
	return ""
}

func validUTF8(j *job.Job, data []byte) bool {
	for len(data) > 0 {
		n := min(len(data), 1<<16)
		for extra := 0; n < len(data) && extra < utf8.UTFMax && !utf8.RuneStart(data[n]); extra++ {
			n++
		}
		if !utf8.Valid(data[:n]) {
			return false
		}
		j.Tick(n / bytesPerTick / 8)
		data = data[n:]
	}
	return true
}

// mostlyUTF8 recognises a UTF-8 file with a few stray bytes, by its first megabyte.
func mostlyUTF8(data []byte) bool {
	good, bad := 0, 0
	for _, r := range string(data[:min(len(data), 1<<20)]) {
		if r == utf8.RuneError {
			bad++
		} else if r >= utf8.RuneSelf {
			good++
		}
	}
	return good > 4*bad
}

func isBinary(head []byte) bool {
	controls := 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return 50*controls > len(head)
}
