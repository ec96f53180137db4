package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// BinError is what an interval for a bin's mean needs, at any level.
type BinError struct {
	// SE is √(G/(G − 1) Σ_g (Σ_{i∈g} wᵢ(yᵢ − ȳ))²) / Σw, and 0 if there is one cluster or no scatter.
	SE float64
	// Clusters is G. Without clusters, each row is one.
	Clusters int
	// Trials, for a 0/1 column alone, is the number of independent rows that would be as precise.
	Trials float64
	// Doubtful says that the bin's adjustment for covariates has an error too large to leave out.
	Doubtful bool

	mass float64
}

// Intervals returns one for each bin's mean, or nil for a bin that gives none.
func (p Plot) Intervals(level float64) []*[2]float64 {
	intervals := make([]*[2]float64, len(p.Bins))
	for i, bin := range p.Bins {
		intervals[i] = p.Errors[i].interval(bin.Y, level)
	}
	return intervals
}

// interval is ȳ ± t·SE, with G − 1 degrees of freedom. A share gets Wilson's at the same t, which stays within 0 and 1.
func (e BinError) interval(mean, level float64) *[2]float64 {
	if e.Clusters < 2 || e.Doubtful {
		return nil
	}
	t := distuv.StudentsT{Sigma: 1, Nu: float64(e.Clusters - 1)}.Quantile((1 + level) / 2)
	ends := [2]float64{mean - t*e.SE, mean + t*e.SE}
	if e.Trials > 0 {
		k := t * t / e.Trials
		centre := (mean + k/2) / (1 + k)
		margin := math.Sqrt(k*mean*(1-mean)+k*k/4) / (1 + k)
		ends = [2]float64{max(0, centre-margin), min(1, centre+margin)}
	}
	if ends[0] == ends[1] || !order.Finite(ends[1]-ends[0]) {
		return nil
	}
	return &ends
}

// binsWithErrors is [Model.Bins], with each bin's error.
func (m *Model) binsWithErrors(column []float64, span local.Span) (bins []Bin, errors []BinError) {
	binary := !slices.ContainsFunc(column, func(y float64) bool { return y != 0 && y != 1 })
	totals := newClusterTotals(m.Sample.Groups)
	for _, rows := range m.binRows(span) {
		lo, hi := rows[0], rows[1]
		bin := m.bin(column, lo, hi)
		varies := false
		for i := lo; i < hi; i++ {
			totals.add(i, m.rowWeight(i), column[i]-bin.Y)
			varies = varies || column[i] != column[lo]
		}
		bins = append(bins, bin)
		errors = append(errors, totals.take().errorOf(bin, varies, binary))
		m.Job.Tick(hi - lo)
	}
	return bins, errors
}

// mostAdded is the share of a bin's variance that its adjustment may add unseen. A 95% interval then still covers 92%.
const mostAdded = 0.25

// doubtAdjustments marks the bins whose own scatter does not show their error, as when fixed effects nearly fix x.
func (l *Local) doubtAdjustments(bins []Bin, errors []BinError) {
	m := l.Model
	for i, bin := range bins {
		// On the scale of the fit's weights, the mean of a bin has a variance of 1/(K(0)·Σw).
		share := l.AddedVariance(bin.X-m.Sample.Kink) * m.Kernel.At(0) * errors[i].mass
		errors[i].Doubtful = !(share <= mostAdded)
	}
}

// binSums are sums over a bin's clusters: of their weights, of those squared, and of their weighted residuals squared.
type binSums struct {
	clusters                  int
	mass, massSquare, squares float64
}

func (s *binSums) add(c clusterTotal) {
	s.clusters++
	s.mass += c.mass
	s.massSquare += c.mass * c.mass
	s.squares += c.residual * c.residual
}

func (s binSums) errorOf(bin Bin, varies, binary bool) BinError {
	e := BinError{Clusters: s.clusters, mass: s.mass}
	if varies && s.clusters > 1 {
		g := float64(s.clusters)
		e.SE = math.Sqrt(g/(g-1)*s.squares) / s.mass
	}
	switch {
	case binary && varies:
		e.Trials = min(float64(bin.Rows), bin.Y*(1-bin.Y)/(e.SE*e.SE))
	case binary:
		// Equal rows cannot show how alike a cluster's are, so each cluster counts as one trial, by Kish's formula.
		e.Trials = s.mass * s.mass / s.massSquare
	}
	return e
}

type clusterTotal struct{ mass, residual float64 }

// clusterTotals adds up the rows of one bin at a time, by cluster.
type clusterTotals struct {
	groups []int32 // nil when each row is a cluster
	totals []clusterTotal
	seen   []int32
	sums   binSums
}

func newClusterTotals(groups []int32) *clusterTotals {
	if groups == nil {
		return &clusterTotals{}
	}
	return &clusterTotals{groups: groups, totals: make([]clusterTotal, slices.Max(groups)+1)}
}

// add takes a row with a positive weight.
func (c *clusterTotals) add(row int, weight, residual float64) {
	if c.groups == nil {
		c.sums.add(clusterTotal{weight, weight * residual})
		return
	}
	total := &c.totals[c.groups[row]]
	if total.mass == 0 {
		c.seen = append(c.seen, c.groups[row])
	}
	total.mass += weight
	total.residual += weight * residual
}

// take returns the bin's sums, and starts the next bin.
func (c *clusterTotals) take() binSums {
	sums := c.sums
	for _, group := range c.seen {
		sums.add(c.totals[group])
		c.totals[group] = clusterTotal{}
	}
	c.seen = c.seen[:0]
	c.sums = binSums{}
	return sums
}
