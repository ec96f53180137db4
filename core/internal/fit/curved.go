package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A sound design's treatment is a smooth curve with a kink at the stated place. Here its bins are held against such a curve.
const (
	// curveDegree is the curve's. With suppleDegree it has little power, but follows even a treatment without noise.
	curveDegree  = 4
	suppleDegree = 8
	// Beside that curve a real bend keeps keptShare of its size, and is keptErrors standard errors from zero.
	keptShare  = 0.5
	keptErrors = 4
	// Curved pieces must divide the variance that straight ones leave by curvedGain.
	curvedGain = 1.5
	// A hint of another bend is hintErrors from zero at one of hintPlaces.
	hintErrors = 3.5
	hintPlaces = 40
	// A stray bin could hide that. It is off by strayRatio times the typical residual, and by strayShare of the bins' range.
	strayRatio = 5
	strayShare = 0.01
)

// hintsAtOtherBends reports whether the schedule is worth reading, which takes far longer than a small estimate.
// The means of bins show a noisy schedule best, and their medians one with rows that are off it.
func (m *Model) hintsAtOtherBends() bool {
	if len(m.Sample.X) < medianBins*leastMedianRows {
		return true
	}
	return m.treatmentMeans().departs(m.Spec.Jump) || m.treatmentMedians().departs(m.Spec.Jump)
}

// departs reports whether the bins stray from a smooth curve with the stated kink.
func (b bins) departs(broken bool) bool {
	curve := b.curve(curveDegree, broken)
	rest := curve.residuals(b.y)
	typical, largest := sizesOf(rest)
	spread := slices.Max(b.y) - slices.Min(b.y)
	switch {
	case largest <= flatShare*spread:
		return false
	case largest > max(strayRatio*typical, strayShare*spread):
		return true
	}
	candidates := [][]float64{b.step(0)}
	for i := range hintPlaces {
		candidates = append(candidates, b.hinge(b.x[1+i*(len(b.x)-3)/(hintPlaces-1)]))
	}
	return slices.ContainsFunc(candidates, func(column []float64) bool {
		coefficient, se := curve.coefficient(column, rest)
		return math.Abs(coefficient) > hintErrors*se
	})
}

// withoutCurvature drops, weakest first, the rough bends that the smooth curve explains.
// Straight pieces need such bends to follow a curved treatment. With broken, the curve may also jump at the stated kink.
func (m *Model) withoutCurvature(bends []Bend, broken bool) []Bend {
	if len(bends) == 0 {
		return nil
	}
	b := m.treatmentMeans()
	bent := b.hasCurvedPieces(bends, broken)
	for len(bends) > 0 {
		support := make([]float64, len(bends))
		for i := range bends {
			support[i] = b.support(bends, i, broken, bent)
		}
		least := slices.Min(support)
		if least >= 1 {
			break
		}
		weakest := slices.Index(support, least)
		bends = slices.Delete(bends, weakest, weakest+1)
	}
	return bends
}

// hasCurvedPieces reports whether straight pieces between the bends leave curvature. The log of a schedule has such
// pieces, and changes its curvature at a kink. Allowing for that costs power, so a straight schedule goes without.
func (b bins) hasCurvedPieces(bends []Bend, broken bool) bool {
	straight := b.curve(0, broken)
	curved := b.curve(suppleDegree, broken)
	curved.add(b.arc(0, 2))
	curved.add(b.arc(0, 3))
	for _, bend := range bends {
		for _, part := range b.partsOf(bend) {
			straight.add(part.column)
			curved.add(part.column)
		}
		curved.add(b.arc(bend.X, 2))
	}
	variance := func(q basis) float64 {
		rest := q.residuals(b.y)
		return floats.Dot(rest, rest) / float64(max(len(rest)-len(q), 1))
	}
	return variance(straight) > curvedGain*variance(curved)
}

// support returns what is left of bend i's change of slope or jump, as a multiple of what a real one keeps.
func (b bins) support(bends []Bend, i int, broken, bent bool) (most float64) {
	stiff := b.curve(curveDegree, broken)
	supple := b.curve(suppleDegree, broken)
	var columns [][]float64
	if bent {
		columns = append(columns, b.arc(0, 2), b.arc(0, 3))
	}
	for _, other := range slices.Concat(bends[:i], bends[i+1:]) {
		for _, part := range b.partsOf(other) {
			columns = append(columns, part.column)
		}
		if bent {
			columns = append(columns, b.arc(other.X, 2))
		}
	}
	for _, column := range columns {
		stiff.add(column)
		supple.add(column)
	}
	for _, part := range b.partsOf(bends[i]) {
		coefficient, se := stiff.coefficient(part.column, stiff.residuals(b.y))
		loose, looseSE := supple.coefficient(part.column, supple.residuals(b.y))
		share := min(coefficient/part.size, loose/part.size+2*looseSE/math.Abs(part.size))
		kept := min(share/keptShare, math.Abs(coefficient)/se/keptErrors)
		if kept > most {
			most = kept
		}
	}
	return most
}

// A bendPart is a bend's change of slope or its jump, with the column that has it as its coefficient.
type bendPart struct {
	column []float64
	size   float64
}

func (b bins) partsOf(bend Bend) (parts []bendPart) {
	if bend.Change != 0 {
		parts = append(parts, bendPart{b.hinge(bend.X), bend.Change})
	}
	if bend.Jump != 0 {
		parts = append(parts, bendPart{b.step(bend.X), bend.Jump})
	}
	return parts
}
