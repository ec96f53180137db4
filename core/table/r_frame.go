package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/rdata"
)

func isFrame(o *rdata.Object) bool {
	return o.Kind == rdata.List && slices.Contains(o.Classes(), "data.frame")
}

func isAtomic(o *rdata.Object) bool { return o.IsNumeric() || o.Kind == rdata.String }

func isMatrix(o *rdata.Object) bool {
	dim := o.Attribute("dim")
	if !isAtomic(o) || !dim.IsNumeric() || dim.Len != 2 {
		return false
	}
	rows, columns := dim.Number(0), dim.Number(1)
	return isCount(rows) && isCount(columns) && rows*columns == float64(o.Len)
}

func isCount(v float64) bool { return v >= 0 && v <= math.MaxInt32 && v == math.Trunc(v) }

// dimensions returns the size of a data frame or a matrix.
func dimensions(o *rdata.Object) (rows, columns int) {
	if isMatrix(o) {
		dim := o.Attribute("dim")
		return int(dim.Number(0)), int(dim.Number(1))
	}
	names := o.Attribute("row.names")
	switch {
	case names.IsNumeric() && names.Len == 2 && math.IsNaN(names.Number(0)) && isCount(math.Abs(names.Number(1))):
		return int(math.Abs(names.Number(1))), o.Len // R stores 1 to n as NA and ±n
	case names.Len == 0 && len(o.Items) > 0:
		return o.Items[0].Len, o.Len
	}
	return names.Len, o.Len
}

// namesRows reports whether a table's rows have other names than 1 to n.
func namesRows(o *rdata.Object) bool {
	if isMatrix(o) {
		names := o.Attribute("dimnames").Items
		return len(names) > 0 && names[0].Len > 0
	}
	names := o.Attribute("row.names")
	if !names.IsNumeric() {
		return names.Len > 0
	}
	for i := range names.Len {
		if names.Number(i) != float64(i+1) {
			return !math.IsNaN(names.Number(0))
		}
	}
	return false
}

// A frameReader gathers a table's columns from a data frame or a matrix.
type frameReader struct {
	*rFrame
	job *job.Job
	// room is the bytes that the vectors may still stand for, since a compact sequence takes none.
	room  int
	zones map[string]zone
	// These name the columns that were left out, that lack a known time zone, that declare missing values, and that are labelled text.
	leftOut, zoneless, declaring, labelledText []string
}

func (t *Table) readFrame(j *job.Job, o *rdata.Object, decoder rDecoder) error {
	rows, columns := dimensions(o)
	if err := checkShape(rows, columns); err != nil {
		return err
	}
	if rows == 0 {
		return notice.Refuse(notice.EmptyTable, "The R table has no rows.", "")
	}
	t.Rows = rows
	r := &frameReader{rFrame: &rFrame{table: t, rDecoder: decoder}, job: j, room: limit.unpacked, zones: map[string]zone{}}
	if err := r.add(Column{}, o); err != nil {
		return err
	}
	if len(t.Columns) == 0 {
		return notice.Refuse(notice.EmptyTable, "The R table has no column of numbers, text or dates.", "")
	}
	t.source = r.rFrame
	if namesRows(o) {
		t.Reading.note("Its row names are not read.")
	}
	if r.labelledText != nil {
		t.Reading.note("The value labels of the text in %s are not read.", listNames(r.labelledText, "and"))
	}
	if r.declaring != nil {
		t.Reading.note("The values declared missing in %s are missing, as in haven.", listNames(r.declaring, "and"))
	}
	if r.leftOut != nil {
		t.Reading.caution(fmt.Sprintf("Columns that do not hold one number, text or date for each row were left out: %s.",
			listNames(r.leftOut, "and")), "To use one, convert it in R.")
	}
	if r.zoneless != nil {
		t.Reading.caution(fmt.Sprintf("The times in %s name no known time zone, and are read in UTC, where R would use its own.",
			listNames(r.zoneless, "and")), "For local times, set their tzone attribute in R.")
	}
	return nil
}

