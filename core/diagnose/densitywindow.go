package diagnose

import (
	"math"

	"rkdlab/core/internal/local"
)

const (
	// The window is one that pilotDegree fits, so that densityDegree leaves little bias.
	pilotDegree, densityDegree = 3, 5
	// maxMisfit is the F ratio of the two degrees past which a window is too wide.
	maxMisfit = 2.0
	// narrowing is the ratio of each window tried to the one before.
	narrowing = 0.85
	// spareSteps narrow the window further, since a misfit too small to detect can still bias a test.
	spareSteps = 2
	// innerShare of the window is left out when judging its fit and its
	// roughness, or bunching at the kink would excuse itself.
	innerShare = 0.1
	// A window has sideBins on each side, and is not narrowed to under sideRows.
	sideBins, sideRows = 3, 30
)

// A densityWindow is the fits of the histogram within h of the kink.
type densityWindow struct {
	h     float64
	whole *logDensity
	// outer and pilot leave out the bins next to the kink.
	outer, pilot *logDensity
}

// window returns the window spareSteps inside the widest that the pilot fits,
// or else the narrowest. It returns nil if the bins are too few for any.
func (r running) window(bins []bin) (chosen *densityWindow) {
	const maxSteps = 40 // by then a window is narrower than a bin
	if len(bins) == 0 {
		return nil
	}
	reach := max(-bins[0].from, bins[len(bins)-1].to) - r.donut
	last := maxSteps
	for step := 0; step <= last; step++ {
		h := r.donut + reach*math.Pow(narrowing, float64(step))
		inside, outside := r.within(bins, h)
		r.job.Tick(1000 * len(inside))
		fewestBins, fewestRows := thinnerSide(inside)
		if fewestBins < sideBins || (chosen != nil && fewestRows < sideRows) {
			break
		}
		fitInside := fitLogDensity(inside, densityDegree)
		fitOutside := fitLogDensity(outside, densityDegree)
		w := &densityWindow{h, fitInside, fitOutside, fitLogDensity(outside, pilotDegree)}
		if w.whole == nil || w.outer == nil || w.pilot == nil || !w.whole.reachesKink() {
			continue
		}
		chosen = w
		if w.misfit() <= maxMisfit {
			last = min(last, step+spareSteps)
		}
	}
	return chosen
}

// thinnerSide returns the fewest bins, and the fewest rows, on a side.
func thinnerSide(bins []bin) (fewestBins, fewestRows int) {
	var count, rows [2]int
	for _, b := range bins {
		count[b.side]++
		rows[b.side] += b.hi - b.lo
	}
	return min(count[local.Left], count[local.Right]), min(rows[local.Left], rows[local.Right])
}

// within returns the bins within h of the kink, and those of them that are not next to it.
func (r running) within(bins []bin, h float64) (inside, outside []bin) {
	for i, b := range bins {
		distance := math.Abs(b.centre())
		if distance > h {
			continue
		}
		inside = append(inside, b)
		adjacent := bins[max(i-1, 0)].side != bins[min(i+1, len(bins)-1)].side
		if !adjacent && distance-r.donut > innerShare*(h-r.donut) {
			outside = append(outside, b)
		}
	}
	return inside, outside
}

// misfit returns the F ratio of the terms above the pilot's degree.
func (w *densityWindow) misfit() float64 {
	deviance := 2 * (w.outer.likelihood() - w.pilot.likelihood())
	return deviance / (densityDegree - pilotDegree) / w.outer.dispersion()
}

// squaredBias allows for a curve too sharp for the window, as where x has few values. It is the
// squared change in a term between the two degrees, less twice what noise would make it.
func (w *densityWindow) squaredBias(term int) float64 {
	change := w.outer.coefficients[term] - w.pilot.coefficients[term]
	noise := (w.outer.inverse(term)[term] - w.pilot.inverse(term)[term]) * w.outer.dispersion()
	return max(0, change*change-2*noise)
}

// excessWeight multiplies the roughness beyond sampling. Seasons and heaps are no
// noise: a kink on a new year or a round number meets them at their worst every time.
const excessWeight = 3

// standardError returns that of a term's coefficient, which is nearly a sum over rows.
// It is raised if the histogram is rougher than sampling explains, or the rows are clustered, and for bias.
func (r running) standardError(w *densityWindow, term int) float64 {
	influence := w.whole.influence(term)
	independent := 0.0
	for i, b := range w.whole.bins {
		independent += influence[i] * influence[i] * b.squares
	}
	excess := max(0, w.outer.roughness(term)-1)
	variance := max(independent*(1+excessWeight*excess), r.clustered(w.whole.bins, influence))
	return math.Sqrt(variance + w.squaredBias(term))
}

// clustered returns the sum over clusters of their squared influence, or 0 if there are none.
func (r running) clustered(bins []bin, influence []float64) (variance float64) {
	if r.groups == nil {
		return 0
	}
	slots := map[int32]int{}
	var sums []float64
	for i, b := range bins {
		for row := b.lo; row < b.hi; row++ {
			slot, known := slots[r.groups[row]]
			if !known {
				slot = len(sums)
				sums = append(sums, 0)
				slots[r.groups[row]] = slot
			}
			sums[slot] += influence[i] * r.weight(row)
			r.job.Tick(8)
		}
	}
	for _, sum := range sums {
		variance += sum * sum
	}
	return variance
}
