// Package rdata parses what R's saveRDS and save write, once unpacked ("R Internals", section 1.8).
//
// Vectors, lists and their attributes are kept. Code, environments and pointers are
// stepped over, and nothing is evaluated.
package rdata

import (
	"bytes"
	"errors"
	"regexp"

	"rkdlab/core/internal/job"
)

// File is the content of an .rds file or a workspace.
type File struct {
	IsWorkspace bool
	// Encoding is R's name for the native encoding. Version 2 has none.
	Encoding string
	// Objects holds a workspace's objects, or one without a name.
	Objects []Field
}

// Limits bounds the memory and the stack that a file may take.
type Limits struct {
	// Depth is how far objects may nest.
	Depth int
	// Objects is how many may be kept.
	Objects int
	// Items is the length of the longest list whose elements are kept.
	Items int
}

// These are the faults other than damage.
var (
	ErrASCII   = errors.New("ASCII format")
	ErrNative  = errors.New("native binary format")
	ErrVersion = errors.New("unknown version")
	ErrDeep    = errors.New("nested too deeply")
	ErrMany    = errors.New("too many objects")
)

// An ASCII .rds file starts with three versions. The last tells it from a column of numbers named A.
var signature = regexp.MustCompile(`^(RD[XAB][1-9]\r?\n[XAB]\r?\n|X\n\x00\x00\x00|B\n[\x02\x03]\x00\x00\x00|` +
	`A\r?\n[23]\r?\n\d{6}\r?\n(131840|197888)\r?\n)`)

// Is reports whether data starts as one of R's files does.
func Is(data []byte) bool { return signature.Match(data[:min(len(data), 32)]) }

// Parse reads a file, whose objects then refer to data.
func Parse(j *job.Job, data []byte, limits Limits) (*File, error) {
	file := &File{IsWorkspace: bytes.HasPrefix(data, []byte("RD"))}
	if file.IsWorkspace {
		_, data, _ = bytes.Cut(data, []byte("\n"))
	}
	switch {
	case bytes.HasPrefix(data, []byte("A")):
		return nil, ErrASCII
	case bytes.HasPrefix(data, []byte("B")):
		return nil, ErrNative
	}
	p := &parser{job: j, rest: data, limits: limits}
	p.take(len("X\n"))
	version := p.integer()
	p.take(8) // the versions of R that wrote it and can read it
	if version == 3 {
		file.Encoding = string(p.take(p.integer()))
	} else if version != 2 {
		p.fail(ErrVersion)
	}
	top := p.object()
	file.Objects = []Field{{Value: top}}
	if file.IsWorkspace {
		file.Objects = top.fields
	}
	if p.err != nil {
		return nil, p.err
	}
	return file, nil
}
