package local

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/job"
)

// Fit is the least-squares fit of one pseudo-outcome.
type Fit struct {
	// Curve is the fit with the covariates at their means: each side's own, for those that fix the side.
	Curve Curve

	design    *Design
	outcome   Outcome
	projected Curve     // the fit on the polynomial alone
	effects   effects   // of any factors, on what that leaves
	loadings  []float64 // the coefficients on the orthonormal covariates
}

// Fit fits a pseudo-outcome.
func (d *Design) Fit(z Outcome) *Fit {
	f := &Fit{design: d, outcome: z, loadings: make([]float64, len(d.covariates))}
	scratch := make([]float64, min(job.Chunk, d.Len()))
	// Sums about a value near the kink lose no digits to the outcome's origin,
	// and leave a constant outcome with residuals of exactly zero.
	near := d.nearKink()
	origin := z(scratch[:1], Block{Right, near, near + 1})[0]
	var moments Curve
	var gap float64
	if d.absorber != nil {
		f.effects = d.absorber.zero()
	}
	for b := range d.Blocks() {
		values := scratch[:b.Len()]
		Shift(values, z(values, b), -origin)
		for i, c := range d.covariates {
			f.loadings[i] += weightedDot(b.Of(d.K), values, b.Of(c.values))
		}
		if d.gap != nil {
			gap += weightedDot(b.Of(d.K), values, b.Of(d.gap.weights))
		}
		if d.absorber == nil {
			moments[b.Side].AddMoments(b.Of(d.K), values, b.Of(d.U))
		} else {
			d.absorber.add(f.effects, values, b)
		}
		d.Job.Tick(b.Len() * len(d.covariates))
	}
	if d.absorber == nil {
		f.projected = d.Gram.Solve(moments)
	} else {
		f.projected = constant.Times(floats.Sum(f.effects.groups) / d.Gram.Mass)
		f.effects = d.absorber.solve(f.effects)
		floats.AddConst(-f.projected.Dot(Level), f.effects.groups)
	}
	f.projected = f.projected.Plus(origin, constant)
	f.Curve = f.projected
	if d.gap != nil {
		f.Curve = f.Curve.Plus(gap, d.gap.step)
	}
	for i, c := range d.covariates {
		f.Curve = f.Curve.Plus(-f.loadings[i], c.explained)
	}
	return f
}

// Residuals sets dst to a block's raw residuals.
func (f *Fit) Residuals(dst []float64, b Block) {
	f.projected[b.Side].Subtract(dst, f.outcome(dst, b), b.Of(f.design.U))
	if a := f.design.absorber; a != nil {
		a.subtract(dst, f.effects, b)
	}
	for i, c := range f.design.covariates {
		addScaled(dst, -f.loadings[i], b.Of(c.values))
	}
}

// Squared returns the Outcome that is the squared raw residual.
func (f *Fit) Squared() Outcome {
	return func(z []float64, b Block) []float64 {
		f.Residuals(z, b)
		Multiply(z, z)
		return z
	}
}

// Weights give a contrast of any fit as Σ a·z.
type Weights struct {
	design   *Design
	curve    Curve
	gap      float64 // the loading on the design's
	loadings []float64
}

// Weights returns a = cᵀ(Σ k·r·rᵀ)⁻¹·r·k for the contrast c.
func (d *Design) Weights(c Curve) *Weights {
	w := &Weights{design: d, curve: d.solve(c), loadings: make([]float64, len(d.covariates))}
	for i, covariate := range d.covariates {
		w.loadings[i] = c.Dot(covariate.explained)
	}
	if d.gap != nil {
		w.gap = c.Dot(d.gap.step)
	}
	return w
}

// Plain sets dst to a on a block.
func (w *Weights) Plain(dst []float64, b Block) { w.weigh(dst, w.design.K, b) }

// Inflated sets dst to a/(1 − leverage) on a block.
func (w *Weights) Inflated(dst []float64, b Block) { w.weigh(dst, w.design.Inflated, b) }

func (w *Weights) weigh(dst, k []float64, b Block) {
	d := w.design
	if len(d.covariates) == 0 {
		w.curve[b.Side].Weigh(dst, b.Of(k), b.Of(d.U))
		return
	}
	w.curve[b.Side].Eval(dst, b.Of(d.U))
	for i, c := range d.covariates {
		addScaled(dst, -w.loadings[i], b.Of(c.values))
	}
	if w.gap != 0 {
		addScaled(dst, w.gap, b.Of(d.gap.weights))
	}
	Multiply(dst, b.Of(k))
	d.Job.Tick(b.Len() * len(d.covariates))
}

// MeanSquare returns the weighted mean of the squared residuals.
func (f *Fit) MeanSquare() float64 { return f.meanSquareUpTo(math.Inf(1)) }

// meanSquareUpTo is MeanSquare, but stops with what it has once the root of that is over a limit.
func (f *Fit) meanSquareUpTo(limit float64) float64 {
	scratch := make([]float64, min(job.Chunk, f.design.Len()))
	mass := f.design.Gram.Mass
	sum := 0.0
	for b := range f.design.Blocks() {
		residuals := scratch[:b.Len()]
		f.Residuals(residuals, b)
		sum += weightedDot(b.Of(f.design.K), residuals, residuals)
		if math.Sqrt(sum/mass) > limit {
			break
		}
	}
	return sum / mass
}

// Rounding alone leaves residuals of these sizes, relative to the outcome's
// variation over the window and to its level.
const (
	exactOfSpread = 1e-10
	exactOfLevel  = 1e-14
)

// Exact reports whether the fit leaves nothing but rounding error.
func (f *Fit) Exact() bool {
	level := f.projected[Right][0]
	varying := f.projected.Plus(-level, constant)
	spread := math.Sqrt(varying.Dot(varying) + floats.Dot(f.loadings, f.loadings)/f.design.Gram.Mass)
	spread += floats.Norm(f.effects.groups, math.Inf(1)) + floats.Norm(f.effects.others, math.Inf(1))
	limit := exactOfSpread*spread + exactOfLevel*math.Abs(level)
	return !(math.Sqrt(f.meanSquareUpTo(limit)) > limit)
}
