package table

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"rkdlab/core/internal/words"
)

// A sheetReader follows the elements of one sheet.
type sheetReader struct {
	*workbook
	grid        *grid
	row, column int
	rowHidden   bool
	hidden      []int             // the hidden rows that hold something, from 1
	formulas    map[int]*formulas // by column

	kind, style, value string // of the open cell
	hasFormula         bool
	inline             richText
}

// formulas counts a column's formulas by their saved results.
type formulas struct{ unsaved, zero, other int }

// sheetText writes a sheet as text, and says what the text does not show.
func (w *workbook) sheetText(sheet sheetPart) ([]byte, Reading, error) {
	r := &sheetReader{
		workbook: w, grid: &grid{first: maxSheetColumns, room: w.textRoom}, row: -1, column: -1,
		formulas: map[int]*formulas{},
	}
	reading := Reading{Format: "xlsx", Options: Options{Sheet: sheet.name}}
	if err := w.walk(sheet.path, limit.bytes, r.visit); err != nil {
		return nil, reading, err
	}
	if len(r.hidden) > 0 {
		reading.caution("The sheet has %s (%s), read like the others. To leave out what a filter hides, give it as a condition.",
			words.Count(len(r.hidden), "hidden row"), words.Places("row", r.hidden, len(r.hidden)))
	}
	placeholders := r.judgeFormulas(&reading)
	text, err := r.grid.rectangle(w.job, placeholders, &reading)
	const bytesPerLine = 32
	w.textRoom = max(0, w.textRoom-len(text)-bytesPerLine*len(r.grid.lines))
	return text, reading, err
}

func (r *sheetReader) visit(e element) error {
	if err := r.inline.add(e); err != nil {
		return err
	}
	switch {
	case e.opens("row"):
		r.row, r.column = r.row+1, -1
		if number, err := strconv.Atoi(e.attr("r")); err == nil {
			r.row = number - 1
		}
		r.rowHidden = e.flag("hidden") || e.attr("ht") == "0"
	case e.opens("c"):
		r.column = columnOf(e.attr("r"), r.column+1)
		r.kind, r.style, r.value, r.hasFormula = e.attr("t"), e.attr("s"), "", false
	case e.opens("f"):
		r.hasFormula = true
	case e.closes("v"):
		r.value = string(e.text)
	case e.closes("is"):
		r.kind, r.value = "inlineStr", r.inline.take()
	case e.closes("c") && (r.value != "" || r.hasFormula):
		return r.putCell()
	case e.opens("mergeCell"):
		return r.grid.merge(e.attr("ref"))
	}
	return nil
}

func (r *sheetReader) putCell() error {
	if r.row < 0 || r.column < 0 || r.column >= maxSheetColumns {
		return errCellOrder
	}
	if r.hasFormula {
		r.countFormula()
	}
	if r.value == "" {
		return nil
	}
	cell, typed, err := r.cellText(r.kind, r.style, r.value)
	switch {
	case err != nil || strings.TrimSpace(cell) == "":
		return err
	case typed:
		cell = `"` + quoting.Replace(cell) + `"`
	case r.hasFormula && r.value == "0" && r.kind != "b":
		cell = formulaZero
	}
	if r.rowHidden {
		r.hidden, r.rowHidden = append(r.hidden, r.row+1), false
	}
	return r.grid.put(r.row, r.column, cell)
}

// quoting also makes a line break inside a cell a return, so that lines still count rows.
var quoting = strings.NewReplacer(`"`, `""`, "\r\n", "\r", "\n", "\r")

func (r *sheetReader) countFormula() {
	if r.formulas[r.column] == nil {
		r.formulas[r.column] = &formulas{}
	}
	switch counts := r.formulas[r.column]; {
	case r.value == "" && r.kind != "str":
		counts.unsaved++
	case r.value == "0":
		counts.zero++
	default:
		counts.other++
	}
}

// judgeFormulas reports formulas that were never calculated. Programs save those with no
// result, or with 0 and a request to calculate. It returns the columns where 0 is no result.
func (r *sheetReader) judgeFormulas(reading *Reading) (placeholders map[int]bool) {
	const remedy = "Open the workbook in a spreadsheet, recalculate it and save it."
	placeholders = map[int]bool{}
	var total formulas
	var columns []string
	for _, column := range slices.Sorted(maps.Keys(r.formulas)) {
		counts := *r.formulas[column]
		placeholders[column] = r.calculatesOnLoad && counts.other == 0
		if placeholders[column] {
			counts = formulas{unsaved: counts.unsaved + counts.zero}
		}
		if counts.unsaved > 0 && len(columns) < words.Few {
			columns = append(columns, columnName(column))
		}
		total = formulas{total.unsaved + counts.unsaved, total.zero + counts.zero, total.other + counts.other}
	}
	switch {
	case total.unsaved > 0:
		reading.caution("Found %s with no calculated result (column %s of the sheet), read as missing. %s",
			words.Count(total.unsaved, "formula"), words.List(columns, "and"), remedy)
	case total.zero > 0 && total.other == 0:
		reading.caution("Every formula in the sheet has the saved result 0, as if it was never calculated. %s", remedy)
	case total.other > 0 && r.calculatesByHand:
		reading.caution("The workbook calculates only on request, so the saved results of its formulas may be out of date. %s", remedy)
	}
	return placeholders
}

// columnOf returns the column of a reference such as AB12, from 0.
func columnOf(reference string, otherwise int) int {
	number := 0
	for _, c := range strings.ToUpper(reference) {
		if c < 'A' || c > 'Z' || number > maxSheetColumns {
			break
		}
		number = 26*number + int(c-'A') + 1
	}
	if number == 0 {
		return otherwise
	}
	return number - 1
}

func columnName(column int) (name string) {
	for ; column >= 0; column = column/26 - 1 {
		name = string(rune('A'+column%26)) + name
	}
	return name
}

// cellText returns a cell's text, and whether it was typed as text rather than stored as a value.
func (w *workbook) cellText(kind, style, value string) (text string, typed bool, err error) {
	switch kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(w.stringEnds)-1 {
			return "", false, damagedWorkbook(errors.New("a cell refers to text that is not there"))
		}
		return w.strings.String()[w.stringEnds[i]:w.stringEnds[i+1]], true, nil
	case "b":
		if value == "0" || value == "false" {
			return "FALSE", false, nil
		}
		return "TRUE", false, nil
	case "", "n":
		if number, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil {
			return w.numberText(number, style), false, nil
		}
	}
	return value, true, nil
}

func (w *workbook) numberText(number float64, style string) string {
	const lastDay = 2958466 // the year 9999
	if i, err := strconv.Atoi(style); err == nil && i >= 0 && i < len(w.isDate) && w.isDate[i] && math.Abs(number) < lastDay {
		return w.dateText(number)
	}
	return words.Exact(number)
}

// dateText writes a serial day in ISO form.
func (w *workbook) dateText(serial float64) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if serial < 61 { // Excel counts a 29 February 1900 that never was
		if math.Floor(serial) == 60 {
			return "#N/A"
		}
		serial++
	}
	return isoText(time.UnixMilli(epoch.UnixMilli() + int64(math.Round(serial*86_400_000))))
}
