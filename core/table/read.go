package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"rkdlab/core/internal/job"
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

const formatRemedy = "save the table as CSV, Stata .dta or Excel .xlsx"

// Read reads a file by its content, which may be gzipped. The table keeps data,
// so the caller must not change it.
func Read(ctx context.Context, data []byte, options Options) (*Table, error) {
	return job.Run(ctx, func(j *job.Job) (*Table, error) {
		if err := errors.Join(CheckSize(int64(len(data))), options.check()); err != nil {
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
			return nil, errors.New("a sheet was given, but the file is not a workbook: leave the sheet out")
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
			return nil, fmt.Errorf("this is %s, which cannot be read: %s", format.name, formatRemedy)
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
		return fmt.Errorf("the separator %s is unknown: use %s", words.Quote(o.Separator), words.List(separatorNames, "or"))
	case o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma":
		return fmt.Errorf("the decimal mark %s is unknown: use point or comma", words.Quote(o.Decimal))
	case o.Header < -1:
		return errors.New("the header must be a line number from 1, or -1 for a file without one")
	}
	return nil
}

func (r *Reading) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Reading) caution(format string, args ...any) {
	r.Cautions = append(r.Cautions, fmt.Sprintf(format, args...))
}
