//go:build !js

package table

import (
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"

	"rkdlab/core/internal/job"
)

// maxZstdWindow is the most that zstd's own command accepts unasked.
const maxZstdWindow = 1 << 27

func unzstd(j *job.Job, data []byte, most int) ([]byte, error) {
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	unpacked, err := readAtMost(j, 0, most, func() (io.Reader, error) { return decoder, decoder.Reset(bytes.NewReader(data)) })
	if errors.Is(err, zstd.ErrWindowSizeExceeded) {
		return nil, errNoZstd
	}
	return unpacked, err
}
