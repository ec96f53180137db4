package table

import (
	"archive/zip"
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A workbook is the parts of an .xlsx file that its sheets share (ECMA-376).
type workbook struct {
	job        *job.Job
	parts      map[string]*zip.File
	sheets     []sheetPart
	strings    strings.Builder // the shared strings, end to end
	stringEnds []uint32
	isDate     []bool // by cell style
	date1904   bool

	calculatesOnLoad, calculatesByHand bool
	// These are the bytes of XML that may still be read, and of text that may still be written.
	xmlRoom, textRoom int
}

// A workbook may unpack to maxXMLRatio times its size, and real ones unpack to about ten.
// Only sheets and shared strings may be larger than smallPart.
const (
	maxXMLRatio   = 100
	leastXMLRoom  = 16_000_000
	leastTextRoom = 128_000_000
	smallPart     = 64_000_000
	maxParts      = 200_000
	maxSheets     = 10_000
)

type sheetPart struct {
	name, path string
	hidden     bool
}

// readWorkbook reads the chosen sheet, or else the first visible one that holds a table.
func readWorkbook(j *job.Job, archive *zip.Reader, size int, options Options) (*Table, error) {
	j.Stage("Reading", 1, size/bytesPerTick)
	w, err := openWorkbook(j, archive, size)
	if err != nil {
		return nil, err
	}
	var names, quoted []string
	for _, sheet := range w.sheets {
		names, quoted = append(names, sheet.name), append(quoted, words.Quote(sheet.name))
	}
	candidates := slices.DeleteFunc(slices.Clone(w.sheets), func(s sheetPart) bool {
		return options.Sheet == "" && s.hidden || options.Sheet != "" && fold(s.name) != fold(options.Sheet)
	})
	if len(candidates) == 0 {
		cause := fmt.Sprintf("The workbook has no visible worksheet that matches %s.", words.Quote(options.Sheet))
		return nil, notice.Refuse(notice.UnknownSheet, cause, fmt.Sprintf("Choose %s.", words.List(quoted, "or")), "sheet")
	}
	var best *Table
	var first error
	for _, sheet := range candidates {
		text, reading, err := w.sheetText(sheet)
		if err != nil {
			return nil, err
		}
		t, err := readSheet(j, reading, text, options)
		if err != nil {
			first = cmp.Or(first, inSheet(err, sheet.name, quoted))
			continue
		}
		best = cmp.Or(best, t)
		if len(t.Columns) > 1 { // a single column is more likely a cover note
			best = t
			break
		}
	}
	if best == nil {
		return nil, first
	}
	best.Reading.Sheets = names
	if options.Sheet == "" && len(names) > 1 {
		cause := fmt.Sprintf("The workbook has %d sheets, and %s was read.", len(names), words.Quote(best.Reading.Sheet))
		best.Reading.caution(cause, "Choose the sheet to confirm or change that.", "sheet")
	}
	return best, nil
}

// inSheet says which of the workbook's sheets a refusal is about. Another may be the remedy.
func inSheet(err error, name string, quoted []string) error {
	refusal := notice.AsRefusal(err)
	refusal.Cause = fmt.Sprintf("The sheet %s cannot be read. %s The workbook has %s.",
		words.Quote(name), refusal.Cause, words.List(quoted, "and"))
	if len(quoted) > 1 {
		refusal.Settings = slices.Concat([]string{"sheet"}, refusal.Settings)
	}
	return refusal
}

func readSheet(j *job.Job, reading Reading, text []byte, options Options) (*Table, error) {
	if len(text) == 0 {
		return nil, notice.Refuse(notice.EmptyTable, "It is empty, and holds no table.", "")
	}
	t := &Table{Reading: reading}
	options.Separator = "comma"
	err := t.readDelimited(j, text, options)
	t.Reading.Separator = ""
	return t, err
}

func damagedWorkbook(err error) error {
	cause := fmt.Sprintf("The workbook is damaged or cut short (%v).", err)
	return notice.Refuse(notice.DamagedFile, cause, "Save it again, or export the sheet as CSV.")
}

func openWorkbook(j *job.Job, archive *zip.Reader, size int) (*workbook, error) {
	w := &workbook{job: j, parts: map[string]*zip.File{}, xmlRoom: max(leastXMLRoom, maxXMLRatio*size)}
	w.textRoom = min(max(leastTextRoom, 2*w.xmlRoom), limit.unpacked)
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
		return nil, notice.Refuse(notice.UnknownFormat, "This zip archive is not an .xlsx workbook.", unpackRemedy)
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
	err := w.walk(main, smallPart, func(e element) error {
		if len(w.sheets) > maxSheets {
			cause := fmt.Sprintf("The workbook is over the limit of %s sheets.", words.Int(maxSheets))
			return notice.Refuse(notice.TooLarge, cause, "Export one as CSV.")
		}
		if e.opens("calcPr") {
			w.calculatesOnLoad, w.calculatesByHand = e.flag("fullCalcOnLoad"), e.attr("calcMode") == "manual"
		}
		if e.opens("workbookPr") {
			w.date1904 = w.date1904 || e.flag("date1904")
		} else if target := targets["#"+e.attr("id")]; e.opens("sheet") && target != "" {
			w.sheets = append(w.sheets, sheetPart{e.attr("name"), target, strings.HasSuffix(e.attr("state"), "idden")})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(w.sheets) == 0 {
		return notice.Refuse(notice.EmptyTable, "The workbook has no worksheet: it holds no table.", "")
	}
	return cmp.Or(w.readStrings(targets["sharedStrings"]), w.readStyles(targets["styles"]))
}

// relations lists the parts that a part refers to.
func (w *workbook) relations(part string, visit func(id, kind, target string)) error {
	folder, name := path.Split(part)
	return w.walk(folder+"_rels/"+name+".rels", smallPart, func(e element) error {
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
	w.stringEnds = []uint32{0}
	return w.walk(part, limit.unpacked/2, func(e element) error {
		if e.closes("si") {
			w.strings.WriteString(text.take())
			w.stringEnds = append(w.stringEnds, uint32(w.strings.Len()))
		}
		return text.add(e)
	})
}

func (w *workbook) readStyles(part string) error {
	custom, inCells := map[string]string{}, false
	return w.walk(part, smallPart, func(e element) error {
		switch {
		case e.opens("numFmt"):
			custom[e.attr("numFmtId")] = e.attr("formatCode")
		case e.name == "cellXfs":
			inCells = !e.closing
		case e.opens("xf") && inCells:
			code, isCustom := custom[e.attr("numFmtId")]
			id, _ := strconv.Atoi(e.attr("numFmtId"))
			w.isDate = append(w.isDate, isCustom && showsDate(code) || !isCustom && isBuiltInDate(id))
		}
		return nil
	})
}
