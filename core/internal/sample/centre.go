package sample

import (
	"math"
	"slices"
	"sort"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
)

// The rounding error of x is taken to be kinkDigits of the kink, as in a file
// written to 15 digits, plus spreadDigits of its own spread, as in a column that
// was centred elsewhere. Past maxSlack of the spread, a difference is real.
const (
	kinkDigits   = 1e-14
	spreadDigits = 1e-12
	maxSlack     = 1e-6
)

// Order is the outcome of the last sort, for a sample with the same rows to take over.
type Order struct {
	running     string
	kink, donut float64
	kept        []int32 // before the sort
	sorted      []int32
	x           []float64
	slack       float64
}

// centreAgain is centre, unless the last sample has done just that.
func (d *drawer) centreAgain(s *Sample, running []float64) error {
	last := d.last
	if last == nil {
		return d.centre(s, running)
	}
	if last.running != d.spec.Running || last.kink != s.Kink || last.donut != d.spec.Donut || !slices.Equal(last.kept, d.rows) {
		kept := slices.Clone(d.rows)
		if err := d.centre(s, running); err != nil {
			return err
		}
		*last = Order{running: d.spec.Running, kink: s.Kink, donut: d.spec.Donut, kept: kept, sorted: d.rows, x: s.X, slack: s.Slack}
	}
	d.rows = last.sorted
	s.X = last.x
	s.Slack = last.slack
	return nil
}

// centre sets X to the running variable less the kink, sorts the rows by it and removes the donut.
// Rounding decides no row's side: one that misses the kink or the donut's edge by so little is on it.
func (d *drawer) centre(s *Sample, running []float64) error {
	x := gather(d.job, running, d.rows)
	for i := range x {
		x[i] -= s.Kink
		if math.IsInf(x[i], 0) {
			return notice.Refuse(notice.FarFromKink, words.Quote(d.spec.Running)+" is too far from the kink to compute with.",
				"Rescale it.", "running")
		}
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
