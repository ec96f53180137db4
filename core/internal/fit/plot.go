package fit

import (
	"cmp"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/sample"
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
	Bins []Bin
	// Errors follow the Bins.
	Errors []BinError
	Sides  [2][][2]float64
	H      float64
	// Broken sides need not meet, and Adjusted bins hold the covariates at their means.
	Broken, Adjusted bool
	// Sharpest is a method's worst case, if it has one.
	Sharpest [][2]float64
}

// Plot plots a column. The curve ends at the bandwidth or at the last bin, and so marks no single row.
func (l *Local) Plot(column []float64) Plot {
	m := l.Model
	f := l.Fit(l.Column(column))
	if l.HasCovariates() {
		m = l.countedModel()
		column = local.Counted(l.Span, l.withoutCovariates(f))
	}
	bins, errors := m.binsWithErrors(column, m.plotSpan(l.H))
	if l.HasCovariates() {
		l.doubtAdjustments(bins, errors)
	}
	kink := m.Sample.Kink
	ends := [2]float64{max(-l.H, bins[0].X-kink), min(l.H, bins[len(bins)-1].X-kink)}
	return Plot{Bins: bins, Errors: errors, Sides: l.Trace(f.Curve, ends, kink), H: l.H, Broken: l.Gram.Broken, Adjusted: l.HasCovariates()}
}

// plotSpan returns the rows to plot around a bandwidth. However short the range, each side has a bin.
func (m *Model) plotSpan(h float64) local.Span {
	span := m.Sample.Span(local.Uniform, cmp.Or(m.Spec.PlotRange, plotReach*h))
	span.Lo = max(0, min(span.Lo, span.Mid-minBinRows))
	span.Hi = min(len(m.Sample.X), max(span.Hi, span.Mid+minBinRows))
	return span
}

// countedModel returns the model with only the window's rows that count, to be binned.
func (l *Local) countedModel() *Model {
	rows := l.Model.Sample.Rows
	rows.X = local.Counted(l.Span, l.Cut(rows.X))
	if rows.Weight != nil {
		rows.Weight = local.Counted(l.Span, l.Cut(rows.Weight))
	}
	near := *l.Model
	near.Sample = &sample.Sample{Rows: rows, Kink: l.Model.Sample.Kink}
	if groups := l.Model.Sample.Groups; groups != nil {
		near.Sample.Groups = local.Counted(l.Span, groups[l.Lo:l.Hi])
	}
	return &near
}

// withoutCovariates returns a column of the window that holds a fit's curve plus its residuals.
func (l *Local) withoutCovariates(f *local.Fit) []float64 {
	column := l.Job.Floats(l.Len())
	opposite := f.Curve.Times(-1)
	for b := range l.Blocks() {
		values := b.Of(column)
		f.Residuals(values, b)
		opposite[b.Side].Subtract(values, values, b.Of(l.U))
	}
	return column
}

// Bins averages a column over a span, in bins of about equal counts.
func (m *Model) Bins(column []float64, span local.Span) (bins []Bin) {
	for _, rows := range m.binRows(span) {
		bins = append(bins, m.bin(column, rows[0], rows[1]))
	}
	return bins
}

// binRows returns each bin's rows, as [lo, hi). No bin straddles the kink or splits a value of x.
func (m *Model) binRows(span local.Span) (rows [][2]int) {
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
			rows = append(rows, [2]int{lo, end})
			m.Job.Tick(end - lo)
			lo = end
		}
	}
	return rows
}

func (m *Model) bin(column []float64, lo, hi int) Bin {
	var mass, x, y float64
	for i := lo; i < hi; i++ {
		w := m.rowWeight(i)
		mass += w
		x += w * m.Sample.X[i]
		y += w * column[i]
	}
	return Bin{m.Sample.Kink + x/mass, y / mass, hi - lo}
}

func (m *Model) rowWeight(i int) float64 {
	if m.Sample.Weight == nil {
		return 1
	}
	return m.Sample.Weight[i]
}
