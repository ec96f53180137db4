package table

import (
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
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

// walk visits a part's elements in order, without their namespaces. An absent part has none.
func (w *workbook) walk(part string, visit func(element) error) error {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return nil
	}
	if file.UncompressedSize64 > uint64(limit.bytes) {
		return tooLarge("the unpacked workbook")
	}
	reader, err := file.Open()
	if err != nil {
		return damagedWorkbook(err)
	}
	decoder := xml.NewDecoder(reader)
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
		if text = text[:0]; err != nil {
			return err
		}
	}
}

// richText joins the runs of a string, without their phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) add(e element) {
	if e.name == "rPh" {
		r.phonetic = !e.closing
	} else if e.closes("t") && !r.phonetic {
		r.text = append(r.text, e.text...)
	}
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
