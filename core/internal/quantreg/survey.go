package quantreg

import (
	"math"

	"rkdlab/core/internal/local"
)

// A survey is what all the neighbourhoods of one window share. Nothing changes it.
type survey struct {
	all    rows
	centre float64 // is taken from each y of all
	grid   grid
	gram   *local.Gram
	form   local.Form
	// baseSize is the number of rows that a band holds at first.
	baseSize int
	// landmarks measure a curve's drift, and baseProbes the width of such a band.
	landmarks, baseProbes spaced
}

// spaced is every stride-th row, with its spread.
type spaced struct {
	rows
	spreads []float64
	stride  int
}

// newSurvey returns nil if the rows are few enough to solve whole.
func newSurvey(w *local.Window, all rows, centre float64, gram *local.Gram) *survey {
	n := len(all.u)
	keep := max(minKeep, int(keepFactor*math.Sqrt(float64(n*gram.Size()))))
	if n < 3*keep {
		return nil
	}
	s := &survey{all: all, centre: centre, grid: newGrid(w, all.y, centre), gram: gram, form: gram.Form(), baseSize: keep}
	s.landmarks = s.spacedBy(n/40 + 1)
	s.baseProbes = s.spacedBy(probeStride(keep))
	return s
}

func probeStride(keep int) int { return max(1, keep/probeHits) }

func (s *survey) spacedBy(stride int) spaced {
	few := spaced{rows: s.all.every(stride, s.centre), stride: stride}
	few.spreads = make([]float64, len(few.u))
	s.spread(few.spreads, local.Left, few.u[:few.left])
	s.spread(few.spreads[few.left:], local.Right, few.u[few.left:])
	return few
}

// spread sets dst to √(rᵀG⁻¹r), and returns it. A band is wider where the curve is less certain.
// Saved results rounded it to single precision, which decides the order of their nodes and so their last digits.
func (s *survey) spread(dst []float64, side int, u []float64) []float64 {
	dst = dst[:len(u)]
	s.form.Eval(dst, side, u)
	for i, square := range dst {
		dst[i] = float64(float32(math.Sqrt(math.Abs(square))))
	}
	return dst
}
