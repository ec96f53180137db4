package table

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/rdata"
	"rkdlab/core/internal/words"
)

// Options overrides what Read would detect. The zero value detects everything.
type Options struct {
	// Sheet names a workbook's sheet, an R file's object, or a zip archive's file, as in "data/book.xlsx/Claims".
	Sheet string `json:"sheet,omitempty"`
	// Separator is "comma", "semicolon", "tab", "pipe" or "space".
	Separator string `json:"separator,omitempty"`
	// Decimal is the decimal mark: "point" or "comma".
	Decimal string `json:"decimal,omitempty"`
	// Encoding is a name such as "utf-8", "utf-16le" or "windows-1251".
	Encoding string `json:"encoding,omitempty"`
	// Header is the line that holds the column names, from 1, or −1 for none.
	Header int `json:"header,omitempty"`
}

// foreign lists, by their first bytes, formats that users may try and we do not read.
var foreign = []struct{ magic, name string }{
	{"\xd0\xcf\x11\xe0", "an old Excel (.xls) or password-protected workbook"},
	{"%PDF-", "a PDF document"},
	{"PAR1\x15", "a Parquet file"},
	{"ARROW1\x00", "an Arrow (Feather) file"},
	{"$FL2@", "an SPSS file"},
	{"$FL3@", "an SPSS file"},
	{"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81\x60", "a SAS file"},
	{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive"},
	{"Rar!\x1a\x07", "a RAR archive"},
	{"\x89PNG", "an image"},
	{"\xff\xd8\xff", "an image"},
	{"<!DOCTYPE ", "a web page"},
	{"<!doctype ", "a web page"},
	{"<html", "a web page"},
	{"<?xml", "an XML document"},
}

const (
	formats      = "CSV, Stata .dta, R .rds or Excel .xlsx"
	formatRemedy = "Save the table as " + formats + "."
	unpackRemedy = "Unpack it, or save the table as " + formats + "."
)

// Read reads a file by its content, which may be compressed or in a zip archive. The table keeps data,
// so the caller must not change it.
func Read(ctx context.Context, data []byte, options Options) (*Table, error) {
	return job.Run(ctx, func(j *job.Job) (*Table, error) {
		if err := cmp.Or(CheckSize(int64(len(data))), options.check()); err != nil {
			return nil, err
		}
		r := &reader{job: j, size: len(data), room: limit.unpacked}
		t, err := r.read(data, options)
		if err != nil {
			return nil, err
		}
		t.repairNames()
		return t, nil
	})
}

// bytesPerTick is how many bytes of a file count as one row of work.
const bytesPerTick = 8

// maxPackings is how often a file may be compressed. An .rds file that is then gzipped has two.
const maxPackings = 2

// A reader follows one file through its layers of packing, which share the size limit.
type reader struct {
	job *job.Job
	// size is the bytes of the file, and room those that may still be unpacked.
	size, room  int
	isInArchive bool
}

func (r *reader) read(data []byte, options Options) (*Table, error) {
	data, packings, err := r.unpack(data)
	if err != nil {
		return nil, err
	}
	t, err := r.readFormat(data, options)
	if err != nil {
		return nil, err
	}
	if packings != nil {
		t.Reading.note("Unpacked from %s.", words.List(packings, "and"))
	}
	if options.Sheet != "" && t.Reading.Sheet == "" && t.Reading.Member == "" {
		cause := "A sheet was given, but the file is not a workbook, and holds only one table."
		return nil, notice.Refuse(notice.UnknownSheet, cause, "Leave the sheet out.", "sheet")
	}
	return t, nil
}

// unpack undoes a file's compressions, and names them.
func (r *reader) unpack(data []byte) (unpacked []byte, names []string, err error) {
	for {
		p, isPacked := packingOf(data)
		if !isPacked {
			return data, names, nil
		}
		if len(names) == maxPackings {
			cause := fmt.Sprintf("The file is over the limit of %d compressions, one inside another.", maxPackings)
			return nil, nil, notice.Refuse(notice.TooLarge, cause, "Unpack it first.")
		}
		r.startUnpacking(len(data))
		data, err = p.unpack(r.job, data, r.room)
		if err != nil {
			return nil, nil, refuseUnpacking(p.name, err)
		}
		r.room -= len(data)
		names = append(names, p.name)
	}
}

func (r *reader) startUnpacking(size int) { r.job.Stage("Unpacking", 0.5, size) }

func (r *reader) readFormat(data []byte, options Options) (*Table, error) {
	for _, format := range foreign {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			cause := fmt.Sprintf("This is %s, which cannot be read.", format.name)
			return nil, notice.Refuse(notice.UnknownFormat, cause, formatRemedy)
		}
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06")) {
		return r.readZip(data, options)
	}
	j := r.job
	j.Stage("Reading", 1, len(data)/bytesPerTick)
	if rdata.Is(data) {
		return readR(j, data, options)
	}
	t := &Table{}
	if isStata(data) {
		return t, t.readStata(j, data, options)
	}
	t.Reading.Format = "text"
	text, err := decodeText(j, data, options.Encoding, &t.Reading)
	if err != nil {
		return nil, err
	}
	return t, t.readDelimited(j, text, options)
}

func (o Options) check() error {
	switch {
	case o.Separator != "" && !slices.Contains(separatorNames, o.Separator):
		cause := fmt.Sprintf("The separator %s is unknown.", words.Quote(o.Separator))
		return notice.Refuse(notice.UnknownChoice, cause, fmt.Sprintf("Use %s.", words.List(separatorNames, "or")), "separator")
	case o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma":
		cause := fmt.Sprintf("The decimal mark %s is unknown.", words.Quote(o.Decimal))
		return notice.Refuse(notice.UnknownChoice, cause, "Use point or comma.", "decimal")
	case o.Header < -1:
		return notice.Refuse(notice.OutOfRange, "The header must be a line number from 1, or -1 for a file without one.", "", "header")
	}
	return nil
}

func (r *Reading) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}
