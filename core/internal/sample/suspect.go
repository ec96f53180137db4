package sample

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// noteSentinels looks at a column's values, or at the columns behind a formula, which would disguise a code.
func (d *drawer) noteSentinels(c *column, values []float64, origin float64) {
	if c.node == nil && !d.noteLabelledCodes(c.role, c.index, c.values) {
		d.noteSentinel(c.role, c.name, values, origin)
	}
	for _, index := range slices.Sorted(maps.Keys(c.inputs)) {
		used := slices.DeleteFunc(gather(d.job, c.inputs[index], d.rows), func(v float64) bool { return !order.Finite(v) })
		if len(used) > 0 && !d.noteLabelledCodes(c.role, index, c.inputs[index]) {
			d.noteSentinel(c.role, d.table.Columns[index].Name, used, 0)
		}
	}
}

// noteSentinel warns of a value such as −999 or 99999 that stands far from all
// others, as a survey's code for a missing answer does. values are less origin.
func (d *drawer) noteSentinel(setting, name string, values []float64, origin float64) {
	low, high := order.Range(d.job, values)
	for _, extreme := range []float64{low, high} {
		code := math.Round(extreme + origin)
		digits := words.Exact(math.Abs(code))
		if math.Abs(extreme+origin-code) > 1e-9*math.Abs(code) || strings.Trim(digits, "9") != "" || code == 9 {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v == extreme })
		least, most := order.Range(d.job, others)
		if gap := max(least-extreme, extreme-most); least < most && (gap > (most-least)/2 || code < 0 && least+origin >= 0) {
			d.warnings.Warn(message.Message{
				Code: notice.SuspectCode,
				Cause: fmt.Sprintf("%s is %s in %s, far from its other values. It was used as a number.",
					words.Quote(name), words.Exact(code), words.Count(len(values)-len(others), "row")),
				Settings: []string{setting},
				Remedy:   fmt.Sprintf("If it marks a missing value, add the filter %s != %s.", name, words.Exact(code)),
			})
		}
	}
}

// noAnswer matches the labels that surveys give to an answer that is lacking.
var noAnswer = regexp.MustCompile(`(?i)\b(no (answer|response)|not (asked|applicable|available|answered|stated|known|ascertained|in univ)|` +
	`do(es)?( not|n.?t) (know|apply)|refus|missing|unknown|inapplicable|non-?response|(valid|invalid) skip|n/a\b|niu\b|dk\b)`)

// noteLabelledCodes warns of values in use whose labels say that they are no answers, or that are negative and alone have labels.
// values is the whole column. It reports whether it warned.
func (d *drawer) noteLabelledCodes(setting string, index int, values []float64) bool {
	if !d.table.Columns[index].Labelled {
		return false
	}
	labels, rows := d.labelsInUse(index, values)
	codes := slices.Sorted(maps.Keys(labels))
	onlyNegative := len(codes) > 0 && codes[len(codes)-1] < 0
	var listed, described []string
	total := 0
	for _, code := range codes {
		if onlyNegative || noAnswer.MatchString(labels[code]) {
			listed = append(listed, words.Exact(code))
			described = append(described, fmt.Sprintf("%s (%s)", words.Exact(code), words.Quote(labels[code])))
			total += rows[code]
		}
	}
	if total == 0 {
		return false
	}
	if len(described) > words.Few {
		described = append(described[:words.Few], "another such code")
	}
	name := d.table.Columns[index].Name
	filter := fmt.Sprintf("!inlist(%s, %s)", formula.QuoteName(name), strings.Join(listed, ", "))
	d.warnings.Warn(message.Message{
		Code:     notice.SuspectCode,
		Settings: []string{setting},
		Cause: fmt.Sprintf("%s is %s in %s. Such codes were used as numbers.",
			words.Quote(name), words.List(described, "or"), words.Count(total, "row")),
		Remedy: "If they mark missing values, add the filter " + filter + ".",
		Fix:    d.fix("Leave out these rows", whereKey, func(s *spec.Spec) { s.Where = append(s.Where, filter) }),
	})
	return true
}

// labelsInUse returns the label of each value that has one, and how many of the rows left hold each whole value.
func (d *drawer) labelsInUse(index int, values []float64) (labels map[float64]string, rows map[float64]int) {
	labels = map[float64]string{}
	rows = map[float64]int{}
	for _, row := range d.rows {
		d.job.Tick(8)
		value := values[row]
		if !order.Finite(value) || value != math.Trunc(value) {
			continue
		}
		rows[value]++
		if rows[value] > 1 {
			continue
		}
		cell := strings.TrimSpace(d.table.Cell(int(row), index))
		if _, err := strconv.ParseFloat(cell, 64); err != nil {
			labels[value] = cell
		}
	}
	return labels, rows
}
