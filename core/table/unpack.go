package table

import (
	"bytes"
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

func gunzip(j *job.Job, data []byte) ([]byte, error) {
	// The trailer states a size, but only of the last member, modulo 4 GiB, and not in a cut-off file.
	stated := 0
	if len(data) >= 4 {
		stated = int(binary.LittleEndian.Uint32(data[len(data)-4:]))
	}
	if stated > maxDeflateRatio*len(data) {
		stated = 0
	}
	text, err := readAll(j, stated, func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
	switch {
	case errors.Is(err, errTooLarge):
		return nil, tooLarge("The unpacked file", limit.unpacked)
	case err != nil:
		cause := fmt.Sprintf("The gzip file is damaged or cut short (%v).", err)
		return nil, notice.Refuse(notice.DamagedFile, cause, "Download or pack it again.")
	}
	return text, nil
}

var errTooLarge = errors.New("over the size limit")

// maxExpected is the most memory that is taken on a file's word.
const maxExpected = 1 << 30

// readAll reads a stream of about expected bytes. One that proves much longer is
// measured and then read again, so that one past the limit is refused in little memory.
func readAll(j *job.Job, expected int, open func() (io.Reader, error)) ([]byte, error) {
	if expected > min(maxExpected, limit.unpacked) {
		expected = 0
	}
	pieces, size, err := readPieces(j, expected, open)
	if err == nil && pieces == nil {
		pieces, _, err = readPieces(j, size, open)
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
func readPieces(j *job.Job, expected int, open func() (io.Reader, error)) (pieces [][]byte, size int, err error) {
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
		case size > limit.unpacked:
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
