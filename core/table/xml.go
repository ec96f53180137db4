package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"rkdlab/core/internal/notice"
)

// An element is an opening tag, or a closing tag with the text just before it.
type element struct {
	name       string
	closing    bool
	attributes []xml.Attr
	text       []byte
}

func (e element) opens(name string) bool  { return !e.closing && e.name == name }
func (e element) closes(name string) bool { return e.closing && e.name == name }

func (e element) attr(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) flag(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

var errLongElement = fmt.Errorf("one cell or tag is over the limit of %d MB", maxRecord/1_000_000)

// An elementLimit fails once too much has been read since the last tag.
type elementLimit struct {
	io.Reader
	sinceTag int
}

func (r *elementLimit) Read(p []byte) (int, error) {
	if r.sinceTag > maxRecord {
		return 0, errLongElement
	}
	n, err := r.Reader.Read(p)
	r.sinceTag += n
	return n, err
}

// walk visits a part's elements in order, without their namespaces. An absent
// part has none, and one of more than most bytes is refused.
func (w *workbook) walk(part string, most int, visit func(element) error) error {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return nil
	}
	// The zip reader fails if a part is longer than it states.
	if file.UncompressedSize64 > uint64(most) {
		return tooLarge("A part of the unpacked workbook", most)
	}
	w.xmlRoom -= int(file.UncompressedSize64)
	if w.xmlRoom < 0 {
		cause := fmt.Sprintf("The workbook unpacks to over %d times its size, which is past the limit.", maxXMLRatio)
		return notice.Refuse(notice.TooLarge, cause, "Export the sheet as CSV.")
	}
	reader, err := file.Open()
	if err != nil {
		return damagedWorkbook(err)
	}
	limited := &elementLimit{Reader: reader}
	decoder := xml.NewDecoder(limited)
	var text []byte
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damagedWorkbook(err)
		}
		w.job.Tick(16)
		switch t := token.(type) {
		case xml.CharData:
			text = append(text, t...)
			continue
		case xml.StartElement:
			err = visit(element{name: t.Name.Local, attributes: t.Attr})
		case xml.EndElement:
			err = visit(element{name: t.Name.Local, closing: true, text: text})
		}
		text, limited.sinceTag = text[:0], 0
		if err != nil {
			return err
		}
	}
}

// richText joins the runs of a string, without their phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) add(e element) error {
	if e.name == "rPh" {
		r.phonetic = !e.closing
	} else if e.closes("t") && !r.phonetic {
		r.text = append(r.text, e.text...)
	}
	if len(r.text) > maxRecord {
		return damagedWorkbook(errLongElement)
	}
	return nil
}

// take returns the text with escapes such as _x000D_ decoded, and starts anew.
func (r *richText) take() string {
	var out strings.Builder
	for i := 0; i < len(r.text); i++ {
		if rest := r.text[i:]; len(rest) >= 7 && rest[0] == '_' && rest[1] == 'x' && rest[6] == '_' {
			if code, err := strconv.ParseUint(string(rest[2:6]), 16, 16); err == nil {
				out.WriteRune(rune(code))
				i += 6
				continue
			}
		}
		out.WriteByte(r.text[i])
	}
	r.text = r.text[:0]
	return out.String()
}
