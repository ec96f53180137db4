package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/rdata"
	"rkdlab/core/internal/words"
)

// These bound the objects of an R file. A long list, such as a list column, counts as one.
const (
	maxRDepth   = 1000
	maxRObjects = 2_000_000
)

// readR reads the chosen table of an .rds file or a workspace, or else the first.
func readR(j *job.Job, data []byte, options Options) (*Table, error) {
	file, err := rdata.Parse(j, data, rdata.Limits{Depth: maxRDepth, Objects: maxRObjects, Items: limit.columns})
	if err != nil {
		return nil, refuseR(err)
	}
	decoder, err := newRDecoder(file.Encoding, options.Encoding)
	if err != nil {
		return nil, err
	}
	tables := decoder.tables(j, file)
	if len(tables) == 0 {
		return nil, notice.Refuse(notice.EmptyTable, "The R file holds no table: it has no data frame or matrix.",
			"Save a data frame with saveRDS().")
	}
	if len(tables) > maxSheets {
		cause := fmt.Sprintf("The R file is over the limit of %s tables.", words.Int(maxSheets))
		return nil, notice.Refuse(notice.TooLarge, cause, resaveRemedy)
	}
	t := &Table{Reading: Reading{Format: "rds"}}
	if file.IsWorkspace {
		t.Reading.Format = "rdata"
	}
	chosen, err := t.Reading.chooseR(tables, options.Sheet)
	if err != nil {
		return nil, err
	}
	err = t.readFrame(j, chosen, decoder)
	if err != nil && len(tables) > 1 {
		return nil, inPart(err, t.Reading.Sheet, t.Reading.Sheets)
	}
	return t, err
}

const resaveRemedy = "Load it in R, and save the data frame alone with saveRDS() and its defaults."

func refuseR(err error) error {
	switch {
	case errors.Is(err, rdata.ErrASCII):
		return notice.Refuse(notice.UnknownFormat, "This R file was saved with ascii = TRUE, which cannot be read.", resaveRemedy)
	case errors.Is(err, rdata.ErrNative):
		return notice.Refuse(notice.UnknownFormat, "This R file was saved with xdr = FALSE, which cannot be read.", resaveRemedy)
	case errors.Is(err, rdata.ErrVersion):
		return notice.Refuse(notice.UnknownFormat, "This R file is not of version 2 or 3, and cannot be read.", resaveRemedy)
	case errors.Is(err, rdata.ErrDeep):
		cause := fmt.Sprintf("The R file's objects are nested past the limit of %s levels.", words.Int(maxRDepth))
		return notice.Refuse(notice.TooLarge, cause, resaveRemedy)
	case errors.Is(err, rdata.ErrMany):
		cause := fmt.Sprintf("The R file is over the limit of %s objects.", words.Int(maxRObjects))
		return notice.Refuse(notice.TooLarge, cause, resaveRemedy)
	}
	return notice.Refuse(notice.DamagedFile, fmt.Sprintf("The R file is damaged or cut short (%v).", err), "Download or save it again.")
}

// chooseR finds the table of a name, or else the first with rows and several columns.
func (r *Reading) chooseR(tables []rdata.Field, wanted string) (*rdata.Object, error) {
	if tables[0].Name == "" {
		return tables[0].Value, nil
	}
	for _, table := range tables {
		r.Sheets = append(r.Sheets, table.Name)
	}
	chosen := max(0, slices.IndexFunc(tables, func(table rdata.Field) bool {
		rows, columns := dimensions(table.Value)
		return rows > 0 && columns > 1
	}))
	if wanted != "" {
		chosen = findName(r.Sheets, wanted)
	}
	if chosen < 0 {
		return nil, unknownPart("R file", wanted, r.Sheets)
	}
	r.Sheet = r.Sheets[chosen]
	r.note("The R object is %s.", words.Quote(r.Sheet))
	if wanted == "" && len(tables) > 1 {
		r.cautionOfChoice("R file", r.Sheet, r.Sheets)
	}
	return tables[chosen].Value, nil
}

// tables lists a file's data frames, then those in its plain lists, then its matrices. A model's own frame is not among them.
func (d rDecoder) tables(j *job.Job, file *rdata.File) []rdata.Field {
	var frames, listed, matrices []rdata.Field
	for _, object := range file.Objects {
		if len(frames)+len(listed)+len(matrices) > maxSheets {
			break // the file is refused
		}
		j.Tick(16)
		object.Name = d.decode(rdata.Text{Bytes: []byte(object.Name[:min(len(object.Name), maxRName)])})
		classes := object.Value.Classes()
		switch {
		case isFrame(object.Value):
			frames = append(frames, object)
		case isMatrix(object.Value):
			matrices = append(matrices, object)
		case len(classes) == 0 || slices.Contains(classes, "list"):
			listed = append(listed, d.framesIn(j, object)...)
		}
	}
	return slices.Concat(frames, listed, matrices)
}

// framesIn names a list's data frames as R code would reach them.
func (d rDecoder) framesIn(j *job.Job, list rdata.Field) (frames []rdata.Field) {
	taken := map[string]bool{"": true}
	for i, item := range list.Value.Items {
		j.Tick(16)
		if !isFrame(item) {
			continue
		}
		own := d.name(list.Value.Attribute("names"), i)
		name := strings.TrimPrefix(list.Name+"$"+own, "$")
		if taken[own] {
			name = list.Name + "[[" + strconv.Itoa(i+1) + "]]"
		}
		taken[own] = true
		frames = append(frames, rdata.Field{Name: name, Value: item})
	}
	return frames
}

// An rDecoder turns R's strings into UTF-8.
type rDecoder struct {
	// legacy is the encoding of strings that name none and are not UTF-8.
	legacy encoding.Encoding
}

// newRDecoder takes the given encoding, or else the file's own if we know it.
func newRDecoder(native, given string) (rDecoder, error) {
	own := strings.Replace(strings.ToLower(native), "cp", "windows-", 1)
	if encodings[own] == nil || strings.HasPrefix(own, "utf") {
		own = western
	}
	legacy, err := findEncoding(cmp.Or(given, own))
	return rDecoder{legacy}, err
}

func (d rDecoder) decode(text rdata.Text) string {
	from := d.legacy
	if text.Encoding == rdata.Latin1 {
		from = charmap.Windows1252 // as R reads it
	} else if utf8.Valid(text.Bytes) {
		return string(text.Bytes)
	}
	decoded, _ := from.NewDecoder().Bytes(text.Bytes) // decoders replace what they cannot read
	return string(decoded)
}

// maxRName is the most bytes of a name or a label that are read, since many columns can share one.
const maxRName = 1000

// name returns an element of a vector of names or labels, or "" if there is none.
func (d rDecoder) name(names *rdata.Object, i int) string {
	text := names.Text(i)
	if len(text.Bytes) > maxRName {
		text.Bytes = []byte(strings.ToValidUTF8(string(text.Bytes[:maxRName]), ""))
	}
	return d.decode(text)
}
