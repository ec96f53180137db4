package paper

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// densities holds the kernel estimates of f_X and f_{Y|X} at the kink.
type densities struct {
	atKink float64

	model *fit.Model
	// outcomes are those near the kink, ascending, with their weights.
	outcomes, weights []float64
	near              *local.Window // of the conditional density, once needed
	width             float64       // its bandwidth in Y
	mass              float64
}

func newDensities(m *fit.Model) *densities {
	v := 2.576 * bandwidth.RuleOfThumb(m.Job, m.Sample.X)
	return &densities{model: m, atKink: floats.Sum(m.Sample.Window(m.Job, m.Kernel, v).K) / (float64(len(m.Sample.X)) * v)}
}

// conditional returns f_{Y|X}(y | kink). It is at least what one row at y would
// give, since an intercept in the far tail can have no row near it.
func (d *densities) conditional(y float64) float64 {
	m := d.model
	if d.near == nil {
		inX, inY := bashtannykHyndman(m.Sample.X, m.Sample.Y, m.Kernel)
		floor, ok := bandwidth.Floor(m.Sample.X, 0)
		if !ok {
			floor = bandwidth.Whole(m.Sample.X)
		}
		if !(inX > 0) || m.Sample.Span(m.Kernel, inX).Len() == 0 {
			inX = floor
		}
		d.near = m.Sample.Window(m.Job, m.Kernel, inX)
		d.width = inY
		d.mass = floats.Sum(d.near.K)
		d.sortOutcomes()
	}
	const reach = 1.01 // a little over the width leaves the kernel to decide the rows on its edge.
	sum := 0.0
	for lo, hi := range m.Job.Chunks(sort.SearchFloat64s(d.outcomes, y-reach*d.width), sort.SearchFloat64s(d.outcomes, y+reach*d.width)) {
		sum += kernelSum(m.Kernel, d.outcomes[lo:hi], d.weights[lo:hi], y, d.width)
	}
	return max(sum/d.mass, m.Kernel.At(0)/float64(d.near.Len())) / d.width
}

func (d *densities) sortOutcomes() {
	rows := make([]int32, d.near.Len())
	for i := range rows {
		rows[i] = int32(i)
	}
	d.outcomes = slices.Clone(d.near.Cut(d.model.Sample.Y))
	order.Sort(d.model.Job, d.outcomes, rows)
	for _, row := range rows {
		d.weights = append(d.weights, d.near.K[row])
	}
}

func kernelSum(kernel local.Kernel, values, weights []float64, centre, width float64) (sum float64) {
	for i, v := range values {
		sum += weights[i] * kernel.At((v-centre)/width)
	}
	return sum
}

// bashtannykHyndman returns the normal reference bandwidths of a conditional
// density. The rule is applied to x and y scaled to unit sd, with c = k = 3.
func bashtannykHyndman(x, y []float64, kernel local.Kernel) (inX, inY float64) {
	const c, leastSlope = 3.0, 0.1
	n := float64(len(x))
	correlation := stat.Correlation(x, y, nil)
	b := max(math.Abs(correlation), leastSlope)
	sigma := math.Sqrt((1 - correlation*correlation) * (n - 1) / (n - 2))
	lambda := math.Erf(c / math.Sqrt2)
	rootTwoPi := math.Sqrt(2 * math.Pi)
	roughness := 2 * kernel.Moment(0, 2)
	variance := 2 * kernel.Moment(2, 1)
	v := rootTwoPi*(3*b*b+8*sigma*sigma)*lambda - 16*c*sigma*sigma*math.Exp(-c*c/2)
	top := 16 * c * roughness * roughness * math.Pow(sigma, 5) * math.Pow(288*math.Pow(math.Pi, 9)*lambda*lambda, 1.0/8)
	bottom := math.Pow(variance, 4) * math.Pow(b, 2.5) * math.Pow(v, 0.75) * (math.Sqrt(v) + b*math.Pow(18*math.Pi*lambda*lambda, 0.25))
	inX = math.Pow(top/bottom/n, 1.0/6)
	inY = math.Pow(b*b*v/(3*rootTwoPi*lambda), 0.25) * inX
	return inX * stat.StdDev(x, nil), inY * stat.StdDev(y, nil)
}
