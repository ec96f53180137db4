package sample

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// dateOrder compares each level with a condition's date, which means midnight if it has
// no time. Zones count only if both have one. It returns nil unless all are dates.
func (d *drawer) dateOrder(c condition) []int {
	value, ok := formula.ParseMoment(c.value)
	if !ok {
		return nil
	}
	order := make([]int, len(c.categories.Levels))
	later := ""
	for i, level := range c.categories.Levels {
		d.job.Tick(64)
		cell, ok := formula.ParseMoment(level)
		switch {
		case !ok:
			return nil
		case cell.Zoned && value.Zoned:
			order[i] = cell.Instant.Compare(value.Instant)
		default:
			order[i] = cell.Clock().Compare(value.Clock())
		}
		if order[i] > 0 && len(c.value) == len(time.DateOnly) && strings.HasPrefix(level, c.value) {
			later = level
		}
	}
	if later != "" && c.holds[1] != c.holds[2] {
		d.warnOfMidnight(c.name, c.value, later)
	}
	return order
}

func (d *drawer) warnOfMidnight(subject, date, later string) {
	d.warnings.Add(notice.FileReading, "In the condition on %s, %s means midnight at the start of that day, so %s is later. "+
		"To take in the whole day, compare with the next one.", words.Quote(subject), date, words.Quote(later))
}

// unordered explains why a column of text cannot be compared by size.
func unordered(c condition) error {
	example := c.value
	if i := slices.IndexFunc(c.categories.Levels, func(level string) bool { _, ok := formula.ParseMoment(level); return !ok }); i >= 0 {
		example = c.categories.Levels[i]
	}
	return fmt.Errorf("%s holds text, which has no order unless it is dates like 2020-01-31, and %s is not one: use == or !=",
		words.Quote(c.name), words.Quote(example))
}
