package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// These sort an archive's files by their paths. The content of one that is read still decides its format.
var (
	systemFile = regexp.MustCompile(`(^|/)(__MACOSX/|\.[^./]|~\$)|(^|/)$`)
	proseFile  = regexp.MustCompile(`(?i)^[\d_ -]*(read[ _-]?me|licen[cs]e|copying|citation|changelog|codebook|manifest|makefile)`)
	tableFile  = regexp.MustCompile(`(?i)\.(csv|tsv|tab|dta|xlsx|xlsm|rds|rda|rdata)(\.(gz|bz2|xz|zst))?$`)
	textFile   = regexp.MustCompile(`(?i)^[^.]*$|\.(txt|dat|data|asc|raw|prn|psv)(\.(gz|bz2|xz|zst))?$`)
	holderFile = regexp.MustCompile(`(?i)\.(xlsx|xlsm|rds|rda|rdata)(\.(gz|bz2|xz|zst))?$`)
)

// maxTries is how many of an archive's files are read in search of a table.
const maxTries = 20

// An archive is a zip file that is not a workbook.
type archive struct {
	*reader
	files map[string]*zip.File
	// paths lists all files, and tables those that may hold a table, the likeliest first.
	paths, tables []string
}

// readZip reads a workbook, or a table from another zip archive.
func (r *reader) readZip(data []byte, options Options) (*Table, error) {
	if bytes.Count(data, []byte("PK\x01\x02")) > maxParts {
		cause := fmt.Sprintf("This zip archive is over the limit of %s parts.", words.Int(maxParts))
		return nil, notice.Refuse(notice.TooLarge, cause, unpackRemedy)
	}
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, notice.Refuse(notice.DamagedFile, fmt.Sprintf("The workbook or zip archive is damaged or cut short (%v).", err),
			"Download or save it again.")
	}
	a := &archive{reader: r, files: map[string]*zip.File{}}
	for _, f := range zipped.File {
		r.job.Tick(64)
		name := memberPath(f)
		switch {
		case strings.EqualFold(name, "_rels/.rels"):
			return readWorkbook(r.job, zipped, min(len(data), r.size), options)
		case name == "mimetype":
			return nil, notice.Refuse(notice.UnknownFormat, "This is an OpenDocument file, which cannot be read.", formatRemedy)
		case !systemFile.MatchString(name) && a.files[name] == nil:
			a.files[name] = f
			a.paths = append(a.paths, name)
		}
	}
	if r.isInArchive {
		return nil, notice.Refuse(notice.UnknownFormat, "It is a zip archive inside another.", unpackRemedy)
	}
	r.isInArchive = true
	a.findTables()
	return a.read(options)
}

// memberPath reads a name as old Windows tools write it too: with backslashes, in the code page of DOS.
func memberPath(f *zip.File) string {
	name := f.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage850.NewDecoder().String(name) // every byte has a meaning
	}
	return strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./")
}

func (a *archive) findTables() {
	var texts, described []string
	for _, name := range a.paths {
		a.job.Tick(64)
		base := path.Base(name)
		isProse := proseFile.MatchString(base)
		switch {
		case tableFile.MatchString(base) && isProse:
			described = append(described, name)
		case tableFile.MatchString(base):
			a.tables = append(a.tables, name)
		case textFile.MatchString(base) && !isProse:
			texts = append(texts, name)
		}
	}
	a.tables = slices.Concat(a.tables, texts, described)
}

func (a *archive) read(options Options) (*Table, error) {
	name, inner := a.find(options.Sheet)
	switch {
	case name != "":
		options.Sheet = inner
		return a.readMember(name, options)
	case len(a.paths) == 0:
		return nil, notice.Refuse(notice.EmptyTable, "The zip archive is empty, and holds no table.", "")
	case len(a.tables) == 0:
		cause := fmt.Sprintf("This zip archive has no file that is named as a table is: it holds %s.", listNames(a.paths, "and"))
		return nil, notice.Refuse(notice.UnknownFormat, cause, unpackRemedy)
	case options.Sheet != "":
		return a.readInner(options)
	}
	t, err := a.readFirst(options)
	if err == nil && len(a.tables) > 1 {
		t.Reading.cautionOfChoice("zip archive", t.Reading.Member, a.tables)
	}
	return t, err
}

