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
	apply     func(float64) float64
	spellings Spellings
}

// Spellings are a function's names in other languages. A language has none if its function
// gives other values, or if a value may not be finite, which drops the row here and not there.
type Spellings struct{ R, Stata string }

var functions = []function{
	{"log", 1, 1, "log(wage)", math.Log, Spellings{}},
	{"log1p", 1, 1, "log1p(wage)", math.Log1p, Spellings{}},
	{"log10", 1, 1, "log10(wage)", math.Log10, Spellings{}},
	{"log2", 1, 1, "log2(wage)", math.Log2, Spellings{}},
	{"exp", 1, 1, "exp(x)", math.Exp, Spellings{}},
	{"sqrt", 1, 1, "sqrt(x)", math.Sqrt, Spellings{}},
	{"abs", 1, 1, "abs(x)", math.Abs, Spellings{"abs", "abs"}},
	{"asinh", 1, 1, "asinh(wage)", math.Asinh, Spellings{"asinh", "asinh"}},
	{"floor", 1, 1, "floor(age)", math.Floor, Spellings{"floor", "floor"}},
	{"ceiling", 1, 1, "ceiling(age)", math.Ceil, Spellings{"ceiling", "ceil"}},
	{"trunc", 1, 1, "trunc(age)", math.Trunc, Spellings{"trunc", "int"}},
	{"sign", 1, 1, "sign(x)", func(x float64) float64 { return sign(x, 0) }, Spellings{"sign", "sign"}},
	{"as.numeric", 1, 1, "as.numeric(age > 40)", func(x float64) float64 { return x }, Spellings{}},
	{"round", 1, 2, "round(x), or round(x, 2) for two decimals", math.RoundToEven, Spellings{}},
	{"min", 2, MaxLength, "min(wage, cap), which works row by row", nil, Spellings{"pmin", "min"}},
	{"max", 2, MaxLength, "max(wage, 0), which works row by row", nil, Spellings{"pmax", "max"}},
	{"mean", 1, 1, "mean(wage), which is over the whole file", nil, Spellings{}},
	{"sd", 1, 1, "sd(wage), which is over the whole file", nil, Spellings{}},
	{"scale", 1, 1, "scale(wage), or wage - mean(wage) to centre it only", nil, Spellings{}},
	{"ifelse", 3, 3, "ifelse(age > 40, wage, 0)", nil, Spellings{}},
	{"inlist", 2, MaxLength, "inlist(region, 1, 2)", nil, Spellings{}},
	{"inrange", 3, 3, "inrange(age, 25, 55)", nil, Spellings{}},
	{"between", 3, 3, "between(age, 25, 55)", nil, Spellings{}},
	{"missing", 1, MaxLength, "missing(wage)", nil, Spellings{}},
	{"factor", 1, MaxLength, "factor(district)", nil, Spellings{}},
	{"date", 1, 1, `date("2021-01-31")`, nil, Spellings{}},
	{"tm", 1, 1, "tm(2015m1)", nil, Spellings{}},
	{"tq", 1, 1, "tq(2015q1)", nil, Spellings{}},
	{"th", 1, 1, "th(2015h1)", nil, Spellings{}},
	{"tw", 1, 1, "tw(2015w1)", nil, Spellings{}},
	{"I", 1, 1, "I(age + tenure)", nil, Spellings{}},
}

// aliases are other names that R and Stata have for the functions.
var aliases = map[string]string{
	"ln": "log", "ln1p": "log1p", "ceil": "ceiling", "int": "trunc", "as.integer": "trunc", "as.double": "as.numeric",
	"pmin": "min", "pmax": "max", "cond": "ifelse", "if_else": "ifelse", "fifelse": "ifelse", "is.na": "missing", "mi": "missing",
	"as.factor": "factor", "as_factor": "factor", "interaction": "factor", "as.Date": "date", "td": "date",
}

// Spellings returns those of a Call's function.
func (n *Node) Spellings() Spellings {
	f, _ := findFunction(n.Text)
	return f.spellings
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
	if !(math.Abs(steps) < 1<<53) {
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

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
