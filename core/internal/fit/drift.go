package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

// A drift is one side's outcome as if it had only a straight trend: Y = q(speed·x + e), with q rising.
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
	// driftCells is the size of the latent grid.
	driftCells = 128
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

// A driftKey names a model. With shared, the sides have one trend.
type driftKey struct {
	noise  noise
	shared bool
}

// drifts returns a model's two sides.
func (l *Local) drifts(key driftKey) [2]drift {
	l = l.Plain()
	if known, ok := l.drift[key]; ok {
		return known
	}
	var drifts [2]drift
	if key.shared {
		l.fitDrift(&drifts, key.noise, l.Lo, l.Hi, local.Left, local.Right)
	} else {
		l.fitDrift(&drifts, key.noise, l.Lo, l.Mid, local.Left)
		l.fitDrift(&drifts, key.noise, l.Mid, l.Hi, local.Right)
	}
	if l.drift == nil {
		l.drift = map[driftKey][2]drift{}
	}
	l.drift[key] = drifts
	return drifts
}

// fitDrift fits one model to the rows [lo, hi) of the sample, which are those of some sides.
// It chooses q so that the model's outcome has the distribution of those rows.
func (l *Local) fitDrift(drifts *[2]drift, e noise, lo, hi int, sides ...int) {
	x := l.Model.Sample.X[lo:hi]
	y := l.Model.Sample.Y[lo:hi]
	k := l.K[lo-l.Lo : hi-l.Lo]
	model := e.fit(l.Job, x, y, k)
	ends := []float64{0, model.speed * x[0], model.speed * x[len(x)-1]}
	edges := floats.Span(make([]float64, driftCells-1), floats.Min(ends)+model.low, floats.Max(ends)+model.high)
	rows := l.atNodes(l.K)
	pooled := make([]float64, driftCells)
	for _, side := range sides {
		for i := range driftNodes {
			drifts[side].masses[i] = model.masses(edges, l.Scale[side]*nodeAt(i))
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

// noises lists the models that are tried on the part. Its own residuals say nothing of a cap, and so serve only fixed cuts.
func (p Part) noises() []noise {
	if p.has(Fixed) {
		return []noise{normalNoise, ownNoise}
	}
	return []noise{normalNoise}
}

// DriftBend returns the largest size of derivative n that the outcome's trend alone gives one of the part's curves.
// A side's own trend allows for an effect, and the shared one is the better known without.
func (p Part) DriftBend(shape Shape, n int) (most float64) {
	l := p.Window
	for _, e := range p.noises() {
		most = max(most, l.bend(l.drifts(driftKey{e, false}), shape, n))
		if !l.Gram.Broken {
			most = max(most, l.bend(l.drifts(driftKey{e, true}), shape, n))
		}
	}
	return most
}

func (l *Local) bend(models [2]drift, shape Shape, n int) (most float64) {
	for side, model := range models {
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

// DriftBias returns the most bias that the outcome's trend alone gives the part.
// Its sides share one trend, as they do without an effect, unless the fits may jump.
func (p Part) DriftBias() (most float64) {
	l := p.Window
	for _, e := range p.noises() {
		models := l.drifts(driftKey{e, !l.Gram.Broken})
		var bias float64
		for _, piece := range p.Pieces {
			bias += piece.Weight * l.kinkBias(models, piece.Shape)
		}
		most = max(most, math.Abs(bias))
	}
	return most
}

// kinkBias returns the fitted change of slope of what is left of a model's curve beyond its tangents at the kink.
func (l *Local) kinkBias(models [2]drift, shape Shape) (bias float64) {
	if l.nodeWeights == nil {
		l.nodeWeights = new(l.atNodes(KinkWeights(l.Design)))
	}
	for side, model := range models {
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
