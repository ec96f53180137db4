package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"hash/crc64"
	"io"

	"github.com/ulikunitz/xz/lzma"

	"rkdlab/core/internal/job"
)

// The library's own xz reader allocates whatever dictionary a block asks for, up to 4 GB.
// So we find the blocks, which also tells their size beforehand, and it unpacks each.

const xzMagic = "\xfd7zXZ\x00"

// These are the kinds of checksum, and the most blocks, each of which costs a decoder.
const (
	xzNoCheck   = 0
	xzCRC32     = 1
	xzCRC64     = 4
	maxXZBlocks = 100_000
)

var (
	errXZLayout  = errors.New("its blocks are incomplete")
	errXZOptions = errors.New("it has a filter or a checksum that is not supported")
)

type xzBlock struct {
	packed, checksum []byte
	size, dictionary int
}

func unxz(j *job.Job, data []byte, most int) ([]byte, error) {
	s := &xzScanner{job: j, data: data}
	for s.err == nil && s.at < len(data) {
		s.stream()
	}
	switch {
	case s.size > most || len(s.blocks) > maxXZBlocks:
		return nil, errTooLarge
	case s.err != nil:
		return nil, s.err
	}
	whole := make([]byte, s.size)
	rest := whole
	for _, block := range s.blocks {
		if err := block.unpack(j, rest[:block.size]); err != nil {
			return nil, err
		}
		rest = rest[block.size:]
	}
	return whole, nil
}

func (b xzBlock) unpack(j *job.Job, out []byte) error {
	config := lzma.Reader2Config{DictCap: max(lzma.MinDictCap, min(b.dictionary, b.size))}
	r, err := config.NewReader2(bytes.NewReader(b.packed))
	if err != nil {
		return err
	}
	for lo, hi := range j.Chunks(0, len(out)) {
		if _, err := io.ReadFull(r, out[lo:hi]); err != nil {
			return err
		}
	}
	var sum []byte
	switch len(b.checksum) {
	case crc32.Size:
		sum = binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(out))
	case crc64.Size:
		sum = binary.LittleEndian.AppendUint64(nil, crc64.Checksum(out, crc64.MakeTable(crc64.ECMA)))
	}
	if !bytes.Equal(sum, b.checksum) {
		return errors.New("its checksum is wrong")
	}
	return nil
}

// An xzScanner lists the blocks of an .xz file. After its first error it reads only zeros.
type xzScanner struct {
	job      *job.Job
	data     []byte
	at, size int
	blocks   []xzBlock
	err      error
}

func (s *xzScanner) require(holds bool, otherwise error) {
	if !holds && s.err == nil {
		s.err = otherwise
	}
}

func (s *xzScanner) take(n int) []byte {
	s.job.Tick(1)
	s.require(n >= 0 && n <= len(s.data)-s.at, errXZLayout)
	if s.err != nil {
		return nil
	}
	s.at += n
	return s.data[s.at-n : s.at]
}

// number reads a big-endian number of n bytes.
func (s *xzScanner) number(n int) (value int) {
	for _, b := range s.take(n) {
		value = value<<8 | int(b)
	}
	return value
}

func (s *xzScanner) varint() uint64 {
	value, n := binary.Uvarint(s.data[s.at:])
	s.require(n > 0, errXZLayout)
	s.take(n)
	return value
}

func (s *xzScanner) align() { s.take(-s.at & 3) }

func (s *xzScanner) stream() {
	const indexCRCAndFooter = 16
	s.require(string(s.take(len(xzMagic))) == xzMagic, errXZLayout)
	checkSize, isKnown := map[int]int{xzNoCheck: 0, xzCRC32: crc32.Size, xzCRC64: crc64.Size}[s.number(2)]
	s.require(isKnown, errXZOptions)
	s.take(crc32.Size)
	before := len(s.blocks)
	for headerWords := s.number(1); headerWords != 0; headerWords = s.number(1) {
		s.block(4*headerWords+3, checkSize)
	}
	count := len(s.blocks) - before
	s.require(s.varint() == uint64(count), errXZLayout)
	for range 2 * count { // the index has two sizes for each block
		s.varint()
	}
	s.align()
	s.require(bytes.HasSuffix(s.take(indexCRCAndFooter), []byte("YZ")), errXZLayout)
	for s.err == nil && s.at < len(s.data) && s.data[s.at] == 0 {
		s.take(4)
	}
}

func (s *xzScanner) block(headerSize, checkSize int) {
	const extraFilters, hasPackedSize, hasSize, lzma2Filter = 0x03, 0x40, 0x80, 0x2101
	start := s.at + headerSize
	flags := s.number(1)
	if flags&hasPackedSize != 0 {
		s.varint()
	}
	if flags&hasSize != 0 {
		s.varint()
	}
	s.require(flags&extraFilters == 0 && s.number(2) == lzma2Filter, errXZOptions)
	dictionary, err := lzma.DecodeDictCap(byte(s.number(1)))
	s.require(err == nil, err)
	s.take(start - s.at)
	size := s.chunks()
	s.require(len(s.blocks) <= maxXZBlocks, errTooLarge)
	if s.err != nil {
		return
	}
	packed := s.data[start:s.at]
	s.align()
	s.blocks = append(s.blocks, xzBlock{packed: packed, checksum: s.take(checkSize), size: size, dictionary: int(dictionary)})
	s.size += size
}

// chunks steps over LZMA2 data, and returns its unpacked size.
func (s *xzScanner) chunks() (size int) {
	const isPacked, hasProperties, highSizeBits = 0x80, 0xc0, 0x1f
	for control := s.number(1); control != 0; control = s.number(1) {
		length := s.number(2) + 1
		size += length
		if control >= isPacked {
			size += (control & highSizeBits) << 16
			length = s.number(2) + 1
		}
		if control >= hasProperties {
			length++
		}
		s.take(length)
	}
	return size
}
