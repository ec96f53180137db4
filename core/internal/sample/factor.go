package sample

import (
	"math"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// adoptFactor gives factor(a, b, …) a category for each combination that occurs.
func (d *drawer) adoptFactor(c *column) error {
	for _, arg := range c.node.Args {
		part, err := d.columnOf(c.role, arg)
		if err != nil {
			return err
		}
		c.parts = append(c.parts, part)
	}
	return d.combineParts(c)
}

func (d *drawer) combineParts(c *column) error {
	for _, part := range c.parts {
		if err := d.adoptPart(part); err != nil {
			return err
		}
		levels := part.categories
		if levels == nil {
			levels = d.byValue(part)
		}
		c.categories = d.cross(c.categories, levels)
	}
	return nil
}

// adoptPart reads one argument of a factor: by spelling where its values would confuse or lose categories.
func (d *drawer) adoptPart(c *column) error {
	if c.node != nil {
		return d.evaluate(c, formula.Evaluate)
	}
	numbers, err := d.numbers(c.index)
	switch {
	case err != nil:
	case numbers.Text:
		d.passOn(numbers.Warnings)
		c.categories, err = d.categories(c.index)
	case numbers.Codes || slices.Contains(numbers.Values, math.Inf(1)):
		c.categories, err = d.spellings(c, numbers)
		if err == nil {
			d.warnOfTwins(c, numbers, c.categories, "categories")
		}
	default:
		err = d.adoptIdentifiers(c, numbers, "categories")
	}
	return err
}

func (c *column) hasValue(row int) bool {
	if c.result != nil {
		return c.result.Fault(row) == 0
	}
	return order.Finite(c.values[row])
}

// show spells a row's value, with its Stata label if it has one.
func (d *drawer) show(c *column, row int) string {
	if c.node != nil {
		return words.Exact(c.values[row] + 0) // which turns −0 into 0
	}
	return strings.TrimSpace(d.table.Cell(row, c.index))
}

func (d *drawer) byValue(c *column) *table.Categories {
	return classify(d, func(row int) (float64, bool) { return c.values[row], c.hasValue(row) },
		func(row int) string { return d.show(c, row) })
}

// cross returns the combinations of a, which may be nil, and b.
func (d *drawer) cross(a, b *table.Categories) *table.Categories {
	if a == nil {
		return b
	}
	pair := func(row int) ([2]int32, bool) {
		return [2]int32{a.Codes[row], b.Codes[row]}, a.Codes[row] >= 0 && b.Codes[row] >= 0
	}
	return classify(d, pair, func(row int) string { return a.Levels[a.Codes[row]] + ", " + b.Levels[b.Codes[row]] })
}

// classify makes a category of each key, in order of appearance.
func classify[K comparable](d *drawer, key func(row int) (K, bool), name func(row int) string) *table.Categories {
	c := &table.Categories{Codes: make([]int32, d.table.Rows)}
	codes := map[K]int32{}
	for row := range c.Codes {
		d.job.Tick(8)
		k, present := key(row)
		if !present {
			c.Codes[row] = -1
			continue
		}
		code, known := codes[k]
		if !known {
			code = int32(len(c.Levels))
			codes[k] = code
			c.Levels = append(c.Levels, name(row))
		}
		c.Codes[row] = code
	}
	return c
}
