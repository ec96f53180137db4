package schedule

import (
	"math"
	"slices"
)

const (
	// storedError is the relative error of a number that was stored in single precision, or written with seven digits.
	storedError = 1e-6
	// minLevels is the fewest values that can be the steps of rounding. Fewer are flat pieces with jumps.
	minLevels = 6
	// fineSteps is the fewest steps across its range at which the running variable may itself have been rounded.
	fineSteps = 200
	// slack, in units of rounding, allows for a fitted line's own error. Beyond twice the tolerance a row is wholly off.
	slack = 0.1
)

// A rounding says how far from its line a row may lie.
type rounding struct {
	// unit and xUnit are what the treatment and the running variable are rounded to, or 0.
	unit, xUnit float64
	// stored is the error that storing the treatment may have added, in its own units.
	stored float64
}

func measureRounding(p points) rounding {
	// A running median leaves out most rows that are off the schedule.
	const span = 5
	levels := make([]float64, 0, p.len())
	for i := span; i <= p.len(); i++ {
		window := [span]float64(p.b[i-span : i])
		slices.Sort(window[:])
		levels = append(levels, window[span/2])
	}
	slices.Sort(levels)
	low, high := levels[len(levels)/100], levels[len(levels)-1-len(levels)/100]
	r := rounding{stored: storedError * min(max(-low, high), 100*(high-low))}
	levels = slices.Compact(levels)
	r.unit = lattice(levels, r.stored)
	// Steps of x also space the levels evenly, but leave no treads.
	if r.unit > 0 && len(p.treads()) >= max(minLevels, len(levels)/10) {
		r.unit += earlierUnit(levels, r.unit)
	}
	step := lattice(slices.Compact(slices.Clone(p.x)), 0)
	if step*fineSteps <= p.width() {
		r.xUnit = step
	}
	return r
}

// lattice returns the largest unit of which most gaps between sorted, different values are multiples, or 0.
func lattice(values []float64, stored float64) float64 {
	if len(values) < minLevels {
		return 0
	}
	var gaps []float64
	for i := 1; i < len(values); i += 1 + len(values)/200 {
		gaps = append(gaps, values[i]-values[i-1])
	}
	typical := median(gaps)
	if !(typical > 0 && typical < math.MaxFloat64) {
		return 0
	}
	units := []float64{typical}
	for power := range 7 {
		for _, digit := range []float64{5, 2.5, 2, 1} {
			units = append(units, digit*math.Pow10(int(math.Floor(math.Log10(typical)))-power))
		}
	}
	for _, unit := range units {
		multiples := 0
		for _, gap := range gaps {
			if gap > unit/2 && math.Abs(math.Remainder(gap, unit)) <= min(max(stored, unit/1000), unit/20) {
				multiples++
			}
		}
		if 10*multiples >= 7*len(gaps) {
			return unit
		}
	}
	return 0
}

// tolerance is how far a row may lie from a line of this slope.
func (r rounding) tolerance(slope float64) float64 {
	return (0.5+slack)*(r.unit+math.Abs(slope)*r.xUnit) + r.stored + math.SmallestNonzeroFloat64
}
