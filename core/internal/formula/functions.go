package formula

import (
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
	{"exp", 1, 1, "exp(x)", math.Exp, Spellings{}},
	{"sqrt", 1, 1, "sqrt(x)", math.Sqrt, Spellings{}},
	{"abs", 1, 1, "abs(x)", math.Abs, Spellings{"abs", "abs"}},
	{"asinh", 1, 1, "asinh(wage)", math.Asinh, Spellings{"asinh", "asinh"}},
	{"floor", 1, 1, "floor(age)", math.Floor, Spellings{"floor", "floor"}},
	{"round", 1, 2, "round(x), or round(x, 2) for two decimals", math.RoundToEven, Spellings{}},
	{"min", 2, MaxLength, "min(wage, cap), which works row by row", nil, Spellings{"pmin", "min"}},
	{"max", 2, MaxLength, "max(wage, 0), which works row by row", nil, Spellings{"pmax", "max"}},
	{"missing", 1, 1, "missing(wage)", nil, Spellings{}},
	{"factor", 1, MaxLength, "factor(district)", nil, Spellings{}},
	{"date", 1, 1, `date("2021-01-31")`, nil, Spellings{}},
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
