package sample

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// operators maps each comparison to whether it holds for less, equal and greater.
// The longer spellings come first.
var operators = []struct {
	text  string
	holds [3]bool
}{
	{"==", [3]bool{false, true, false}},
	{"!=", [3]bool{true, false, true}}, {"~=", [3]bool{true, false, true}}, {"<>", [3]bool{true, false, true}},
	{"<=", [3]bool{true, true, false}}, {">=", [3]bool{false, true, true}},
	{"<", [3]bool{true, false, false}}, {">", [3]bool{false, false, true}},
	{"=", [3]bool{false, true, false}},
}

type condition struct {
	*column
	holds [3]bool
	value string
	// quoted is set when the value was written in quotes.
	quoted bool
}

// parseCondition splits at the first operator that has a column's name before it, since names may hold operators.
func (d *drawer) parseCondition(text string) (condition, error) {
	var first error
	for at := 0; at < len(text); at++ {
		for _, operator := range operators {
			if !strings.HasPrefix(text[at:], operator.text) {
				continue
			}
			index, err := d.table.Find(unquote(text[:at]))
			if err == nil {
				c := &column{name: d.table.Columns[index].Name, index: index}
				value := strings.TrimSpace(text[at+len(operator.text):])
				return condition{c, operator.holds, unquote(value), unquote(value) != value}, nil
			}
			first = cmp.Or(first, err)
			break
		}
	}
	return condition{}, cmp.Or(first, fmt.Errorf("write a column, one of == != < <= > >=, and a value, as in %q", "age >= 30"))
}

func unquote(text string) string {
	text = strings.TrimSpace(text)
	if last := len(text) - 1; last > 0 && text[0] == text[last] && strings.IndexByte("\"'`", text[0]) >= 0 {
		return text[1:last]
	}
	return text
}

// filter keeps the rows where a condition holds. A row whose cell is missing is dropped, and counted.
func (d *drawer) filter(text string) error {
	c, err := d.parseCondition(text)
	var compare func(row int32) int
	if err == nil {
		compare, err = d.comparison(c)
	}
	if err != nil {
		return fmt.Errorf("where %s: %w", words.Quote(text), err)
	}
	d.dropIncomplete(c.column)
	if d.keep(func(row int32) bool { return c.holds[compare(row)+1] }); len(d.rows) == 0 {
		return fmt.Errorf("no rows are left after where %s: loosen or remove that condition", words.Quote(text))
	}
	return nil
}

// comparison loads the condition's column, and returns how a row's cell compares with its value.
func (d *drawer) comparison(c condition) (func(row int32) int, error) {
	loaded, err := d.table.Numbers(d.job.Context(), c.index)
	if err != nil {
		return nil, err
	}
	numbers := loaded[0]
	value, isNumber := parseValue(c.value)
	isEquality := c.holds[0] == c.holds[2]
	if (c.value == "." || c.value == "NA") && c.holds[0] && !c.holds[1] && !numbers.Text {
		c.values = numbers.Values // x != NA and Stata's x < . ask for the rows that have a value
		return func(int32) int { return -1 }, nil
	}
	switch {
	case numbers.Text || isEquality && !isNumber:
		if c.categories, err = d.table.Categories(d.job.Context(), c.index); err != nil {
			return nil, err
		}
		return d.textComparison(c, isEquality)
	case !isNumber:
		return nil, fmt.Errorf("%s is not a number: write one plain number, such as 1234.5, and give each condition on its own", words.Quote(c.value))
	case isEquality:
		if isCode, err := d.comparesAsCode(c, numbers, value); err != nil {
			return nil, err
		} else if isCode {
			return d.textComparison(c, isEquality)
		}
	}
	return d.numberComparison(c, numbers, value), nil
}

func (d *drawer) numberComparison(c condition, numbers *table.Numbers, value float64) func(row int32) int {
	c.values = numbers.Values
	d.passOn(numbers.Cautions)
	// Stata stores 0.1 in single precision by default, and users mean that value, even once it is recast.
	rounds := d.table.Reading.Format == "stata" && value != math.Trunc(value)
	single := float32(value)
	return func(row int32) int {
		cell := c.values[row]
		if rounds && (cell == float64(single) || numbers.Single && float32(cell) == single) {
			return 0
		}
		return cmp.Compare(cell, value)
	}
}

func (d *drawer) textComparison(c condition, isEquality bool) (func(row int32) int, error) {
	levels, order := c.categories.Levels, d.dateOrder(c)
	if order == nil {
		if !isEquality {
			return nil, unordered(c)
		}
		for _, level := range levels {
			order = append(order, strings.Compare(level, c.value))
		}
	}
	if isEquality && !slices.Contains(order, 0) {
		return nil, fmt.Errorf("no rows of %s hold %s: did you mean %s? Give each condition on its own",
			words.Quote(c.name), words.Quote(c.value), words.Quote(words.Nearest(c.value, levels)))
	}
	return func(row int32) int { return order[c.categories.Codes[row]] }, nil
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
