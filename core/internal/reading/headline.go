package reading

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/words"
)

// A headline spells the mean effect for large type. Shares and logs are in per cent.
type headline struct {
	subject, per string
	// dose is the rise alone, as "$10".
	dose string
	// factor turns an effect per unit into the figure shown, which has the unit.
	factor float64
	unit   Variable
}

func newHeadline(r *core.Result) headline {
	d := newReader(r, core.Effect{Name: effect.Mean.Name})
	h := headline{subject: "Mean " + d.Outcome.inSentence(), factor: d.Step, unit: d.Outcome}
	h.dose = naming.Step(d.Step, d.Treatment.Unit)
	h.per = "for each " + h.dose + " of " + d.Treatment.inSentence()
	if d.Treatment.scale == formula.Log && d.Step == 1 {
		h.factor = 0.01
		h.dose = "1%"
		h.per = "for each 1% rise in " + d.Treatment.logged()
		if d.Treatment.logged() == "" {
			h.per = "for each rise of 0.01 (1%) in " + d.Treatment.inSentence()
		}
	}
	switch {
	case d.onShare():
		h.subject = "Share with " + d.Outcome.inSentence()
		h.factor *= 100
		h.unit = Variable{Unit: "percentage points"}
	case d.Outcome.scale == formula.Log:
		h.subject = "Geometric mean of " + d.Outcome.logged()
		if d.Outcome.logged() == "" {
			h.subject = d.Outcome.Name + ", on average"
		}
		h.factor *= 100
		h.unit = Variable{Unit: "%"}
	case d.Outcome.Unit == "%":
		h.unit = Variable{Unit: "percentage points"}
	}
	return h
}

// inSentence is the name without quotes. A label loses its opening capital, unless it has others.
func (v Variable) inSentence() string {
	first, size := utf8.DecodeRuneInString(v.Name)
	if v.Name == v.column || strings.ContainsFunc(v.Name[size:], unicode.IsUpper) {
		return cmp.Or(v.Name, "the treatment")
	}
	return string(unicode.ToLower(first)) + v.Name[size:]
}

// logged returns the y of log(y), and "" for any other formula. A label may or may not say "log", so it also gives "".
func (v Variable) logged() string {
	node, err := formula.Parse(v.column, func(string) bool { return true })
	if err != nil || v.Name != v.column || !node.Calls("log") {
		return ""
	}
	return strings.Trim(node.Args[0].Source, "`")
}

// size spells the magnitude of an effect per unit to two digits, with its unit.
func (h headline) size(v float64) string { return h.unit.Amount(words.Number(math.Abs(v)*h.factor, 2)) }

// spell gives an estimate per unit with its sign, and an interval, to the same decimals: the fewest given, or more.
func (h headline) spell(estimate float64, ends [2]float64, fewest int) (signed, between string) {
	low := ends[0] * h.factor
	high := ends[1] * h.factor
	decimals := max(h.decimals(ends), fewest)
	// An estimate that rounds to 0.00 would read as a finding of zero, so it keeps a digit.
	signed = fixed(estimate*h.factor, min(max(decimals, firstDigit(estimate*h.factor)), decimals+extraDecimals))
	if estimate > 0 && strings.ContainsAny(signed, "123456789") {
		signed = "+" + signed
	}
	return signed, fixed(low, decimals) + " to " + fixed(high, decimals)
}

func (h headline) decimals(ends [2]float64) int {
	return decimalsFor(ends[0]*h.factor, ends[1]*h.factor)
}

// withUnit puts the unit with a signed figure, as in "−$12".
func (h headline) withUnit(signed string) string {
	size := strings.TrimLeft(signed, "+"+minus)
	return strings.TrimSuffix(signed, size) + h.unit.Amount(size)
}

const (
	minus = "−"
	// Past mostDecimals, or from largestFixed on, a figure has an exponent.
	mostDecimals = 8
	largestFixed = 1e12
	// extraDecimals is the most that an estimate has beyond its interval's.
	extraDecimals = 3
)

// firstDigit returns the decimals that keep a number from rounding to zero.
func firstDigit(v float64) int {
	if v == 0 {
		return 0
	}
	return -int(math.Floor(math.Log10(2 * math.Abs(v))))
}

// decimalsFor shows two digits of an interval's larger end, one of its half-width, and the side of zero on which each end lies.
func decimalsFor(low, high float64) (decimals int) {
	show := func(v float64, digits int) {
		if v != 0 {
			decimals = max(decimals, digits-1-int(math.Floor(math.Log10(math.Abs(v)))))
		}
	}
	show(max(-low, high), 2)
	show((high-low)/2, 1)
	show(2*low, 1) // half of the last place rounds up to it
	show(2*high, 1)
	return decimals
}

// fixed keeps trailing zeros, groups thousands, and has a true minus sign.
func fixed(v float64, decimals int) string {
	size := math.Abs(v)
	text := words.Number(size, 3)
	if decimals <= mostDecimals && size < largestFixed {
		digits, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', decimals, 64), ".")
		whole, _ := strconv.Atoi(digits) // it has only digits, and few enough
		text = strings.TrimSuffix(words.Int(whole)+"."+fraction, ".")
	}
	if v < 0 && strings.ContainsAny(text, "123456789") {
		return minus + text
	}
	return text
}
