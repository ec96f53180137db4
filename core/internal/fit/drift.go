package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// A drift is one side's outcome as if it had only a straight trend: Y = q(speed·x + e), with e standard normal and q rising.
//
// Through q it holds any rounding, cap or floor. So it shows how that trend alone bends
// a curve at fixed values of Y. It serves bounds and warnings, and enters no estimate.
type drift struct {
	// values is q on a grid of the latent outcome, and masses gives that grid's probabilities at each node.
	values []float64
	masses [driftNodes][]float64
}

const (
	// Node i is at u = (i − 1)/driftSteps. The first lies across the kink, for central differences there.
	driftSteps = 32
	driftNodes = driftSteps + 2
	// The latent grid has driftCells, and reaches driftTail standard deviations beyond the trend.
	driftCells = 128
	driftTail  = 4
	// maxCorrelation keeps the speed finite when x all but fixes the outcome.
	maxCorrelation = 0.99
)

func nodeAt(i int) float64 { return float64(i-1) / driftSteps }

// atNodes spreads weights on their two nearest nodes. A sum over the nodes then stands for one over the rows.
func (l *Local) atNodes(weights []float64) (sums [2][driftNodes]float64) {
	for b := range l.Blocks() {
		for i := b.Lo; i < b.Hi; i++ {
			position := 1 + l.U[i]*driftSteps
			below := min(int(position), driftNodes-2)
			share := position - float64(below)
			sums[b.Side][below] += (1 - share) * weights[i]
			sums[b.Side][below+1] += share * weights[i]
		}
	}
	return sums
}

// drifts returns each side's model: its own, or with shared its part of one model of the whole window.
func (l *Local) drifts(shared bool) [2]drift {
	l = l.Plain()
	if known, ok := l.drift[shared]; ok {
		return known
	}
	var drifts [2]drift
	if shared {
		l.fitDrift(&drifts, l.Lo, l.Hi, local.Left, local.Right)
	} else {
		l.fitDrift(&drifts, l.Lo, l.Mid, local.Left)
		l.fitDrift(&drifts, l.Mid, l.Hi, local.Right)
	}
	if l.drift == nil {
		l.drift = map[bool][2]drift{}
	}
	l.drift[shared] = drifts
	return drifts
}

// fitDrift fits one model to the rows [lo, hi) of the sample, which are those of some sides.
// It chooses q so that the model's outcome has the distribution of those rows.
func (l *Local) fitDrift(drifts *[2]drift, lo, hi int, sides ...int) {
	x := l.Model.Sample.X[lo:hi]
	y := l.Model.Sample.Y[lo:hi]
	k := l.K[lo-l.Lo : hi-l.Lo]
	speed := latentSlope(l.Job, x, y, k)
	ends := []float64{0, speed * x[0], speed * x[len(x)-1]}
	edges := floats.Span(make([]float64, driftCells+1), floats.Min(ends)-driftTail, floats.Max(ends)+driftTail)
	edges[0] = math.Inf(-1)
	edges[driftCells] = math.Inf(1)
	rows := l.atNodes(l.K)
	pooled := make([]float64, driftCells)
	for _, side := range sides {
		for i := range driftNodes {
			drifts[side].masses[i] = normalMasses(edges, speed*l.Scale[side]*nodeAt(i))
			floats.AddScaled(pooled, rows[side][i], drifts[side].masses[i])
		}
	}
	floats.Scale(1/floats.Sum(pooled), pooled)
	middles := floats.CumSum(make([]float64, driftCells), pooled)
	floats.AddScaled(middles, -0.5, pooled)
	values := order.Weighted(l.Job, y, k, middles...)
	for _, side := range sides {
		drifts[side].values = values
	}
}

// normalMasses returns the probabilities of N(centre, 1) between neighbouring edges.
func normalMasses(edges []float64, centre float64) []float64 {
	masses := make([]float64, len(edges)-1)
	below := 0.0
	for i := range masses {
		upTo := distuv.UnitNormal.CDF(edges[i+1] - centre)
		masses[i] = upTo - below
		below = upTo
	}
	return masses
}

// latentSlope returns the speed, from the latent outcome's biserial correlation ρ with x, pooled over the deciles:
// Cov(x, 1{Y ≤ v}) = −ρ·sd(x)·φ(Φ⁻¹(P(Y ≤ v))). A decile in the highest value is cut below it.
func latentSlope(j *job.Job, x, y, k []float64) float64 {
	centre, spread := stat.PopMeanStdDev(x, k)
	mass := floats.Sum(k)
	highest := floats.Max(y)
	var covariance, density float64
	for _, cut := range slices.Compact(order.Weighted(j, y, k, Deciles...)) {
		cut = min(cut, math.Nextafter(highest, math.Inf(-1)))
		var below, moment float64
		for lo, hi := range j.Chunks(0, len(y)) {
			for i := lo; i < hi; i++ {
				if y[i] <= cut {
					below += k[i]
					moment += k[i] * (x[i] - centre)
				}
			}
		}
		covariance += moment / mass
		density += distuv.UnitNormal.Prob(distuv.UnitNormal.Quantile(min(below/mass, 1)))
	}
	if !(density*spread > 0) {
		return 0
	}
	rho := max(-maxCorrelation, min(-covariance/spread/density, maxCorrelation))
	return rho / math.Sqrt(1-rho*rho) / spread
}

// curve returns a shape's at the nodes. It is flat for one that follows the trend.
func (d *drift) curve(shape Shape) []float64 {
	curve := make([]float64, driftNodes)
	values := slices.Clone(d.values)
	if shape.Kind == Fixed {
		for i, y := range values {
			values[i] = shape.Of(y)
		}
	}
	floats.AddConst(-values[driftCells/2], values) // so that differences lose no digits to the outcome's origin
	for i, masses := range d.masses {
		switch shape.Kind {
		case Average, Fixed:
			curve[i] = floats.Dot(values, masses)
		case Variance:
			curve[i] = stat.PopVariance(values, masses)
		}
	}
	return curve
}

// DriftBend returns the largest size of derivative n that the outcome's trend alone gives a shape on this window.
func (l *Local) DriftBend(shape Shape, n int) (most float64) {
	for side, model := range l.drifts(false) {
		differences := model.curve(shape)
		for range n {
			last := len(differences) - 1
			differences = floats.SubTo(make([]float64, last), differences[1:], differences[:last])
		}
		step := math.Abs(l.Scale[side]) / driftSteps
		most = max(most, floats.Norm(differences, math.Inf(1))/math.Pow(step, float64(n)))
	}
	return most
}

// DriftBias returns the bias that the outcome's trend alone gives the fitted change of slope of a shape.
// Its sides share one trend, as they do without an effect, unless the fits may jump.
func (l *Local) DriftBias(shape Shape) (bias float64) {
	if l.nodeWeights == nil {
		l.nodeWeights = new(l.atNodes(KinkWeights(l.Design)))
	}
	for side, model := range l.drifts(!l.Gram.Broken) {
		curve := model.curve(shape)
		slope := (curve[2] - curve[0]) / (2 * nodeAt(2))
		for i, a := range l.nodeWeights[side] {
			bias += a * (curve[i] - curve[1] - slope*nodeAt(i))
		}
	}
	return bias
}

// KinkWeights returns a, where the fitted change of slope is Σ a·z.
func KinkWeights(d *local.Design) []float64 {
	a := d.Job.Floats(d.Len())
	weights := d.Weights(d.Kink(1))
	for b := range d.Blocks() {
		weights.Plain(b.Of(a), b)
	}
	return a
}
