package schedule

import (
	"math"
	"slices"
)

// treads returns the sorted values that the treatment keeps from one x to the next, as a rounded one does.
func (p points) treads() (values []float64) {
	for i := 1; i < p.len(); i++ {
		if p.b[i] == p.b[i-1] && p.x[i] != p.x[i-1] {
			values = append(values, p.b[i])
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func gapsOf(sorted []float64) (gaps []float64) {
	for i := 1; i < len(sorted); i++ {
		gaps = append(gaps, sorted[i]-sorted[i-1])
	}
	return gaps
}

// earlierUnit returns the unit of a treatment that was rounded, converted, and rounded again to a finer unit, or 0.
// Each gap between its sorted levels is then within the finer unit of a multiple of the earlier one.
func earlierUnit(levels []float64, fine float64) float64 {
	// leastRatio keeps gaps from being near a multiple by chance.
	const leastRatio = 3.5
	gaps := gapsOf(levels)
	slices.Sort(gaps)
	small := gaps[len(gaps)/10]
	sum, count := 0.0, 0.0
	for _, gap := range gaps {
		if math.Abs(gap-small) < 1.5*fine {
			sum += gap
			count++
		}
	}
	unit := sum / count
	multiples := 0
	for _, gap := range gaps {
		if gap > unit/2 && math.Abs(math.Remainder(gap, unit)) <= (1+slack)*fine {
			multiples++
		}
	}
	if unit < leastRatio*fine || 10*multiples < 9*len(gaps) {
		return 0
	}
	return unit
}

// stepSize returns the size of the treatment's steps around a value, if most neighbouring rows have the same value.
// No noise then evens the steps out. They are uneven if it was transformed after rounding, as by a log.
func stepSize(p points) func(b float64) float64 {
	few := p.thin(searchRows)
	same := 0
	for i := 1; i < few.len(); i++ {
		if few.b[i] == few.b[i-1] {
			same++
		}
	}
	if 2*same < few.len() {
		return func(float64) float64 { return 0 }
	}
	unit := measureRounding(few).unit
	treads := few.treads()
	if unit > 0 || len(treads) < minLevels {
		return func(float64) float64 { return unit }
	}
	gaps := gapsOf(treads)
	return func(b float64) float64 {
		i, _ := slices.BinarySearch(treads, b)
		return median(gaps[max(0, i-neighbours):min(len(gaps), i+neighbours)])
	}
}

// isStaircase reports whether the breaks are the uneven steps of a transformed rounding: many flat pieces, each jump much like the last.
func (s Schedule) isStaircase() bool {
	alike := 0
	for i := 1; i < len(s.Breaks); i++ {
		last, own := s.Breaks[i-1].Jump, s.Breaks[i].Jump
		if s.Pieces[i].Slope == 0 && math.Abs(own-last) < math.Abs(own)/10 {
			alike++
		}
	}
	return alike >= 2*minLevels && 3*alike >= len(s.Breaks)
}
