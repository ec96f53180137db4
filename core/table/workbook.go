package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// A workbook is the parts of an .xlsx file that its sheets share (ECMA-376).
type workbook struct {
	job      *job.Job
	parts    map[string]*zip.File
	sheets   []sheetPart
	strings  []string
	isDate   []bool // by cell style
	date1904 bool
}

type sheetPart struct {
	name, path string
	hidden     bool
}

// readWorkbook reads the chosen sheet, or else the first visible one that holds a table.
func (t *Table) readWorkbook(j *job.Job, data []byte, options Options) error {
	w, err := openWorkbook(j, data)
	if err != nil {
		return err
	}
	var names, quoted []string
	for _, sheet := range w.sheets {
		names, quoted = append(names, sheet.name), append(quoted, words.Quote(sheet.name))
	}
	candidates := slices.DeleteFunc(slices.Clone(w.sheets), func(s sheetPart) bool {
		return options.Sheet == "" && s.hidden || options.Sheet != "" && fold(s.name) != fold(options.Sheet)
	})
	if len(candidates) == 0 {
		return fmt.Errorf("choose one of the workbook's sheets: %s", words.List(quoted, "or"))
	}
	options.Separator = "comma"
	var first error
	for _, sheet := range candidates {
		text, err := w.sheetText(sheet)
		if err != nil {
			return err
		}
		t.Columns, t.Reading = nil, Reading{Format: "xlsx", Sheets: names}
		if len(text) == 0 {
			err = errors.New("it is empty, and holds no table")
		} else if err = t.readDelimited(j, text, options); err == nil && len(t.Columns) == 1 && len(candidates) > 1 {
			err = errors.New("it has a single column; choose it by name to read it")
		}
		if err == nil {
			t.Reading.Sheet, t.Reading.Separator = sheet.name, ""
			if options.Sheet == "" && len(names) > 1 {
				t.Reading.caution("The workbook has %d sheets, and %s was read. Choose the sheet to confirm or change that.", len(names), words.Quote(sheet.name))
			}
			return nil
		}
		if first == nil {
			first = fmt.Errorf("sheet %s: %w", words.Quote(sheet.name), err)
		}
	}
	if len(names) > 1 {
		return fmt.Errorf("%w. The sheets are %s", first, words.List(quoted, "and"))
	}
	return first
}

func damagedWorkbook(err error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%w): save it again, or export the sheet as CSV", err)
}

func openWorkbook(j *job.Job, data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	w := &workbook{job: j, parts: map[string]*zip.File{}}
	for _, f := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	main := ""
	if err := w.relations("", func(_, kind, target string) {
		if kind == "officeDocument" {
			main = target
		}
	}); err != nil {
		return nil, err
	}
	if !strings.HasSuffix(main, ".xml") || strings.HasPrefix(main, "word/") || strings.HasPrefix(main, "ppt/") {
		return nil, errors.New("this zip archive is not an .xlsx workbook: unpack it, or " + formatRemedy)
	}
	return w, w.readParts(main)
}

func (w *workbook) readParts(main string) error {
	targets := map[string]string{} // sheets by id, other parts by kind
	if err := w.relations(main, func(id, kind, target string) {
		if kind == "worksheet" {
			kind = "#" + id
		}
		targets[kind] = target
	}); err != nil {
		return err
	}
	err := w.walk(main, func(e element) error {
		if e.opens("workbookPr") {
			w.date1904 = e.attr("date1904") == "1" || e.attr("date1904") == "true"
		} else if target := targets["#"+e.attr("id")]; e.opens("sheet") && target != "" {
			w.sheets = append(w.sheets, sheetPart{e.attr("name"), target, strings.HasSuffix(e.attr("state"), "idden")})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(w.sheets) == 0 {
		return errors.New("the workbook has no worksheet: it holds no table")
	}
	return errors.Join(w.readStrings(targets["sharedStrings"]), w.readStyles(targets["styles"]))
}

// relations lists the parts that a part refers to.
func (w *workbook) relations(part string, visit func(id, kind, target string)) error {
	folder, name := path.Split(part)
	return w.walk(folder+"_rels/"+name+".rels", func(e element) error {
		if e.opens("Relationship") {
			target := e.attr("Target")
			if !strings.HasPrefix(target, "/") {
				target = path.Join(folder, target)
			}
			visit(e.attr("Id"), path.Base(e.attr("Type")), strings.TrimPrefix(target, "/"))
		}
		return nil
	})
}

func (w *workbook) readStrings(part string) error {
	var text richText
	return w.walk(part, func(e element) error {
		if text.add(e); e.closes("si") {
			w.strings = append(w.strings, text.take())
		}
		return nil
	})
}

func (w *workbook) readStyles(part string) error {
	custom, inCells := map[string]string{}, false
	return w.walk(part, func(e element) error {
		switch {
		case e.opens("numFmt"):
			custom[e.attr("numFmtId")] = e.attr("formatCode")
		case e.name == "cellXfs":
			inCells = !e.closing
		case e.opens("xf") && inCells:
			code, isCustom := custom[e.attr("numFmtId")]
			id, _ := strconv.Atoi(e.attr("numFmtId"))
			builtIn := id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
			w.isDate = append(w.isDate, isCustom && isDateFormat(code) || !isCustom && builtIn)
		}
		return nil
	})
}

// isDateFormat looks for a date or time letter outside quotes, brackets and escapes.
func isDateFormat(code string) bool {
	for i := 0; i < len(code); i++ {
		switch c := code[i]; c {
		case '\\', '_', '*':
			i++
		case '"', '[':
			length := strings.IndexByte(code[i+1:], map[byte]byte{'"': '"', '[': ']'}[c])
			if length < 0 {
				return false
			}
			i += length + 1
		case 'd', 'D', 'm', 'M', 'y', 'Y', 'h', 'H', 's', 'S':
			return true
		}
	}
	return false
}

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
