package naming

import (
	"cmp"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"rkdlab/core/internal/words"
)

// isCurrency reports whether a unit is a sign such as "$" or "NZ$".
func isCurrency(unit string) bool {
	sign, size := utf8.DecodeLastRuneInString(unit)
	country := unit[:len(unit)-size]
	return unicode.Is(unicode.Sc, sign) && len(country) <= 3 && strings.Trim(country, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

// plainPlural is a first word that loses only its s in the singular.
var plainPlural = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^((?:log |percentage )?[a-z]+(?:[^eisu ]|[^hisx]e))s\b`)
})

func singular(unit string) string { return plainPlural().ReplaceAllString(unit, "$1") }

// Amount puts the unit with a number: "$100", "5%" or "0.06 weeks".
func Amount(figure, unit string) string {
	size, negative := strings.CutPrefix(figure, "-")
	switch {
	case unit == "" || unit == "%":
		return figure + unit
	case isCurrency(unit) && negative:
		return "-" + unit + size
	case isCurrency(unit):
		return unit + size
	case size == "1":
		return figure + " " + singular(unit)
	}
	return figure + " " + unit
}

// Dose spells an amount of a treatment, which has a unit even if none is given.
func Dose(size float64, unit string) string {
	return Amount(words.Number(size, 12), cmp.Or(unit, "units"))
}

// Step is the dose that an effect is given for: "unit", "week" or "$100".
func Step(size float64, unit string) string {
	if size == 1 && !isCurrency(unit) && unit != "%" {
		return singular(cmp.Or(unit, "units"))
	}
	return Dose(size, unit)
}
