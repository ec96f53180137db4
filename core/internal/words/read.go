package words

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
)

// AmbiguousError is a number whose comma may mark thousands or decimals.
type AmbiguousError struct {
	Text               string
	Thousands, Decimal float64
}

func (e *AmbiguousError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the refusal that a user sees.
func (e *AmbiguousError) Unwrap() error {
	cause := fmt.Sprintf("%s could be %s or %s.", Quote(e.Text), Exact(e.Thousands), Exact(e.Decimal))
	return notice.Refuse(notice.AmbiguousNumber, cause, "Write the one that you mean.")
}

// Thousands come in threes, or with commas in the Indian style.
var (
	withPoint = regexp.MustCompile(`^[+-]?[1-9](\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)|\d?(,\d\d)+,\d{3})(\.\d*)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d+|[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+))(,\d+)?$`)

	typeset   = strings.NewReplacer("−", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	dropPoint = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
	dropComma = strings.NewReplacer(",", "", " ", "", "'", "")
)

// ReadNumber reads a finite number as people write it: 8720.83, 8,720.83, 0,25, 4% or 1/26.
// A point that could be a decimal point is one.
func ReadNumber(text string) (float64, error) {
	above, below, isFraction := strings.Cut(text, "/")
	value, err := readDecimal(above)
	if err == nil && isFraction {
		var divisor float64
		divisor, err = readDecimal(below)
		value /= divisor
	}
	if err == nil && !order.Finite(value) {
		return 0, notNumber(text)
	}
	return value, err
}

func readDecimal(text string) (float64, error) {
	digits, isPercent := strings.CutSuffix(strings.TrimSpace(typeset.Replace(text)), "%")
	digits = strings.TrimSpace(digits)
	read := func(plain string) (float64, bool) {
		if isPercent {
			plain += "e-2" // which is exact, as dividing is not
		}
		value, err := strconv.ParseFloat(plain, 64)
		return value, err == nil && order.Finite(value)
	}
	if value, ok := read(digits); ok {
		return value, nil
	}
	thousands, okPoint := read(dropComma.Replace(digits))
	decimal, okComma := read(dropPoint.Replace(digits))
	okPoint = okPoint && withPoint.MatchString(digits)
	okComma = okComma && withComma.MatchString(digits)
	switch {
	case okPoint && okComma && thousands != decimal:
		return 0, &AmbiguousError{strings.TrimSpace(text), thousands, decimal}
	case okPoint:
		return thousands, nil
	case okComma:
		return decimal, nil
	}
	return 0, notNumber(text)
}

func notNumber(text string) error {
	cause := fmt.Sprintf("%s is not a number.", Quote(text))
	return notice.Refuse(notice.WrongType, cause, "Write one such as 1234.5.")
}