// find splits a sheet into a file, given by its path or by a name that it alone has, and a table in that file.
func (a *archive) find(sheet string) (name, inner string) {
	sheet = strings.ReplaceAll(sheet, `\`, "/")
	bases := make([]string, len(a.paths))
	for i, name := range a.paths {
		bases[i] = fold(path.Base(name))
	}
	splits := [][2]string{{sheet, ""}}
	if slash := strings.LastIndex(sheet, "/"); slash > 0 {
		splits = append(splits, [2]string{sheet[:slash], sheet[slash+1:]})
	}
	for _, split := range splits {
		if i := findName(a.paths, split[0]); i >= 0 {
			return a.paths[i], split[1]
		}
		base := fold(split[0])
		if i := slices.Index(bases, base); i >= 0 && !slices.Contains(bases[i+1:], base) {
			return a.paths[i], split[1]
		}
	}
	return "", ""
}

// readInner takes a sheet that names no file as a table of the only workbook or R file.
func (a *archive) readInner(options Options) (*Table, error) {
	holders := slices.DeleteFunc(slices.Clone(a.tables), func(name string) bool { return !holderFile.MatchString(name) })
	if len(holders) == 1 {
		t, err := a.readMember(holders[0], options)
		if err == nil || len(a.tables) == 1 || notice.AsRefusal(err).Code != notice.UnknownSheet {
			return t, err
		}
	}
	return nil, unknownPart("zip archive", options.Sheet, a.tables)
}

// readFirst passes over files that hold no table, or a single column, but not over a table that is damaged or too large.
func (a *archive) readFirst(options Options) (*Table, error) {
	var best *Table
	var first error
	for _, name := range a.tables[:min(len(a.tables), maxTries)] {
		t, err := a.readMember(name, options)
		if err == nil && len(t.Columns) > 1 {
			return t, nil
		}
		if err != nil && slices.Contains([]string{notice.TooLarge, notice.DamagedFile}, notice.AsRefusal(err).Code) {
			return nil, err
		}
		best = cmp.Or(best, t)
		first = cmp.Or(first, err)
	}
	if best == nil {
		return nil, first
	}
	return best, nil
}

func (a *archive) readMember(name string, options Options) (*Table, error) {
	data, err := a.unzip(a.files[name])
	if err != nil {
		return nil, inPart(err, name, a.tables)
	}
	t, err := a.reader.read(data, options)
	if err != nil {
		return nil, inPart(err, name, a.tables)
	}
	t.Reading.Member = name
	t.Reading.note("Taken from %s in the zip archive.", words.Quote(name))
	t.Reading.Sheets = a.choices(name, t.Reading.Sheets)
	return t, nil
}

// choices lists the archive's tables, with those inside the file that was read.
func (a *archive) choices(read string, inner []string) (choices []string) {
	for _, name := range a.tables {
		if name != read || len(inner) < 2 {
			choices = append(choices, name)
			continue
		}
		for _, sheet := range inner {
			choices = append(choices, name+"/"+sheet)
		}
	}
	return choices
}

func (a *archive) unzip(f *zip.File) ([]byte, error) {
	const encrypted = 1
	switch {
	case f.Flags&encrypted != 0:
		return nil, notice.Refuse(notice.UnknownFormat, "It is protected by a password.", "Unpack it first.")
	case f.UncompressedSize64 > uint64(a.room):
		return nil, tooLarge("The unpacked file", limit.unpacked)
	}
	expected := min(int(f.UncompressedSize64), maxDeflateRatio*a.size)
	a.startUnpacking(expected)
	data, err := readAtMost(a.job, expected, a.room, func() (io.Reader, error) { return f.Open() })
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, notice.Refuse(notice.UnknownFormat, "It is packed by another method than zip's usual one, deflate.", "Unpack it first.")
	}
	a.room -= len(data)
	return data, refuseUnpacking("zip", err)
}
