package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

func (s *stata) numbers(j *job.Job, columns []int) (result []*Numbers) {
	for _, c := range columns {
		if s.table.Columns[c].Numeric {
			result = append(result, s.storedNumbers(j, c))
		} else {
			result = append(result, s.textNumbers(j, c))
		}
	}
	return result
}

func (s *stata) storedNumbers(j *job.Job, column int) *Numbers {
	v, name := s.variables[column], words.Quote(s.table.Columns[column].Name)
	n := &Numbers{Values: make([]float64, s.table.Rows), Stored: true, Single: v.kind == stataFloat || v.recast}
	for lo, hi := range j.Chunks(0, len(n.Values)) {
		for row := lo; row < hi; row++ {
			n.Values[row], _ = s.number(row, column)
			if math.IsInf(n.Values[row], 0) {
				n.Values[row] = unreadable
			}
		}
	}
	n.DateFormat = dateFormat(v.format)
	if n.DateFormat != "" {
		cause := fmt.Sprintf("Column %s is a Stata date (%s), read as Stata's own count of %s.", name, v.format, dateUnits[n.DateFormat])
		n.caution(cause, "")
	}
	if code, label := otherNumberLabel(j, s.labels[v.labelSet], n.Values); label != "" {
		cause := fmt.Sprintf("Column %s is read as its stored codes, but its value labels are other numbers: %d is labelled %s.",
			name, code, words.Quote(label))
		n.caution(cause, "If the labels are the values, decode and destring it first.")
	}
	return n
}

// findRecast marks the doubles that were floats, as they are after a trip through R.
func (s *stata) findRecast(j *job.Job) {
	var names []string
	for c := range s.variables {
		if s.variables[c].kind == stataDouble && s.wereFloats(j, c) {
			s.variables[c].recast = true
			names = append(names, s.table.Columns[c].Name)
		}
	}
	if names != nil {
		s.table.Reading.note("The doubles in %s were once floats, and are read as floats are: 0.200000003 is 0.2.", listNames(names, "and"))
	}
}

// wereFloats reports whether a sample of a column is all floats of short decimals, and not all exact ones.
func (s *stata) wereFloats(j *job.Job, column int) (inexact bool) {
	const sampledRows, typedDigits = 1000, 7
	for row := 0; row < s.table.Rows; row += s.table.Rows/sampledRows + 1 {
		j.Tick(8)
		value, code := s.number(row, column)
		if code >= 0 {
			continue
		}
		if float64(float32(value)) != value {
			return false
		}
		if decimal := widen(float32(value)); decimal != value {
			typed, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', typedDigits, 64), 64)
			if typed != decimal {
				return false
			}
			inexact = true
		}
	}
	return inexact
}

// dateUnits leaves out %ty, which holds the year itself, and %tg, which is no date.
var dateUnits = map[string]string{
	"tc": "milliseconds since 1960", "tC": "milliseconds since 1960", "td": "days since 1960", "d": "days since 1960",
	"tw": "weeks since 1960", "tm": "months since 1960", "tq": "quarters since 1960", "th": "half-years since 1960",
	"tb": "business days",
}

func dateFormat(format string) string {
	format = strings.TrimLeft(format, "%-")
	for prefix := range dateUnits {
		if strings.HasPrefix(format, prefix) {
			return prefix
		}
	}
	return ""
}

// otherNumberLabel finds a value in use whose label is, or starts with, another number, as encode leaves them.
func otherNumberLabel(j *job.Job, labels map[int32]string, values []float64) (code int32, label string) {
	misleading := map[float64]bool{}
	for code, label := range labels {
		j.Tick(16)
		first, _, _ := strings.Cut(strings.TrimSpace(label), " ")
		if value, kind := parseCell(first, '.'); kind > noValue && value != float64(code) && strings.ContainsAny(first, "0123456789") {
			misleading[float64(code)] = true
		}
	}
	if len(misleading) == 0 {
		return 0, ""
	}
	row := slices.IndexFunc(values, func(value float64) bool { return misleading[value] })
	if row < 0 {
		return 0, ""
	}
	code = int32(values[row])
	return code, labels[code]
}

// textNumbers reads a string variable that may hold numbers, with a decimal point.
func (s *stata) textNumbers(j *job.Job, column int) *Numbers {
	n := &Numbers{Values: make([]float64, s.table.Rows)}
	var counts census
	dressed, example := false, ""
	for row := range n.Values {
		cell := s.cell(row, column)
		j.Tick(16 + len(cell)/bytesPerTick)
		value, kind := parseCell(cell, '.')
		if strings.Contains(cell, ",") && kind != ownMark {
			value, kind = unreadable, notNumber
		}
		if kind == ambiguous && example == "" {
			example = cell
		}
		dressed = dressed || kind > noValue && !isBare(cell)
		n.Values[row] = value
		counts[kind]++
	}
	n.Text = counts.mostlyText()
	n.Codes = !n.Text && !dressed
	if n.Text {
		n.keepWords(j, s.table.Columns[column].Name, isMissingWord, func(row int) string { return s.cell(row, column) })
	} else if example != "" && counts[ownMark] == 0 {
		cause := fmt.Sprintf("Column %s is a string, and the point in %s was read as a decimal point.",
			words.Quote(s.table.Columns[column].Name), words.Quote(example))
		n.caution(cause, "If it marks thousands, destring the column first.")
	}
	return n
}

// dropAliases leaves out the variables that only point into another frame, and take no room in a row.
func (s *stata) dropAliases() {
	var names []string
	kept := 0
	for c, v := range s.variables {
		if v.kind == stataAlias {
			names = append(names, s.table.Columns[c].Name)
			continue
		}
		s.variables[kept] = v
		s.table.Columns[kept] = s.table.Columns[c]
		kept++
	}
	s.variables = s.variables[:kept]
	s.table.Columns = s.table.Columns[:kept]
	if names != nil {
		cause := fmt.Sprintf("Left out %s (%s). An alias points into another frame, and has no data in this file.",
			words.Count(len(names), "alias variable"), listNames(names, "and"))
		s.table.Reading.caution(cause, "To use one, run frunalias in Stata and save the file again.")
	}
}
