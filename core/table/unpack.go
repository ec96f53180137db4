package table

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
)

// maxDeflateRatio is the most that deflate can shrink anything.
const maxDeflateRatio = 1032

// A packing is a way to compress a whole file. Its unpack gives errTooLarge past most bytes.
type packing struct {
	name   string
	unpack func(j *job.Job, data []byte, most int) ([]byte, error)
}

// packingOf recognises a packed file by its first bytes.
func packingOf(data []byte) (packing, bool) {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return packing{"gzip", gunzip}, true
	case bytes.HasPrefix(data, []byte("BZh")) && len(data) > 4 && bytes.HasPrefix(data[4:], []byte("1AY&SY")):
		return packing{"bzip2", bunzip2}, true
	case bytes.HasPrefix(data, []byte(xzMagic)):
		return packing{"xz", unxz}, true
	case bytes.HasPrefix(data, []byte("\x28\xb5\x2f\xfd")):
		return packing{"zstd", unzstd}, true
	}
	return packing{}, false
}

func gunzip(j *job.Job, data []byte, most int) ([]byte, error) {
	// The trailer states a size, but only of the last member, modulo 4 GiB, and not in a cut-off file.
	stated := 0
	if len(data) >= 4 {
		stated = int(binary.LittleEndian.Uint32(data[len(data)-4:]))
	}
	if stated > maxDeflateRatio*len(data) {
		stated = 0
	}
	return readAtMost(j, stated, most, func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
}

func bunzip2(j *job.Job, data []byte, most int) ([]byte, error) {
	return readAtMost(j, 0, most, func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(data)), nil })
}

var errNoZstd = errors.New("only the command reads zstd, with windows of up to 128 MB")

// refuseUnpacking explains an error, if there is one.
func refuseUnpacking(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, errTooLarge):
		return tooLarge("The unpacked file", limit.unpacked)
	case errors.Is(err, errXZOptions) || errors.Is(err, errNoZstd):
		return notice.Refuse(notice.UnknownFormat, fmt.Sprintf("The %s file cannot be read (%v).", name, err), "Unpack it first.")
	}
	cause := fmt.Sprintf("The %s file is damaged or cut short (%v).", name, err)
	return notice.Refuse(notice.DamagedFile, cause, "Download or pack it again.")
}

var errTooLarge = errors.New("over the size limit")

// maxExpected is the most memory that is taken on a file's word.
const maxExpected = 1 << 30

// readAll reads a stream of about expected bytes, within the size limit.
func readAll(j *job.Job, expected int, open func() (io.Reader, error)) ([]byte, error) {
	return readAtMost(j, expected, limit.unpacked, open)
}

// readAtMost reads a stream of about expected bytes. One that proves much longer is
// measured and then read again, so that one past the limit is refused in little memory.
func readAtMost(j *job.Job, expected, most int, open func() (io.Reader, error)) ([]byte, error) {
	if expected > min(maxExpected, most) {
		expected = 0
	}
	pieces, size, err := readPieces(j, expected, most, open)
	if err == nil && pieces == nil {
		pieces, _, err = readPieces(j, size, most, open)
	}
	switch {
	case err != nil:
		return nil, err
	case len(pieces) == 1:
		return pieces[0], nil
	}
	return slices.Concat(pieces...), nil
}

// readPieces returns a stream's size, and its bytes unless they are too many to keep unforeseen.
func readPieces(j *job.Job, expected, most int, open func() (io.Reader, error)) (pieces [][]byte, size int, err error) {
	const step = 1 << 16
	r, err := open()
	if err != nil {
		return nil, 0, err
	}
	kept := max(expected+step, limit.unpacked/4)
	piece := make([]byte, 0, expected+step)
	for {
		n, err := r.Read(piece[len(piece):min(cap(piece), len(piece)+step)])
		piece, size = piece[:len(piece)+n], size+n
		j.Tick(n)
		ended := errors.Is(err, io.EOF)
		switch {
		case size > most:
			return nil, 0, errTooLarge
		case ended && size > kept:
			return nil, size, nil
		case ended:
			return append(pieces, piece), size, nil
		case err != nil:
			return nil, 0, err
		case size > kept:
			pieces, piece = nil, piece[:0]
		case len(piece) == cap(piece):
			pieces, piece = append(pieces, piece), make([]byte, 0, step)
		}
	}
}
