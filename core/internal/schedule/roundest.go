package schedule

import (
	"math"
	"strconv"
)

// mostDigits is about as many as a float64 holds, so that rounding to them gains nothing.
const mostDigits = 16

// Roundest returns the number with the fewest digits within allowance of v.
func Roundest(v, allowance float64) float64 {
	if math.Abs(v) <= allowance {
		return 0
	}
	for digits := 1; digits < mostDigits; digits++ {
		rounded := significant(v, digits)
		if math.Abs(rounded-v) <= allowance {
			return rounded
		}
	}
	return v
}

// roundestAbove returns the roundest number in (low, high].
func roundestAbove(low, high float64) float64 {
	for _, v := range []float64{Roundest((low+high)/2, (high-low)/2*(1+1e-9)), Roundest((low+high)/2, (high-low)/2*(1-1e-9))} {
		if v > low && v <= high {
			return v
		}
		if Roundest(high, (high-low)/4) == high {
			break
		}
	}
	return high
}

// significant rounds to so many digits, and gives the float that the decimal would be read as.
func significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // it reads what it wrote
	return rounded
}
