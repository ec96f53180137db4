package table

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime"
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

type limits struct{ bytes, rows, columns int }

// limit keeps a table and its estimate within WebAssembly's 4 GB, and offsets within 32 bits.
var limit = func() limits {
	if runtime.GOARCH == "wasm" {
		return limits{bytes: 750_000_000, rows: 12_000_000, columns: 120_000}
	}
	return limits{bytes: 4_000_000_000, rows: 200_000_000, columns: 120_000}
}()

// CheckSize refuses a file of this many bytes if Read would, so that it need not be loaded.
func CheckSize(size int64) error {
	if size > int64(limit.bytes) {
		return tooLarge("the file")
	}
	return nil
}

const shrinkRemedy = "save only the columns that you need, or the rows near the kink"

func tooLarge(what string) error {
	return fmt.Errorf("%s is over the size limit of %s MB: %s", what, words.Int(limit.bytes/1e6), shrinkRemedy)
}

func checkShape(rows, columns int) error {
	if rows > limit.rows {
		return fmt.Errorf("the table is over the limit of %s rows: keep the rows near the kink", words.Int(limit.rows))
	}
	if columns > limit.columns {
		return fmt.Errorf("the table is over the limit of %s columns: save only those that you need", words.Int(limit.columns))
	}
	return nil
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

// maxDeflateRatio is the most that deflate can shrink anything.
const maxDeflateRatio = 1032

func gunzip(j *job.Job, data []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		// The trailer states the size. A cut-off file has noise there, so trust only a possible one.
		stated := int(binary.LittleEndian.Uint32(data[len(data)-4:]))
		if stated > maxDeflateRatio*len(data) {
			stated = 0
		}
		if stated > limit.bytes {
			return nil, fmt.Errorf("%w (or the gzip file is cut short)", tooLarge("the unpacked file"))
		}
		data, err = readAll(j, reader, stated)
	}
	switch {
	case errors.Is(err, errTooLarge):
		return nil, tooLarge("the unpacked file")
	case err != nil:
		return nil, fmt.Errorf("the gzip file is damaged or cut short (%w): download or pack it again", err)
	}
	return data, nil
}

var errTooLarge = errors.New("over the size limit")

// readAll reads about expected bytes in pieces, up to the size limit.
func readAll(j *job.Job, r io.Reader, expected int) ([]byte, error) {
	const piece = 1 << 16
	out := make([]byte, 0, expected+piece)
	for {
		out = slices.Grow(out, piece)
		n, err := r.Read(out[len(out) : len(out)+piece])
		out = out[:len(out)+n]
		j.Tick(n)
		switch {
		case len(out) > limit.bytes:
			return nil, errTooLarge
		case errors.Is(err, io.EOF):
			return out, nil
		case err != nil:
			return nil, err
		}
	}
}
