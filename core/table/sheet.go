package table

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"rkdlab/core/internal/words"
)

// Excel's own bounds on a sheet.
const (
	maxSheetRows    = 1 << 20
	maxSheetColumns = 1 << 14
)

var errCellOrder = damagedWorkbook(errors.New("its cells are out of order or out of range"))

// A grid writes a sheet as comma-separated text, one line for each row, so that
// headers, notes and numbers typed as text get the same care as in a text file.
type grid struct {
	text        []byte
	widths      []int // of each line, in cells; 0 when empty
	first, last int   // the columns in use
}

func (g *grid) put(row, column int, cell string) error {
	if row >= maxSheetRows || column >= maxSheetColumns || row < len(g.widths)-1 {
		return errCellOrder
	}
	for len(g.widths) <= row {
		if len(g.widths) > 0 {
			g.text = append(g.text, '\n')
		}
		g.widths = append(g.widths, 0)
	}
	if column < g.widths[row] {
		return errCellOrder
	}
	for range column - max(0, g.widths[row]-1) {
		g.text = append(g.text, ',')
	}
	if strings.ContainsAny(cell, ",\"\r\n") {
		// A line break inside a cell becomes a return, so that lines still count rows.
		cell = `"` + strings.NewReplacer(`"`, `""`, "\r\n", "\r", "\n", "\r").Replace(cell) + `"`
	}
	g.text = append(g.text, cell...)
	g.widths[row], g.first, g.last = column+1, min(g.first, column), max(g.last, column)
	if len(g.text) > limit.bytes {
		return tooLarge("the unpacked sheet")
	}
	return nil
}

// rectangle returns the text without the empty columns on the left, and with short rows filled.
func (w *workbook) rectangle(g *grid) ([]byte, error) {
	var out []byte
	row := 0
	for line := range bytes.Lines(g.text) {
		if width := g.widths[row]; width > 0 {
			out = append(out, bytes.TrimSuffix(line, []byte{'\n'})[g.first:]...)
			out = append(out, bytes.Repeat([]byte{','}, g.last+1-width)...)
		} else {
			out = append(out, `""`...) // unlike an empty line, this is counted as an empty row
		}
		if out, row = append(out, '\n'), row+1; len(out) > limit.bytes {
			return nil, tooLarge("the unpacked sheet")
		}
		w.job.Tick(g.last + 1)
	}
	return out, nil
}

func (w *workbook) sheetText(sheet sheetPart) ([]byte, error) {
	g := &grid{first: maxSheetColumns}
	row, column := -1, -1
	var kind, style, value string
	var inline richText
	err := w.walk(sheet.path, func(e element) error {
		inline.add(e)
		switch {
		case e.opens("row"):
			row, column = row+1, -1
			if number, err := strconv.Atoi(e.attr("r")); err == nil {
				row = number - 1
			}
		case e.opens("c"):
			column = columnOf(e.attr("r"), column+1)
			kind, style, value = e.attr("t"), e.attr("s"), ""
		case e.closes("v"):
			value = string(e.text)
		case e.closes("is"):
			kind, value = "inlineStr", inline.take()
		case e.closes("c") && value != "":
			cell, err := w.cellText(kind, style, value)
			if err != nil || strings.TrimSpace(cell) == "" {
				return err
			}
			if row < 0 || column < 0 {
				return errCellOrder
			}
			return g.put(row, column, cell)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return w.rectangle(g)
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

func (w *workbook) cellText(kind, style, value string) (string, error) {
	switch kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(w.strings) {
			return "", damagedWorkbook(errors.New("a cell refers to text that is not there"))
		}
		return w.strings[i], nil
	case "b":
		if value == "0" || value == "false" {
			return "FALSE", nil
		}
		return "TRUE", nil
	case "", "n":
		if number, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil {
			return w.numberText(number, style), nil
		}
	}
	return value, nil
}

func (w *workbook) numberText(number float64, style string) string {
	const lastDay = 2958466 // the year 9999
	if i, err := strconv.Atoi(style); err == nil && i >= 0 && i < len(w.isDate) && w.isDate[i] && math.Abs(number) < lastDay {
		return w.dateText(number)
	}
	text := words.Exact(number)
	if _, _, kind := parsePlain([]byte(text), 0, '.'); kind == ambiguous {
		text += "0" // 1.2340 cannot be mistaken for thousands
	}
	return text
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
	moment := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(serial*86_400_000))).UTC()
	return strings.TrimSuffix(moment.Format("2006-01-02 15:04:05.999"), " 00:00:00")
}
