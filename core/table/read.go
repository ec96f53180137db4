package table

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Options overrides what Read would detect. The zero value detects everything.
type Options struct {
	// Sheet is the name of a workbook's sheet.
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
	{"RDX2\nX\n", "an R data file"},
	{"RDX3\nX\n", "an R data file"},
	{"X\n\x00\x00\x00", "an R data file"},
	{"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81\x60", "a SAS file"},
	{"\xfd7zXZ\x00", "an xz archive"},
	{"BZh91AY", "a bzip2 archive"},
	{"\x89PNG", "an image"},
	{"\xff\xd8\xff", "an image"},
	{"<!DOCTYPE ", "a web page"},
	{"<!doctype ", "a web page"},
	{"<html", "a web page"},
	{"<?xml", "an XML document"},
}

const (
	formats      = "CSV, Stata .dta or Excel .xlsx"
	formatRemedy = "Save the table as " + formats + "."
	unpackRemedy = "Unpack it, or save the table as " + formats + "."
)

// Read reads a file by its content, which may be gzipped. The table keeps data,
// so the caller must not change it.
func Read(ctx context.Context, data []byte, options Options) (*Table, error) {
	return job.Run(ctx, func(j *job.Job) (*Table, error) {
		if err := cmp.Or(CheckSize(int64(len(data))), options.check()); err != nil {
			return nil, err
		}
		packed := bytes.HasPrefix(data, []byte("\x1f\x8b"))
		if packed {
			j.Stage("Unpacking", 0.5, len(data))
			var err error
			if data, err = gunzip(j, data); err != nil {
				return nil, err
			}
		}
		j.Stage("Reading", 1, len(data)/bytesPerTick)
		t, err := readFormat(j, data, options)
		if err != nil {
			return nil, err
		}
		if packed {
			t.Reading.note("Unpacked from gzip.")
		}
		if options.Sheet != "" && t.Reading.Format != "xlsx" {
			cause := "A sheet was given, but the file is not a workbook."
			return nil, notice.Refuse(notice.UnknownSheet, cause, "Leave the sheet out.", "sheet")
		}
		t.repairNames()
		return t, nil
	})
}

// bytesPerTick is how many bytes of a file count as one row of work.
const bytesPerTick = 8

func readFormat(j *job.Job, data []byte, options Options) (*Table, error) {
	for _, format := range foreign {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			cause := fmt.Sprintf("This is %s, which cannot be read.", format.name)
			return nil, notice.Refuse(notice.UnknownFormat, cause, formatRemedy)
		}
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(j, data, options)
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

func (r *Reading) caution(format string, args ...any) {
	r.Cautions = append(r.Cautions, fmt.Sprintf(format, args...))
}
