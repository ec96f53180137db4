package sample

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

const whereKey = "where"

// A condition compares a column with one value.
type condition struct {
	*column
	holds formula.Holds
	value string
	// quoted is set when the value was written in quotes.
	quoted bool
}

// filter keeps the rows where a condition holds. A row whose cell is missing is dropped, and counted.
func (d *drawer) filter(text string) error {
	c, err := d.test(text)
	if err != nil {
		return d.explain(whereKey, text, err)
	}
	d.warnOfRounding(c)
	d.dropIncomplete(c)
	d.keep(func(row int32) bool { return c.values[row] == 1 })
	if len(d.rows) == 0 {
		return notice.Refuse(notice.NoRowsLeft, "No rows are left after "+words.Quote(text)+".",
			"Loosen or remove that condition.", whereKey)
	}
	return nil
}

// test computes a condition, as 1 or 0 in each row.
func (d *drawer) test(text string) (*column, error) {
	c := &column{name: text, role: whereKey}
	node, err := formula.ParseCondition(text, source{d, c})
	if err != nil {
		return nil, err
	}
	if err := d.preload(node); err != nil {
		return nil, err
	}
	c.node = node
	return c, d.evaluate(c, formula.Test)
}

// comparison loads the condition's column, and returns how a row's cell compares with its value.
func (d *drawer) comparison(c condition) (func(row int32) int, error) {
	numbers, err := d.numbers(c.index)
	if err != nil {
		return nil, err
	}
	value, isNumber := parseValue(c.value)
	isEquality := c.holds.IsEquality()
	if (c.value == "." || c.value == "NA") && c.holds[0] && !c.holds[1] && !numbers.Text && !d.namesLabel(c) {
		c.values = numbers.Values // x != NA and Stata's x < . ask for the rows that have a value
		return func(int32) int { return -1 }, nil
	}
	period, isPeriod := formula.ParsePeriod(c.value)
	switch {
	case isPeriod && !numbers.Text && (numbers.DateFormat != "" || !isEquality):
		return periodComparison(c, numbers, period)
	case numbers.Text || isEquality && !isNumber:
		c.categories, err = d.categories(c.index)
		if err != nil {
			return nil, err
		}
		if numbers.Text {
			d.passOn(numbers.Warnings)
		}
		return d.textComparison(c, isEquality)
	case !isNumber:
		return nil, notice.Refuse(notice.FormulaNumber, words.Quote(c.value)+" is not a number.",
			"Write one such as 1234.5, and join conditions with & or |.")
	case isEquality:
		isCode, err := d.comparesAsCode(c, numbers, value)
		if err != nil {
			return nil, err
		}
		if isCode {
			return d.textComparison(c, isEquality)
		}
	}
	return d.numberComparison(c, numbers, value), nil
}

// namesLabel reports whether a condition's value is in quotes, and is one of its column's value labels.
func (d *drawer) namesLabel(c condition) bool {
	if !c.quoted || !d.table.Columns[c.index].Labelled {
		return false
	}
	labels, err := d.categories(c.index)
	return err == nil && slices.Contains(labels.Levels, c.value)
}

func (d *drawer) numberComparison(c condition, numbers *table.Numbers, value float64) func(row int32) int {
	c.values = numbers.Values
	d.passOn(numbers.Warnings)
	// Stata stores 0.1 in single precision by default, and users mean that value, even once it is recast.
	rounds := d.table.Reading.Format == "stata" && value != math.Trunc(value)
	single := float32(value)
	isLong := math.Abs(value) >= formula.ExactIntegers && !numbers.Stored
	return func(row int32) int {
		cell := c.values[row]
		if rounds && (cell == float64(single) || numbers.Single && float32(cell) == single) {
			return 0
		}
		if isLong && cell == value {
			return compareLong(d.table.Cell(int(row), c.index), c.value, value)
		}
		return cmp.Compare(cell, value)
	}
}

func (d *drawer) textComparison(c condition, isEquality bool) (func(row int32) int, error) {
	levels := c.categories.Levels
	order := d.dateOrder(c)
	if order == nil && !isEquality {
		order = periodOrder(c)
	}
	if order == nil {
		if !isEquality {
			return nil, unordered(c)
		}
		for _, level := range levels {
			order = append(order, strings.Compare(level, c.value))
		}
	}
	if isEquality && !slices.Contains(order, 0) {
		return nil, notHeld(c)
	}
	return func(row int32) int { return order[c.categories.Codes[row]] }, nil
}

// notHeld explains a value that is none of a column's levels.
func notHeld(c condition) error {
	if formula.IsExtendedMissing(c.value) {
		return notice.Refuse(notice.ValueNotHeld, "Stata's .a to .z are all read as missing, and cannot be told apart.",
			fmt.Sprintf("Write missing(%[1]s) or !missing(%[1]s), or recode them in Stata.", formula.QuoteName(c.name)))
	}
	levels := c.categories.Levels
	remedy := words.Suggest(c.value, levels)
	if remedy == "" && len(levels) > 0 {
		var examples []string
		for _, level := range levels[:min(len(levels), words.Few)] {
			examples = append(examples, words.Quote(level))
		}
		remedy = "Did you mean one that it holds, such as " + words.List(examples, "or") + "?"
	}
	cause := fmt.Sprintf("No rows of %s hold %s.", words.Quote(c.name), words.Quote(c.value))
	return notice.Refuse(notice.ValueNotHeld, cause, remedy)
}

func parseValue(text string) (float64, bool) {
	switch strings.ToLower(text) {
	case "true":
		return 1, true
	case "false":
		return 0, true
	}
	value, err := strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64)
	return value, err == nil && !math.IsNaN(value)
}
