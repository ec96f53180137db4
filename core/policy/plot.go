package policy

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"rkdlab/core"
	"rkdlab/core/internal/schedule"
)

const (
	plotBins = 48
	// minBinRows keeps a bin from giving away a single row.
	minBinRows = 5
)

// plot bins each piece apart, and leaves out a long tail's last hundredth. The corners end with the bins, and so mark no single row.
func plot(p *pair, s schedule.Schedule) core.Plot {
	ends := []int{0}
	for _, b := range s.Breaks {
		ends = append(ends, sort.SearchFloat64s(p.x, b.At))
	}
	last := len(p.x)
	if last-ends[len(ends)-1] > last/20 {
		last -= last / 100
	}
	ends = append(ends, last)
	out := core.Plot{Bins: []core.Bin{}}
	for i := 1; i < len(ends); i++ {
		rows := ends[i] - ends[i-1]
		count := min(rows/minBinRows, max(3, plotBins*rows/max(1, last)))
		for k := range count {
			lo, hi := ends[i-1]+k*rows/count, ends[i-1]+(k+1)*rows/count
			out.Bins = append(out.Bins, core.Bin{X: stat.Mean(p.x[lo:hi], nil), Y: stat.Mean(p.b[lo:hi], nil), Rows: hi - lo})
		}
	}
	if len(out.Bins) == 0 {
		return out
	}
	for i, piece := range s.Pieces {
		from, to := piece.From, piece.To
		if i == 0 {
			from = min(to, out.Bins[0].X)
		}
		if i == len(s.Pieces)-1 {
			to = max(from, out.Bins[len(out.Bins)-1].X)
		}
		corner := [2]float64{from, piece.At(from)}
		switch {
		case i == 0 || jumpsAt(s, piece.From):
			out.Fit = append(out.Fit, corner)
		case piece.Slope == 0:
			out.Fit[len(out.Fit)-1] = corner
		}
		out.Fit = append(out.Fit, [2]float64{to, piece.At(to)})
	}
	return out
}

func jumpsAt(s schedule.Schedule, x float64) bool {
	return slices.ContainsFunc(s.Breaks, func(b schedule.Break) bool { return b.At == x && b.Jump != 0 })
}
