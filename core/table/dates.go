package table

import (
	"math"
	"strings"
	"time"
)

// Tick returns what 1 is worth in a Stata date that counts days or milliseconds since 1960, and otherwise 0.
func (n *Numbers) Tick() time.Duration {
	switch n.DateFormat {
	case "td", "d":
		return 24 * time.Hour
	case "tc":
		return time.Millisecond
	}
	return 0
}

// dateText writes such a date in ISO form.
func (n *Numbers) dateText(row int) string {
	epoch := time.Date(1960, 1, 1, 0, 0, 0, 0, time.UTC)
	since := math.Round(n.Values[row] * float64(n.Tick().Milliseconds()))
	return isoText(time.UnixMilli(epoch.UnixMilli() + int64(since)))
}

func isoText(moment time.Time) string {
	return strings.TrimSuffix(moment.UTC().Format("2006-01-02 15:04:05.999"), " 00:00:00")
}
