package sample

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
)

// keep keeps the rows that pass, and returns how many did not and the first few of those.
func (d *drawer) keep(passes func(row int32) bool) (failed int, first []int) {
	kept := 0
	for lo, hi := range d.job.Chunks(0, len(d.rows)) {
		for _, row := range d.rows[lo:hi] {
			if passes(row) {
				d.rows[kept] = row
				kept++
			} else if len(first) < words.Few {
				first = append(first, int(row))
			}
		}
	}
	failed = len(d.rows) - kept
	d.rows = d.rows[:kept]
	return failed, first
}

// drop is keep for rows that the user did not ask to lose. cause describes the first of them.
func (d *drawer) drop(passes func(row int32) bool, cause func(row int) string) {
	if failed, first := d.keep(passes); failed > 0 {
		d.dropped += failed
		d.causes = append(d.causes, fmt.Sprintf("%s where %s (%s)", words.Int(failed), cause(first[0]), d.table.Locate(first, failed)))
	}
}

// dropUnusable drops the rows that lack a value or a weight. If none is left, it refuses the settings that lost rows.
func (d *drawer) dropUnusable(columns *roles) error {
	var losing []string
	for _, c := range columns.all() {
		before := len(d.rows)
		d.dropIncomplete(c)
		if len(d.rows) < before {
			losing = append(losing, c.role)
		}
	}
	if columns.weights != nil {
		before := len(d.rows)
		if err := d.dropWeightless(columns.weights); err != nil {
			return err
		}
		if len(d.rows) < before && !slices.Contains(losing, columns.weights.role) {
			losing = append(losing, columns.weights.role)
		}
	}
	if len(d.rows) > 0 {
		return nil
	}
	return notice.Refuse(notice.NoRowsLeft, "No rows are left: "+words.List(d.causes, "and")+".",
		"Check the columns, and how the file was read.", slices.Compact(losing)...)
}

func (d *drawer) dropIncomplete(c *column) {
	for _, part := range c.parts {
		d.dropIncomplete(part)
	}
	if c.result != nil {
		d.dropFaults(c.result)
	}
	if c.node != nil {
		return
	}
	d.noteRead(c.index)
	isMissing := d.describe(formula.Cause{Reason: formula.Missing, Column: c.index})
	if c.categories != nil {
		d.drop(func(row int32) bool { return c.categories.Codes[row] >= 0 }, isMissing)
		return
	}
	d.job.Tick(len(c.values))
	if allFinite(c.values) {
		return
	}
	d.drop(func(row int32) bool { return !math.IsNaN(c.values[row]) }, isMissing)
	isUnreadable := d.describe(formula.Cause{Reason: formula.Unreadable, Column: c.index})
	d.drop(func(row int32) bool { return !math.IsInf(c.values[row], 0) }, isUnreadable)
}

// dropFaults drops the rows where a formula has no value, each under its cause.
func (d *drawer) dropFaults(r *formula.Result) {
	for _, index := range r.Columns {
		d.noteRead(index)
	}
	for i, cause := range r.Causes {
		fault := uint16(i + 1)
		d.job.Tick(len(r.Faults) / 4)
		if slices.Contains(r.Faults, fault) {
			d.drop(func(row int32) bool { return r.Faults[row] != fault }, d.describe(cause))
		}
	}
}

func (d *drawer) noteRead(index int) {
	if name := d.table.Columns[index].Name; !slices.Contains(d.read, name) {
		d.read = append(d.read, name)
	}
}

// describe words a cause, with a row's cell as the example.
func (d *drawer) describe(cause formula.Cause) func(row int) string {
	return func(row int) string {
		name := words.Quote(d.table.Columns[cause.Column].Name)
		cell := words.Quote(strings.TrimSpace(d.table.Cell(row, cause.Column)))
		switch cause.Reason {
		case formula.Missing:
			return name + " is missing"
		case formula.Unreadable:
			return name + " is unreadable or infinite, such as " + cell
		case formula.NotDate:
			return name + " is not a date, such as " + cell
		}
		return words.Quote(cause.Part) + " is not finite"
	}
}

//go:noinline
func allFinite(values []float64) bool {
	for _, v := range values {
		if !order.Finite(v) {
			return false
		}
	}
	return true
}

func (d *drawer) dropWeightless(c *column) error {
	name := words.Quote(c.name)
	if failed, first := d.keep(func(row int32) bool { return c.values[row] >= 0 }); failed > 0 {
		cause := fmt.Sprintf("%s is negative in %s (%s).", name, words.Count(failed, "row"), d.table.Locate(first, failed))
		return notice.Refuse(notice.NegativeWeight, cause, "Correct those rows, or leave them out with a filter.", c.role)
	}
	d.drop(func(row int32) bool { return c.values[row] > 0 }, func(int) string { return "the weight " + name + " is zero" })
	return nil
}
