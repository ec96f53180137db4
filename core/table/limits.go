package table

import (
	"fmt"
	"runtime"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// limits bounds a file's bytes, the text that is unpacked or decoded from it, and its table.
type limits struct{ bytes, unpacked, rows, columns int }

// limit keeps a table and its estimate within the memory at hand, and offsets within 32 bits.
var limit = func() limits {
	if runtime.GOARCH == "wasm" {
		return limits{bytes: 750_000_000, unpacked: 750_000_000, rows: 12_000_000, columns: 120_000}
	}
	return limits{bytes: 4_000_000_000, unpacked: 4_000_000_000, rows: 200_000_000, columns: 120_000}.within(addressSpace())
}()

// within lowers the limits to fit an address space, since Go cannot recover from running out.
func (l limits) within(space int) limits {
	const (
		runtimeReserve = 1_300_000_000
		leastRoom      = 400_000_000
		copiesOfText   = 4
		bytesPerRow    = 280
	)
	room := max(space-runtimeReserve, leastRoom)
	l.unpacked = min(l.unpacked, room/copiesOfText)
	l.rows = min(l.rows, room/bytesPerRow)
	return l
}

// maxRecord is the most bytes in one row of text, or in one XML element.
const maxRecord = 16_000_000

// CheckSize refuses a file of this many bytes if Read would, so that it need not be loaded.
func CheckSize(size int64) error {
	if size > int64(limit.bytes) {
		return tooLarge("The file", limit.bytes)
	}
	return nil
}

const shrinkRemedy = "Save only the columns that you need, or the rows near the kink."

func tooLarge(what string, most int) error {
	cause := fmt.Sprintf("%s is over the size limit of %s MB.", what, words.Int(most/1e6))
	return notice.Refuse(notice.TooLarge, cause, shrinkRemedy)
}

func checkShape(rows, columns int) error {
	if rows > limit.rows {
		cause := fmt.Sprintf("The table is over the limit of %s rows.", words.Int(limit.rows))
		return notice.Refuse(notice.TooLarge, cause, "Keep the rows near the kink.")
	}
	if columns > limit.columns {
		cause := fmt.Sprintf("The table is over the limit of %s columns.", words.Int(limit.columns))
		return notice.Refuse(notice.TooLarge, cause, "Save only those that you need.")
	}
	return nil
}
