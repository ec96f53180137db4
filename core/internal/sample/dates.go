package sample

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A moment is a date with an optional time and zone.
type moment struct {
	instant time.Time // in UTC if no zone is given
	zoned   bool
}

// clock returns the date and time as they are written.
func (m moment) clock() time.Time {
	_, offset := m.instant.Zone()
	return m.instant.UTC().Add(time.Duration(offset) * time.Second)
}

var (
	timeLayouts = []string{"", " 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", " 15"}
	zoneLayouts = []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " MST", " -0700 MST"}
)

func parseMoment(text string) (moment, bool) {
	const day = len(time.DateOnly)
	if _, err := time.Parse(time.DateOnly, text[:min(len(text), day)]); err != nil {
		return moment{}, false
	}
	if len(text) > day && text[day] == 'T' {
		text = text[:day] + " " + text[day+1:]
	}
	for _, clock := range timeLayouts {
		for _, zone := range zoneLayouts {
			if instant, err := time.ParseInLocation(time.DateOnly+clock+zone, text, time.UTC); err == nil {
				return moment{instant, zone != ""}, true
			}
		}
	}
	return moment{}, false
}

// dateOrder compares each level with a condition's date, which means midnight if it has
// no time. Zones count only if both have one. It returns nil unless all are dates.
func (d *drawer) dateOrder(c condition) []int {
	value, ok := parseMoment(c.value)
	if !ok {
		return nil
	}
	order, later := make([]int, len(c.categories.Levels)), ""
	for i, level := range c.categories.Levels {
		d.job.Tick(64)
		cell, ok := parseMoment(level)
		switch {
		case !ok:
			return nil
		case cell.zoned && value.zoned:
			order[i] = cell.instant.Compare(value.instant)
		default:
			order[i] = cell.clock().Compare(value.clock())
		}
		if order[i] > 0 && len(c.value) == len(time.DateOnly) && strings.HasPrefix(level, c.value) {
			later = level
		}
	}
	if later != "" && c.holds[1] != c.holds[2] {
		d.warnings.Add(notice.FileReading, "In the condition on %s, %s means midnight at the start of that day, so %s is later. "+
			"To take in the whole day, compare with the next one.", words.Quote(c.name), c.value, words.Quote(later))
	}
	return order
}

// unordered explains why a column of text cannot be compared by size.
func unordered(c condition) error {
	example := c.value
	if i := slices.IndexFunc(c.categories.Levels, func(level string) bool { _, ok := parseMoment(level); return !ok }); i >= 0 {
		example = c.categories.Levels[i]
	}
	return fmt.Errorf("%s holds text, which has no order unless it is dates like 2020-01-31, and %s is not one: use == or !=",
		words.Quote(c.name), words.Quote(example))
}
