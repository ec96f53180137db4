package fit

import (
	"cmp"

	"rkdlab/core/internal/local"
)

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

// Plot is a column's bins around a window, and its fit's two sides.
type Plot struct {
	Bins  []Bin
	Sides [2][][2]float64
	H     float64
	// Broken sides need not meet, and Adjusted bins hold the covariates at their means.
	Broken, Adjusted bool
	// Sharpest is a method's worst case, if it has one.
	Sharpest [][2]float64
}

// Plot plots a column. The curve ends at the bandwidth or at the last bin, and so marks no single row.
func (l *Local) Plot(column []float64) Plot {
	m, f := l.Model, l.Fit(l.Column(column))
	span := m.Sample.Span(local.Uniform, cmp.Or(m.Spec.PlotRange, plotReach*l.H))
	// However short the range, each side has a bin.
	span.Lo, span.Hi = min(span.Lo, span.Mid-minBinRows), max(span.Hi, span.Mid+minBinRows)
	if l.HasCovariates() {
		column = l.withoutCovariates(f)
		span.Lo, span.Hi = max(span.Lo, l.Lo), min(span.Hi, l.Hi)
	}
	bins, kink := m.Bins(column, span), m.Sample.Kink
	ends := [2]float64{max(-l.H, bins[0].X-kink), min(l.H, bins[len(bins)-1].X-kink)}
	return Plot{Bins: bins, Sides: l.Trace(f.Curve, ends, kink), H: l.H, Broken: l.Gram.Broken, Adjusted: l.HasCovariates()}
}

// withoutCovariates returns a column that holds, on the window, a fit's curve plus its residuals.
func (l *Local) withoutCovariates(f *local.Fit) []float64 {
	column, opposite := l.Job.Floats(l.Hi), f.Curve.Times(-1)
	for b := range l.Blocks() {
		values := b.Of(l.Cut(column))
		f.Residuals(values, b)
		opposite[b.Side].Subtract(values, values, b.Of(l.U))
	}
	return column
}

// Bins averages a column over a span, in bins of about equal counts.
// No bin straddles the kink or splits a value of x.
func (m *Model) Bins(column []float64, span local.Span) (bins []Bin) {
	most := cmp.Or(m.Spec.Bins, binsPerSide)
	for side := range 2 {
		lo, hi := span.Side(side)
		size := max(minBinRows, (hi-lo+most-1)/most)
		for hi-lo >= minBinRows {
			end := min(lo+size, hi)
			for end < hi && m.Sample.X[end] == m.Sample.X[end-1] {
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
		if m.Sample.Weight != nil {
			w = m.Sample.Weight[i]
		}
		mass, x, y = mass+w, x+w*m.Sample.X[i], y+w*column[i]
	}
	return Bin{m.Sample.Kink + x/mass, y / mass, hi - lo}
}
