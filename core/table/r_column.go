package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/rdata"
	"rkdlab/core/internal/words"
)

// rFrame is the source of an R table, whose vectors are read in place.
type rFrame struct {
	rDecoder
	table   *Table
	columns []rColumn
}

type rKind int

const (
	rNumber rKind = iota
	rLogical
	rInteger64
	rText
	rFactor
	rDate
	rTime
)

type rColumn struct {
	kind   rKind
	vector *rdata.Object
	offset int            // of its first row, in a matrix
	coding func() *coding // of numbers and text
	levels *rdata.Object  // of a factor
	zone   zone           // of times
}

// number returns a cell that is not text as it is stored, or NaN if it is missing.
func (c *rColumn) number(row int) float64 {
	if c.kind == rInteger64 {
		whole := int64(c.vector.Bits(c.offset + row))
		if whole == math.MinInt64 {
			return missing
		}
		return float64(whole)
	}
	value := c.vector.Number(c.offset + row)
	if math.IsNaN(value) || c.kind == rNumber && c.coding().declaresMissing(value) {
		return missing
	}
	return value
}

// text returns a cell of a character vector or a factor, and whether it has a value.
func (f *rFrame) text(c *rColumn, row int) (string, bool) {
	if c.kind == rText {
		stored := c.vector.Text(c.offset + row)
		text := f.decode(stored)
		return text, !stored.IsNA && !c.coding().missingTexts[text]
	}
	code := c.number(row)
	if !isCount(code) || code < 1 || int(code) > c.levels.Len {
		return "", false
	}
	level := c.levels.Text(int(code) - 1)
	if level.IsNA { // addNA makes it a category
		return "<NA>", true
	}
	return f.decode(level), true
}

func (f *rFrame) cell(row, column int) string {
	c := &f.columns[column]
	if c.kind == rText || c.kind == rFactor {
		text, hasValue := f.text(c, row)
		if !hasValue || strings.TrimSpace(text) == "" {
			return ""
		}
		return text
	}
	value := c.number(row)
	switch {
	case math.IsNaN(value):
		return c.missingText(row)
	case c.kind == rInteger64:
		return strconv.FormatInt(int64(c.vector.Bits(c.offset+row)), 10)
	case c.kind == rLogical:
		return strings.ToUpper(strconv.FormatBool(value != 0))
	case c.kind == rDate || c.kind == rTime:
		return c.dateText(value)
	}
	label, isLabelled := c.coding().labels[value]
	if isLabelled {
		return label
	}
	return words.Exact(value)
}

// missingText spells haven's tagged missing values as Stata does.
func (c *rColumn) missingText(row int) string {
	if c.kind != rNumber || !math.IsNaN(c.vector.Number(c.offset+row)) {
		return "NA"
	}
	isNA, tag := rdata.IsNA(c.vector.Bits(c.offset + row))
	switch {
	case !isNA:
		return "NaN"
	case tag >= 'a' && tag <= 'z' || tag >= 'A' && tag <= 'Z':
		return "." + string(rune(tag))
	}
	return "NA"
}

// dateText writes days or seconds since 1970 in ISO form.
func (c *rColumn) dateText(value float64) string {
	const secondsPerDay, farthest = 86_400, 1e12
	seconds := value
	if c.kind == rDate {
		seconds = math.Floor(value) * secondsPerDay
	}
	if math.Abs(seconds) > farthest {
		return words.Exact(value)
	}
	moment := time.UnixMicro(int64(math.Round(seconds * 1e6)))
	if c.kind == rDate {
		return moment.UTC().Format(time.DateOnly)
	}
	return c.zone(moment).Format("2006-01-02 15:04:05.999999Z07:00")
}

func (*rFrame) place(row int) (string, int) { return "row", row + 1 }

func (f *rFrame) numbers(j *job.Job, columns []int) (result []*Numbers) {
	for _, column := range columns {
		if kind := f.columns[column].kind; kind == rText || kind == rFactor {
			result = append(result, f.textNumbers(j, column))
		} else {
			result = append(result, f.storedNumbers(j, column))
		}
	}
	return result
}

