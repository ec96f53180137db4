package sample

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// operators maps each comparison to whether it holds for less, equal and greater.
// The longer spellings come first.
var operators = []struct {
	text  string
	holds formula.Holds
}{
	{"==", formula.Holds{false, true, false}},
	{"!=", formula.Holds{true, false, true}}, {"~=", formula.Holds{true, false, true}}, {"<>", formula.Holds{true, false, true}},
	{"<=", formula.Holds{true, true, false}}, {">=", formula.Holds{false, true, true}},
	{"<", formula.Holds{true, false, false}}, {">", formula.Holds{false, false, true}},
	{"=", formula.Holds{false, true, false}},
}

const whereKey = "where"

type condition struct {
	*column
	holds formula.Holds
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
	c, holds, err := d.test(text)
	if err != nil {
		return d.explain(whereKey, text, err)
	}
	d.dropIncomplete(c)
	if d.keep(holds); len(d.rows) == 0 {
		return fmt.Errorf("no rows are left after where %s: loosen or remove that condition", words.Quote(text))
	}
	return nil
}

// test reads a condition as a column, an operator and a value if it can, since those need no quotes, and otherwise as a formula.
func (d *drawer) test(text string) (_ *column, holds func(row int32) bool, _ error) {
	plain, plainErr := d.parseCondition(text)
	if plainErr == nil {
		var compare func(row int32) int
		compare, plainErr = d.comparison(plain)
		if plainErr == nil {
			return plain.column, func(row int32) bool { return plain.holds[compare(row)+1] }, nil
		}
	}
	node, err := d.parse(text)
	if err != nil {
		_, isAmbiguous := errors.AsType[*words.AmbiguousError](err)
		if plain.column != nil && !isAmbiguous && !strings.ContainsAny(plain.value, formulaMarks) {
			err = plainErr
		}
		return nil, nil, err
	}
	c := &column{name: text, node: node}
	return c, func(row int32) bool { return c.values[row] == 1 }, d.evaluate(c, formula.Test)
}

// comparison loads the condition's column, and returns how a row's cell compares with its value.
func (d *drawer) comparison(c condition) (func(row int32) int, error) {
	numbers, err := d.numbers(c.index)
	if err != nil {
		return nil, err
	}
	value, isNumber := parseValue(c.value)
	isEquality := c.holds.IsEquality()
	if (c.value == "." || c.value == "NA") && c.holds[0] && !c.holds[1] && !numbers.Text {
		c.values = numbers.Values // x != NA and Stata's x < . ask for the rows that have a value
		return func(int32) int { return -1 }, nil
	}
	switch {
	case numbers.Text || isEquality && !isNumber:
		if c.categories, err = d.categories(c.index); err != nil {
			return nil, err
		}
		return d.textComparison(c, isEquality)
	case !isNumber:
		return nil, fmt.Errorf("%s is not a number: write one such as 1234.5, and join conditions with & or |", words.Quote(c.value))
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
	levels := c.categories.Levels
	order := d.dateOrder(c)
	if order == nil {
		if !isEquality {
			return nil, unordered(c)
		}
		for _, level := range levels {
			order = append(order, strings.Compare(level, c.value))
		}
	}
	if isEquality && !slices.Contains(order, 0) {
		return nil, fmt.Errorf("no rows of %s hold %s: did you mean %s?",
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
