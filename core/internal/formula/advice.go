package formula

import (
	"regexp"
	"slices"
	"strings"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// SlopesAdvice is the remedy for an interaction of categories with a number.
const SlopesAdvice = "List a covariate for each category but one, as in I((region == 2) * age), I((region == 3) * age)."

const (
	rowsAdvice = "A formula sees one row at a time, so make lags, differences and row numbers in the file."
	modAdvice  = "For a remainder, write x - 5 * floor(x / 5), and for a whole quotient floor(x / 5)."
)

// lacking says what to write for functions of R and Stata that formulas do not have.
var lacking = []struct{ names, advice string }{
	{"poly", "List each power as a covariate, as in age, age^2, age^3."},
	{"bs ns s rcs lspline mkspline", "List each piece of a spline as a covariate, as in age, max(age - 40, 0)."},
	{"cut ntile xtile irecode findInterval", "For bands, write factor(floor(age / 10)) or factor(age >= 30, age >= 50)."},
	{"i C relevel ordered as.character group", "For categories, write factor(region)."},
	{"lag lead l L f F d D diff shift row_number cumsum rank", rowsAdvice},
	{"median quantile sum total weighted.mean ave", "Compute it in the file, or write its value as a number."},
	{"var", "Write sd(x)^2."},
	{"std", "Write scale(x)."},
	{"mod", modAdvice},
	{"c", "A list follows %in%, as in region %in% c(1, 2). Otherwise give its items alone, with commas."},
	{"complete.cases is.finite", "Write !missing(a, b)."},
	{"case_when fcase recode", "Nest ifelse, as in ifelse(age < 30, 1, ifelse(age < 50, 2, 3))."},
	{"year month quarter mdy ymd dofm mofd", "Compare a date with one such as 2021-01-31, or make the column in the file."},
	{"ym yq", "Write a month as tm(2015m1), and a quarter as tq(2015q1)."},
	{"rowmin rowmax rowMeans rowSums rowmean rowtotal", "Write min(a, b), max(a, b) or I(a + b), which work row by row."},
	{"grepl regexm strpos substr startsWith", `Text is compared whole, as in inlist(state, "LA", "TX").`},
}

// symbolAdvice says what to write for symbols of R and Stata that formulas do not have.
var symbolAdvice = map[string]string{
	"~": `Leave it out before a column, and write ! for "not".`,
	"%": modAdvice,
	"$": "Write a column's name alone, and an odd one in backticks.",
	"[": "Write a column's name alone, and an odd one in backticks. " + rowsAdvice,
}

// functionAdvice returns the remedy for a call of a function that is not one of ours.
func functionAdvice(name string) string {
	for _, group := range lacking {
		if slices.Contains(strings.Fields(group.names), name) {
			return group.advice
		}
	}
	return strings.TrimSpace(words.Suggest(name, Functions()) + " The functions are " + words.List(Functions(), "and") + ".")
}

var (
	acrossRows      = regexp.MustCompile(`^(_[nN]|\.[NI]|([LFDSlfds]\d*)+\..+)$`)
	extendedMissing = regexp.MustCompile(`^\.[a-z]$`)
)

// IsExtendedMissing recognises Stata's .a to .z.
func IsExtendedMissing(text string) bool { return extendedMissing.MatchString(text) }

// WithNameAdvice gives the refusal of an unknown column a better remedy, if its name means something in Stata or R.
func WithNameAdvice(err error, name string) error {
	refusal := notice.AsRefusal(err)
	switch {
	case acrossRows.MatchString(name):
		refusal.Remedy = rowsAdvice
	case IsExtendedMissing(name), name == ".", name == "NA":
		refusal.Remedy = "For the rows without a value write missing(x), and for the others !missing(x)."
	default:
		return err
	}
	return refusal
}
