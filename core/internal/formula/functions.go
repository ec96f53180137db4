package formula

import (
	"cmp"
	"math"
	"slices"
)

type function struct {
	name        string
	least, most int // arguments
	example     string
	// apply is set for a function of one number.
	apply func(float64) float64
}

var functions = []function{
	{"log", 1, 1, "log(wage)", math.Log},
	{"log1p", 1, 1, "log1p(wage)", math.Log1p},
	{"log10", 1, 1, "log10(wage)", math.Log10},
	{"log2", 1, 1, "log2(wage)", math.Log2},
	{"exp", 1, 1, "exp(x)", math.Exp},
	{"sqrt", 1, 1, "sqrt(x)", math.Sqrt},
	{"abs", 1, 1, "abs(x)", math.Abs},
	{"asinh", 1, 1, "asinh(wage)", math.Asinh},
	{"floor", 1, 1, "floor(age)", math.Floor},
	{"ceiling", 1, 1, "ceiling(age)", math.Ceil},
	{"trunc", 1, 1, "trunc(age)", math.Trunc},
	{"sign", 1, 1, "sign(x)", func(x float64) float64 { return sign(x, 0) }},
	{"as.numeric", 1, 1, "as.numeric(age > 40)", func(x float64) float64 { return x }},
	{"round", 1, 2, "round(x), or round(x, 2) for two decimals", math.RoundToEven},
	{"min", 2, MaxLength, "min(wage, cap), which works row by row", nil},
	{"max", 2, MaxLength, "max(wage, 0), which works row by row", nil},
	{"mean", 1, 1, "mean(wage), which is over the whole file", nil},
	{"sd", 1, 1, "sd(wage), which is over the whole file", nil},
	{"scale", 1, 1, "scale(wage), or wage - mean(wage) to centre it only", nil},
	{"ifelse", 3, 3, "ifelse(age > 40, wage, 0)", nil},
	{"inlist", 2, MaxLength, "inlist(region, 1, 2)", nil},
	{"inrange", 3, 3, "inrange(age, 25, 55)", nil},
	{"between", 3, 3, "between(age, 25, 55)", nil},
	{"missing", 1, MaxLength, "missing(wage)", nil},
	{"factor", 1, MaxLength, "factor(district)", nil},
	{"date", 1, 1, `date("2021-01-31")`, nil},
	{"tm", 1, 1, "tm(2015m1)", nil},
	{"tq", 1, 1, "tq(2015q1)", nil},
	{"th", 1, 1, "th(2015h1)", nil},
	{"tw", 1, 1, "tw(2015w1)", nil},
	{"I", 1, 1, "I(age + tenure)", nil},
}

// aliases are other names that R and Stata have for the functions.
var aliases = map[string]string{
	"ln": "log", "ln1p": "log1p", "ceil": "ceiling", "int": "trunc", "as.integer": "trunc", "as.double": "as.numeric",
	"pmin": "min", "pmax": "max", "cond": "ifelse", "if_else": "ifelse", "fifelse": "ifelse", "is.na": "missing", "mi": "missing",
	"as.factor": "factor", "as_factor": "factor", "interaction": "factor", "as.Date": "date", "td": "date",
}

// Functions returns the functions' names.
func Functions() (names []string) {
	for _, f := range functions {
		names = append(names, f.name)
	}
	return names
}

func findFunction(name string) (function, bool) {
	name = cmp.Or(aliases[name], name)
	i := slices.IndexFunc(functions, func(f function) bool { return f.name == name })
	if i < 0 {
		return function{}, false
	}
	return functions[i], true
}

var arithmetic = map[string]func(a, b float64) float64{
	"+":   func(a, b float64) float64 { return a + b },
	"-":   func(a, b float64) float64 { return a - b },
	"*":   func(a, b float64) float64 { return a * b },
	"/":   func(a, b float64) float64 { return a / b },
	"^":   math.Pow,
	"min": math.Min, "max": math.Max, "round": roundTo,
}

// maxDecimals is the most that a float64 can be relied on to hold.
const maxDecimals = 15

// roundTo returns the nearer of the two numbers with so many decimals around x, and the even one at a tie.
func roundTo(x, decimals float64) float64 {
	scale := math.Pow10(int(decimals))
	steps := math.Floor(x * scale)
	if !(math.Abs(steps) < ExactIntegers) {
		return x
	}
	down, up := steps/scale, (steps+1)/scale
	if decimals < 0 { // the step is then exact, and the scale is not
		step := math.Pow10(int(-decimals))
		down = steps * step
		up = (steps + 1) * step
	}
	if x-down < up-x || x-down == up-x && math.Mod(steps, 2) == 0 {
		return down
	}
	return up
}