// storedNumbers leaves dates as text, as they are in a text file.
func (f *rFrame) storedNumbers(j *job.Job, column int) *Numbers {
	c := &f.columns[column]
	isDate := c.kind == rDate || c.kind == rTime
	n := &Numbers{Values: j.Floats(f.table.Rows), Stored: !isDate && c.kind != rInteger64}
	for lo, hi := range j.Chunks(0, len(n.Values)) {
		for row := lo; row < hi; row++ {
			value := c.number(row)
			if math.IsInf(value, 0) || isDate && !math.IsNaN(value) {
				value = unreadable
				n.Text = isDate
			}
			n.Values[row] = value
		}
	}
	if !isDate {
		f.addDoubts(j, column, n)
	}
	return n
}

// plainClasses leave the meaning of numbers as it is.
var plainClasses = []string{"AsIs", "numeric", "integer", "double", "logical", "integer64", "labelled", "haven_labelled", "ts", "matrix"}

func (f *rFrame) addDoubts(j *job.Job, column int, n *Numbers) {
	c, name := &f.columns[column], words.Quote(f.table.Columns[column].Name)
	classes := c.vector.Classes()
	switch {
	case slices.Contains(classes, "difftime"):
		unit := words.Quote(f.name(c.vector.Attribute("units"), 0))
		n.caution(fmt.Sprintf("Column %s is a time difference, read as a number in its unit, %s.", name, unit), "")
	case len(classes) > 0 && !slices.ContainsFunc(classes, func(class string) bool { return slices.Contains(plainClasses, class) }):
		class := words.Quote(classes[0])
		cause := fmt.Sprintf("Column %s has the R class %s, and is read as the numbers that R stores for it.", name, class)
		n.caution(cause, "Check them in R with unclass().")
	}
	if !f.table.Columns[column].Labelled {
		return
	}
	code, label := otherNumberLabel(j, c.coding().wholeLabels(), n.Values)
	if label != "" {
		cause := fmt.Sprintf("Column %s is read as its stored codes, but its value labels are other numbers: %d is labelled %s.",
			name, code, words.Quote(label))
		n.caution(cause, "If the labels are the values, convert them in R first.")
	}
}

// textNumbers reads text that may hold numbers, with a decimal point. A factor
// is read by its levels, never by its codes, and only if all are numbers.
func (f *rFrame) textNumbers(j *job.Job, column int) *Numbers {
	n := &Numbers{Values: j.Floats(f.table.Rows)}
	seen := textCensus{known: map[string]textNumber{}}
	for row := range n.Values {
		cell := f.cell(row, column)
		j.Tick(8 + len(cell)/bytesPerTick)
		n.Values[row] = missing
		if cell != "" {
			n.Values[row] = seen.read(cell)
		}
	}
	isFactor := f.columns[column].kind == rFactor
	hasWords := seen.counts[notNumber]+seen.counts[noValue] > 0
	n.Text = seen.counts.mostlyText() || hasWords && (isFactor || seen.counts.numbers() == 0)
	n.Codes = !n.Text && (isFactor || !seen.isDressed)
	if n.Text { // R has a missing value of its own, so any word is one more
		n.keepWords(j, f.table.Columns[column].Name, isWritten, func(row int) string { return f.cell(row, column) })
	} else if seen.ambiguous != "" && seen.counts[ownMark] == 0 {
		cause := fmt.Sprintf("Column %s is text, and the point in %s was read as a decimal point.",
			words.Quote(f.table.Columns[column].Name), words.Quote(seen.ambiguous))
		n.caution(cause, "If it marks thousands, convert the column in R first.")
	}
	return n
}

// A textCensus reads cells as numbers, and remembers those that a category repeats.
type textCensus struct {
	counts    census
	known     map[string]textNumber
	isDressed bool   // a number has a unit or thousands
	ambiguous string // a cell whose point could mark thousands
}

type textNumber struct {
	value float64
	kind  spelling
}

func (t *textCensus) read(cell string) float64 {
	number, isKnown := t.known[cell]
	if !isKnown {
		number.value, number.kind = parseCell(cell, '.')
		if strings.Contains(cell, ",") && number.kind != ownMark {
			number = textNumber{unreadable, notNumber}
		}
		if number.kind == ambiguous && t.ambiguous == "" {
			t.ambiguous = cell
		}
		t.isDressed = t.isDressed || number.kind > noValue && !isBare(cell)
		if len(t.known) < maxTexts && len(cell) <= maxTextLength {
			t.known[cell] = number
		}
	}
	t.counts[number.kind]++
	return number.value
}