// add adds a vector, or the columns of a matrix or a data frame.
func (r *frameReader) add(described Column, o *rdata.Object) error {
	rows, columns := dimensions(o)
	switch {
	case isFrame(o) && len(o.Items) == o.Len:
		return r.addFrame(described.Name, o)
	case isMatrix(o) && rows == r.table.Rows && columns > 0:
		return r.addMatrix(described, o, columns)
	case isAtomic(o) && o.Len == r.table.Rows && !slices.Contains(o.Classes(), "Period"): // which stores only its seconds
		return r.addVector(described, o, 0)
	}
	r.leftOut = append(r.leftOut, described.Name)
	return checkShape(0, len(r.leftOut))
}

func (r *frameReader) addFrame(name string, o *rdata.Object) error {
	for i, item := range o.Items {
		// The last two are where the package foreign puts labels.
		label := cmp.Or(r.name(item.Attribute("label"), 0), r.name(o.Attribute("var.labels"), i), r.name(o.Attribute("variable.labels"), i))
		if err := r.add(Column{Name: partName(name, r.name(o.Attribute("names"), i)), Label: label}, item); err != nil {
			return err
		}
	}
	return nil
}

// addMatrix names columns as write.csv does.
func (r *frameReader) addMatrix(whole Column, o *rdata.Object, columns int) error {
	names := o.Attribute("dimnames").Items
	for i := range columns {
		own := strconv.Itoa(i + 1)
		if whole.Name == "" {
			own = "V" + own
		}
		if len(names) == 2 {
			own = cmp.Or(r.name(names[1], i), own)
		}
		part := whole
		if columns > 1 || whole.Name == "" {
			part.Name = partName(whole.Name, own)
		}
		if err := r.addVector(part, o, i*r.table.Rows); err != nil {
			return err
		}
	}
	return nil
}

func partName(whole, part string) string {
	if whole == "" || len(whole) > maxRName {
		return part
	}
	return whole + "." + part
}

func (r *frameReader) addVector(described Column, o *rdata.Object, offset int) error {
	const leastWidth = 4
	r.job.Tick(64)
	c := rColumn{vector: o, offset: offset, kind: kindOf(o)}
	labels, declared := o.Attribute("labels"), o.Attribute("na_values")
	r.room -= leastWidth * (r.table.Rows + labels.Len + declared.Len + o.Attribute("levels").Len)
	if r.room < 0 || labels.Len+declared.Len > limit.rows {
		return tooLarge("The unpacked table", limit.unpacked)
	}
	switch c.kind {
	case rTime:
		c.zone = r.zone(described.Name, r.name(o.Attribute("tzone"), 0))
	case rFactor:
		c.levels = o.Attribute("levels")
	case rNumber, rText:
		c.coding = lazyCoding(r.rDecoder, o)
		described.Labelled = c.kind == rNumber && labels.IsNumeric() && labels.Len > 0
		if c.kind == rText && labels.Len > 0 {
			r.labelledText = append(r.labelledText, described.Name)
		}
		if declared.Len > 0 || o.Attribute("na_range").Len > 0 {
			r.declaring = append(r.declaring, described.Name)
		}
	case rLogical, rInteger64, rDate:
	}
	described.Numeric = c.kind == rNumber || c.kind == rLogical || c.kind == rInteger64
	r.columns = append(r.columns, c)
	r.table.Columns = append(r.table.Columns, described)
	return checkShape(r.table.Rows, len(r.columns))
}

// A zone gives a moment its local time.
type zone func(time.Time) time.Time

// zone finds a column's time zone, and takes UTC for one that is unknown.
func (r *frameReader) zone(column, name string) zone {
	found, isTried := r.zones[name]
	if !isTried && name != "" && name != "Local" {
		found = findZone(name)
		r.zones[name] = found
	}
	if found == nil {
		r.zoneless = append(r.zoneless, column)
		return time.Time.UTC
	}
	return found
}

func kindOf(o *rdata.Object) rKind {
	classes := o.Classes()
	switch {
	case o.Kind == rdata.String:
		return rText
	case slices.Contains(classes, "factor"):
		return rFactor
	case slices.Contains(classes, "integer64") && o.Kind == rdata.Double:
		return rInteger64
	case slices.Contains(classes, "Date"):
		return rDate
	case slices.Contains(classes, "POSIXct"):
		return rTime
	case o.Kind == rdata.Logical:
		return rLogical
	}
	return rNumber
}
