package sample

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// spellings returns a column of numbers as it is written. What is missing as a number stays missing.
func (d *drawer) spellings(c *column, numbers *table.Numbers) (*table.Categories, error) {
	categories, err := d.categories(c.index)
	if err != nil {
		return nil, err
	}
	for row, value := range numbers.Values {
		if math.IsNaN(value) {
			categories.Codes[row] = -1
		}
	}
	return categories, nil
}

// twins returns two spellings of one number, such as 1.1 and 1.10, among the values that pass.
func (d *drawer) twins(categories *table.Categories, values []float64, passes func(float64) bool) (a, b string, found bool) {
	first := map[float64]int32{}
	seen := make([]bool, len(categories.Levels))
	for row, code := range categories.Codes {
		d.job.Tick(1)
		if code < 0 || seen[code] || math.IsInf(values[row], 0) || !passes(values[row]) {
			continue
		}
		if other, taken := first[values[row]]; taken {
			return words.Quote(categories.Levels[other]), words.Quote(categories.Levels[code]), true
		}
		first[values[row]] = code
		seen[code] = true
	}
	return "", "", false
}

var wholePattern = regexp.MustCompile(`^[+-]?0*(\d+)(\.0*)?$`)

// compareLong orders two spellings of whole numbers that have the same float64, whose sign is given.
func compareLong(a, b string, sign float64) int {
	first := wholePattern.FindStringSubmatch(strings.TrimSpace(a))
	second := wholePattern.FindStringSubmatch(b)
	if first == nil || second == nil {
		return 0
	}
	bySize := cmp.Or(cmp.Compare(len(first[1]), len(second[1])), strings.Compare(first[1], second[1]))
	return bySize * cmp.Compare(sign, 0)
}

// adoptIdentifiers tells clusters or categories, as noun calls them, apart by their spelling
// where their values would confuse them.
func (d *drawer) adoptIdentifiers(c *column, numbers *table.Numbers, noun string) error {
	hasLong := slices.ContainsFunc(numbers.Values, func(v float64) bool { return math.Abs(v) >= formula.ExactIntegers })
	inDoubt := len(numbers.Cautions) > 0 || hasLong
	mayHaveTwins := numbers.Codes || slices.ContainsFunc(numbers.Values, func(v float64) bool { return v > math.Floor(v) })
	if numbers.Stored || !inDoubt && !mayHaveTwins {
		c.values = numbers.Values
		return nil
	}
	categories, err := d.spellings(c, numbers)
	if err != nil {
		return err
	}
	if d.warnOfTwins(c, numbers, categories, noun) || inDoubt {
		c.categories = categories
	} else {
		c.values = numbers.Values
	}
	return nil
}

const spellAlike = "If they are one, spell them alike."

func (d *drawer) warnOfTwins(c *column, numbers *table.Numbers, categories *table.Categories, noun string) bool {
	a, b, found := d.twins(categories, numbers.Values, func(v float64) bool { return math.Abs(v) < formula.ExactIntegers })
	if found {
		d.warnOfReading(c.role, fmt.Sprintf("In %s, %s and %s are different %s.", words.Quote(c.name), a, b, noun), spellAlike)
	}
	return found
}

// Codes repeat. With fewer rows than this for each value, a covariate is a measurement held as text.
const rowsPerCode = 4

// adoptCodes reads a covariate whose numbers are held as text or padded with zeros.
func (d *drawer) adoptCodes(c *column, numbers *table.Numbers) error {
	categories, err := d.spellings(c, numbers)
	if err != nil {
		return err
	}
	if len(categories.Levels)*rowsPerCode > d.table.Rows {
		c.values = numbers.Values
		d.passOn(numbers.Warnings)
		cause := fmt.Sprintf("The covariate %s is written like codes, but has %s and enters as one number.",
			words.Quote(c.name), words.Count(len(categories.Levels), "different value"))
		d.warnOfReading(c.role, cause, "For categories, write factor("+formula.QuoteName(c.name)+").")
		return nil
	}
	c.categories = categories
	cause := fmt.Sprintf("The covariate %s is held as text or has leading zeros, so its values are codes and enter as categories.",
		words.Quote(c.name))
	d.warnOfReading(c.role, cause, "To enter it as one number, save it as plain numbers.")
	return nil
}

// comparesAsCode reports whether an equality with a number is about its spelling, as id == "1.1" is among 1.1 and 1.10.
func (d *drawer) comparesAsCode(c condition, numbers *table.Numbers, value float64) (bool, error) {
	if !numbers.Codes && !c.quoted {
		return false, nil
	}
	categories, err := d.spellings(c.column, numbers)
	if err != nil {
		return false, err
	}
	if !slices.Contains(categories.Levels, c.value) && (!numbers.Codes || !c.quoted) {
		return false, nil // state == 1 finds "01"
	}
	isShortTwin := func(v float64) bool { return v == value && math.Abs(v) < formula.ExactIntegers }
	if a, b, found := d.twins(categories, numbers.Values, isShortTwin); found {
		cause := fmt.Sprintf("In the condition on %s, %s and %s are different codes.", words.Quote(c.name), a, b)
		d.warnOfReading(c.role, cause, spellAlike)
	}
	c.categories = categories
	return true, nil
}
