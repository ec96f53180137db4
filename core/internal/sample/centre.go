package sample

import (
	"math"
	"slices"
	"sort"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// The rounding error of x is taken to be kinkDigits of the kink, as in a file
// written to 15 digits, plus spreadDigits of its own spread, as in a column that
// was centred elsewhere. Past maxSlack of the spread, a difference is real.
const (
	kinkDigits   = 1e-14
	spreadDigits = 1e-12
	maxSlack     = 1e-6
)

// A sorting is the outcome of a sort, for a sample with the same rows to take over. Nothing changes it.
type sorting struct {
	key    sortKey
	kept   []int32 // before the sort, or nil if that is every row
	sorted []int32
	x      []float64
	slack  float64
}

type sortKey struct {
	table       *table.Table
	running     string
	kink, donut float64
}

// centreAgain is centre, unless the last sample has done just that.
func (d *drawer) centreAgain(s *Sample, running []float64) error {
	key := sortKey{d.table, d.spec.Running, s.Kink, d.spec.Donut}
	var kept []int32
	if len(d.rows) < d.table.Rows {
		kept = slices.Clone(d.rows)
	}
	if last := d.keeper.sorted.Load(); last != nil && last.key == key && slices.Equal(last.kept, kept) {
		d.rows = last.sorted
		s.X = last.x
		s.Slack = last.slack
		return nil
	}
	d.keeper.sorted.Store(nil) // frees its memory for this sort
	if err := d.centre(s, running); err != nil {
		return err
	}
	d.keeper.sorted.Store(&sorting{key: key, kept: kept, sorted: d.rows, x: s.X, slack: s.Slack})
	return nil
}

// centre sets X to the running variable less the kink, sorts the rows by it and removes the donut.
// Rounding decides no row's side: one that misses the kink or the donut's edge by so little is on it.
func (d *drawer) centre(s *Sample, running []float64) error {
	x := gather(d.job, running, d.rows)
	local.Shift(x, x, -s.Kink)
	if !allFinite(x) {
		return notice.Refuse(notice.FarFromKink, words.Quote(d.spec.Running)+" is too far from the kink to compute with.",
			"Rescale it.", "running")
	}
	d.job.Tick(len(x))
	order.Sort(d.job, x, d.rows)
	spread := max(math.Abs(x[len(x)/4]), math.Abs(x[3*len(x)/4]))
	s.Slack = min(kinkDigits*math.Abs(s.Kink), maxSlack*spread) + spreadDigits*spread
	lo, hi := nearerThan(x, s.Slack)
	clear(x[lo:hi])
	if d.spec.Donut > 0 {
		lo, hi = nearerThan(x, d.spec.Donut-min(s.Slack, d.spec.Donut/2))
		x = slices.Delete(x, lo, hi)
		d.rows = slices.Delete(d.rows, lo, hi)
	}
	s.X = x
	if len(x) == 0 {
		return notice.Refuse(notice.NoRowsLeft, "No rows are left outside the donut.", "Make it smaller.", "donut")
	}
	return nil
}

// nearerThan returns the range of the sorted x with |x| < radius.
func nearerThan(x []float64, radius float64) (lo, hi int) {
	lo = sort.Search(len(x), func(i int) bool { return x[i] > -radius })
	return lo, max(lo, sort.SearchFloat64s(x, radius))
}
