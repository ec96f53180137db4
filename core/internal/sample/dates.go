package sample

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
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
		d.warnOfMidnight(c.role, c.name, c.value, later)
	}
	return order
}

func (d *drawer) warnOfMidnight(setting, subject, date, later string) {
	cause := fmt.Sprintf("In the condition on %s, %s means midnight at the start of that day, so %s is later.",
		words.Quote(subject), date, words.Quote(later))
	d.warnOfReading(setting, cause, "To take in the whole day, compare with the next one.")
}

// periodComparison compares Stata's count of months, or of other periods, with one such as 2015m1.
func periodComparison(c condition, numbers *table.Numbers, period formula.Period) (func(row int32) int, error) {
	if numbers.DateFormat != period.Kind {
		return nil, period.Mismatch(c.value, c.name, numbers.DateFormat)
	}
	c.values = numbers.Values
	return func(row int32) int { return cmp.Compare(c.values[row], period.Count) }, nil
}

// periodOrder compares each level with a condition's period. It returns nil unless all are periods of one kind.
func periodOrder(c condition) (order []int) {
	value, ok := formula.ParsePeriod(c.value)
	if !ok {
		return nil
	}
	for _, level := range c.categories.Levels {
		cell, ok := formula.ParsePeriod(level)
		if !ok || cell.Kind != value.Kind {
			return nil
		}
		order = append(order, cmp.Compare(cell.Count, value.Count))
	}
	return order
}

// unordered explains why a column of text cannot be compared by size.
func unordered(c condition) error {
	example := c.value
	for _, level := range c.categories.Levels {
		if _, isDate := formula.ParseMoment(level); !isDate {
			example = level
			break
		}
	}
	cause := fmt.Sprintf("%s holds text, which has no order unless it is dates like 2020-01-31, and %s is not one.",
		words.Quote(c.name), words.Quote(example))
	remedy := fmt.Sprintf("Use == or !=, or list the values to keep, as in inlist(%s, %s, …).",
		formula.QuoteName(c.name), formula.QuoteText(c.value))
	return notice.Refuse(notice.TextAsNumber, cause, remedy)
}
