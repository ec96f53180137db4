package fit

import "rkdlab/core/internal/local"

// Bin is the weighted mean of neighbouring rows, with X in the running variable's own units.
type Bin struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Rows int     `json:"rows"`
}

const (
	binsPerSide = 24
	// minBinRows keeps a bin from giving away a single row.
	minBinRows = 5
	// plotReach is how many bandwidths a plot shows on each side, for context.
	plotReach = 1.6
)

// Plot returns a column's bins around a window, and a fitted curve's two sides.
// The curve ends at the bandwidth or at the last bin, and so marks no single row.
func (m *Model) Plot(column []float64, w *local.Window, curve local.Curve) ([]Bin, [2][][2]float64) {
	bins := m.Bins(column, plotReach*w.H) // a fit has rows enough for a bin on each side
	ends := [2]float64{max(-w.H, bins[0].X-m.Kink), min(w.H, bins[len(bins)-1].X-m.Kink)}
	return bins, w.Trace(curve, ends, m.Kink)
}

// Bins averages a column in bins of about equal counts, within reach of the kink.
// No bin straddles the kink or splits a value of x.
func (m *Model) Bins(column []float64, reach float64) (bins []Bin) {
	span := m.Span(local.Uniform, reach)
	for side := range 2 {
		lo, hi := span.Side(side)
		size := max(minBinRows, (hi-lo+binsPerSide-1)/binsPerSide)
		for hi-lo >= minBinRows {
			end := min(lo+size, hi)
			for end < hi && m.X[end] == m.X[end-1] {
				end++
			}
			if hi-end < max(minBinRows, size/3) {
				end = hi
			}
			bins = append(bins, m.bin(column, lo, end))
			m.Job.Tick(end - lo)
			lo = end
		}
	}
	return bins
}

func (m *Model) bin(column []float64, lo, hi int) Bin {
	var mass, x, y float64
	for i := lo; i < hi; i++ {
		w := 1.0
		if m.Weight != nil {
			w = m.Weight[i]
		}
		mass, x, y = mass+w, x+w*m.X[i], y+w*column[i]
	}
	return Bin{m.Kink + x/mass, y / mass, hi - lo}
}
