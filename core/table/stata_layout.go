package table

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
)

// The layout follows Stata's "help dta". Versions up to 115 are a bare sequence
// of sections; from 117 the same sections are wrapped in tags.

func isStata(data []byte) bool {
	return bytes.HasPrefix(data, []byte("<stata_dta>")) ||
		len(data) >= 4 && data[0] >= 102 && data[0] <= 115 && data[1] <= 2 && data[2] == 1 && data[3] == 0
}

var errStataDamaged = notice.Refuse(notice.DamagedFile, "The Stata file is damaged or cut short.", "Save or download it again.")

// A stataReader walks a file. After a failure it yields zeros, so callers check once.
type stataReader struct {
	*stata
	rest   []byte
	failed bool
}

func (r *stataReader) take(n int) []byte {
	if r.failed || n < 0 || n > len(r.rest) {
		r.failed = true
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

// unsigned reads an integer of 1, 2, 4 or 8 bytes.
func (r *stataReader) unsigned(size int) int {
	b := r.take(size)
	switch len(b) {
	case 1:
		return int(b[0])
	case 2:
		return int(r.order.Uint16(b))
	case 4:
		return int(r.order.Uint32(b))
	case 8:
		return int(min(r.order.Uint64(b), 1<<62))
	}
	return 0
}

// tag requires a tag, in the versions that have them.
func (r *stataReader) tag(text string) {
	if r.version >= 117 && string(r.take(len(text))) != text {
		r.failed = true
	}
}

func (r *stataReader) at(text string) bool { return !r.failed && bytes.HasPrefix(r.rest, []byte(text)) }

// since picks the later of two field sizes from a version on.
func (r *stataReader) since(version, before, after int) int {
	if r.version >= version {
		return after
	}
	return before
}

func (t *Table) readStata(j *job.Job, data []byte, options Options) error {
	legacy, err := findEncoding(cmp.Or(options.Encoding, western))
	if err != nil {
		return err
	}
	r := &stataReader{stata: &stata{table: t, legacy: legacy, order: binary.LittleEndian}, rest: data}
	columns, err := r.header()
	if err != nil {
		return err
	}
	if r.failed {
		return errStataDamaged
	}
	if err := checkShape(t.Rows, columns); err != nil {
		return err
	}
	r.descriptors(columns)
	r.skipCharacteristics()
	r.tag("<data>")
	r.rows = r.take(t.Rows * r.width)
	r.tag("</data>")
	r.readStrLs(j)
	r.readValueLabels(j)
	switch {
	case r.failed:
		return errStataDamaged
	case t.Rows == 0 || r.width == 0:
		return notice.Refuse(notice.EmptyTable, "The Stata file has no observations: it holds no table.", "")
	}
	for i, v := range r.variables {
		t.Columns[i].Labelled = len(r.labels[v.labelSet]) > 0
	}
	r.chooseStrLSplit(j)
	r.dropAliases()
	t.source, t.Reading.Format = r.stata, "stata"
	t.Reading.note("Stata file, version %d.", r.version)
	r.findRecast(j)
	t.Reading.Encoding = "utf-8"
	if r.version < 118 {
		t.Reading.Encoding = cmp.Or(options.Encoding, western)
	}
	return nil
}

func (r *stataReader) header() (columns int, err error) {
	var bigEndian bool
	if r.at("<stata_dta><header><release>") {
		r.take(len("<stata_dta><header><release>"))
		if r.version, err = strconv.Atoi(string(r.take(3))); err != nil || r.version < 117 {
			return 0, errStataDamaged
		}
		r.tag("</release><byteorder>")
		bigEndian = string(r.take(3)) == "MSF"
	} else if b := r.take(4); b[0] != '<' {
		r.version, bigEndian = int(b[0]), b[1] == 1
	} else {
		return 0, errStataDamaged
	}
	if r.version < 108 || r.version > 121 {
		cause := fmt.Sprintf("This Stata file has version %d, and only 108 to 121 can be read.", r.version)
		return 0, notice.Refuse(notice.UnknownFormat, cause, "Open it in Stata and use saveold, or export it as CSV.")
	}
	if bigEndian {
		r.order = binary.BigEndian
	}
	r.tag("</byteorder><K>")
	columns = r.unsigned(r.countSize())
	r.tag("</K><N>")
	r.table.Rows = r.unsigned(r.since(118, 4, 8))
	if r.version < 117 {
		r.take(81 + 18) // the data label and the time stamp
		return columns, nil
	}
	r.tag("</N><label>")
	r.take(r.unsigned(r.since(118, 1, 2)))
	r.tag("</label><timestamp>")
	r.take(r.unsigned(1))
	r.tag("</timestamp></header><map>")
	r.take(14 * 8)
	r.tag("</map>")
	return columns, nil
}

// oldStataTypes are the numeric types 251 to 255 of versions before 117.
var oldStataTypes = [...]int{stataByte, stataInt, stataLong, stataFloat, stataDouble}

// letteredStataType reads a type before version 111: a letter, or 127 plus a string's width. It is 0 if unknown.
func letteredStataType(code int) int {
	if i := strings.IndexByte("bilfd", byte(code)); i >= 0 {
		return oldStataTypes[i]
	}
	return max(0, code-127)
}

var stataWidths = map[int]int{stataByte: 1, stataInt: 2, stataLong: 4, stataFloat: 4, stataDouble: 8, stataStrL: 8}

func (r *stataReader) descriptors(columns int) {
	r.variables, r.table.Columns = make([]stataVariable, columns), make([]Column, columns)
	section := func(name string, read func(i int)) {
		r.tag("<" + name + ">")
		for i := range columns {
			read(i)
		}
		r.tag("</" + name + ">")
	}
	text := func(size int) string { return r.decode(r.take(size)) }
	section("variable_types", func(i int) {
		kind := r.unsigned(r.since(117, 1, 2))
		switch {
		case r.version < 111:
			kind = letteredStataType(kind)
		case r.version < 117 && kind >= 251:
			kind = oldStataTypes[kind-251]
		}
		if kind == stataAlias && r.version >= 120 {
			r.variables[i].kind = kind
			return
		}
		width := cmp.Or(stataWidths[kind], kind)
		r.failed = r.failed || width == 0 || width > maxFixedString
		r.variables[i] = stataVariable{kind: kind, offset: r.width, width: width}
		r.table.Columns[i].Numeric = kind > stataStrL
		r.width += width
	})
	section("varnames", func(i int) { r.table.Columns[i].Name = text(r.nameSize()) })
	r.tag("<sortlist>")
	r.take((columns + 1) * r.countSize())
	r.tag("</sortlist>")
	section("formats", func(i int) { r.variables[i].format = text(r.since(114, 12, r.since(118, 49, 57))) })
	section("value_label_names", func(i int) { r.variables[i].labelSet = text(r.nameSize()) })
	section("variable_labels", func(i int) { r.table.Columns[i].Label = text(r.since(118, 81, 321)) })
}

// countSize is the size of a count of variables. Versions 120 and 121 are 118 and 119 with aliases.
func (r *stataReader) countSize() int {
	if r.version == 119 || r.version == 121 {
		return 4
	}
	return 2
}

func (r *stataReader) nameSize() int { return r.since(110, 9, r.since(118, 33, 129)) }

func (r *stataReader) skipCharacteristics() {
	for r.version < 117 && !r.failed {
		kind := r.unsigned(1)
		if r.take(r.unsigned(r.since(110, 2, 4))); kind == 0 {
			return
		}
	}
	r.tag("<characteristics>")
	for r.at("<ch>") {
		r.tag("<ch>")
		r.take(r.unsigned(4))
		r.tag("</ch>")
	}
	r.tag("</characteristics>")
}

func (r *stataReader) readStrLs(j *job.Job) {
	r.strLs = map[[2]uint64][]byte{}
	r.tag("<strls>")
	for r.version >= 117 && r.at("GSO") {
		r.tag("GSO")
		key := [2]uint64{uint64(r.unsigned(4)), uint64(r.unsigned(r.since(118, 4, 8)))}
		r.take(1) // text or binary
		r.strLs[key] = r.take(r.unsigned(4))
		j.Tick(16)
	}
	r.tag("</strls>")
}

func (r *stataReader) readValueLabels(j *job.Job) {
	r.labels = map[string]map[int32]string{}
	r.tag("<value_labels>")
	for r.at("<lbl>") || r.version < 117 && len(r.rest) > 0 && !r.failed {
		r.tag("<lbl>")
		size := r.unsigned(4)
		name := r.decode(r.take(r.nameSize()))
		r.take(3)
		set := &stataReader{stata: r.stata, rest: r.take(size)}
		n, textSize := set.unsigned(4), set.unsigned(4)
		offsets, values, text := set.take(4*n), set.take(4*n), set.take(textSize)
		r.failed = r.failed || set.failed
		if r.failed {
			return
		}
		labels, room := map[int32]string{}, maxLabelSharing*size
		for i := range n {
			if offset := int(r.order.Uint32(offsets[4*i:])); offset < len(text) {
				label := r.decode(text[offset:min(len(text), offset+maxStataLabel)])
				labels[int32(r.order.Uint32(values[4*i:]))] = label
				room -= len(label)
			}
			r.failed = room < 0
			if r.failed {
				return
			}
			j.Tick(16)
		}
		if name != "" {
			r.labels[name] = labels
		}
		r.tag("</lbl>")
	}
	r.tag("</value_labels>")
}

// maxStataLabel is the longest value label that Stata allows.
const maxStataLabel = 32000

// maxLabelSharing is how many times its own size a set of labels may spell. In a sound file each has its own text.
const maxLabelSharing = 8
