package robust

import (
	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/quantreg"
)

// densityRange is the factor by which a row's density may differ from the window's.
const densityRange = 4

// QuantileWindow implements effect.Fits. With a heaped outcome it is the mean's.
func (p *Procedure) QuantileWindow() (_ *fit.Local, err error) {
	if p.quantile == nil {
		h := p.main.H
		if len(p.model.Heaps) == 0 {
			h = p.Choose(p.measureDeciles)
		}
		p.quantile, err = p.at(h)
	}
	return p.quantile, err
}

// Intercepts implements effect.Fits.
func (p *Procedure) Intercepts(taus []float64) ([]float64, error) {
	l, err := p.QuantileWindow()
	if err != nil {
		return nil, err
	}
	if err := l.Prepare(taus); err != nil {
		return nil, err
	}
	values := make([]float64, len(taus))
	for i, tau := range taus {
		q, err := l.Quantile(tau)
		if err != nil {
			return nil, err
		}
		values[i] = q.Curve.Dot(local.Level)
	}
	return values, nil
}

// measureDeciles is the bandwidth.Measure of the quantiles, with one density for the window.
func (p *Procedure) measureDeciles(whole *bandwidth.Pilot) ([]bandwidth.Estimate, error) {
	y := whole.Cut(p.model.Sample.Y)
	groups := p.model.Sample.Groups
	rows := whole.EffectiveRows()
	sandwich := bandwidth.NewSandwich(whole, groups)
	squares := whole.Squares()
	shared := quantreg.New(whole.Window, whole.Gram, y)
	estimates := make([]bandwidth.Estimate, len(fit.Deciles))
	return estimates, whole.Job.Halves(len(estimates), len(y), func(j *job.Job, lo, hi int) error {
		solver := shared.Fork(j)
		for i := lo; i < hi; i++ {
			tau := fit.Deciles[i]
			q, err := solver.Fit(tau)
			if err != nil {
				return err
			}
			delta := fit.HallSheather(tau, rows)
			sparsity := solver.Gap(q, tau, delta) / (2 * delta)
			scores := tau * (1 - tau) * squares
			if groups != nil {
				scores = sandwich.Variance(j, func(dst []float64, b local.Block) { q.Score(dst, tau, b, whole.U, y) })
			}
			estimates[i] = bandwidth.Estimate{Value: q.Curve.Dot(whole.Contrast), Variance: scores * sparsity * sparsity}
		}
		return nil
	})
}

// Quantiles implements effect.Fits.
func (p *Procedure) Quantiles(taus []float64) ([]fit.Point, error) {
	l, err := p.QuantileWindow()
	if err != nil {
		return nil, err
	}
	rows := l.EffectiveRows()
	scratch := l.Job.Floats(l.Len())
	var needed []float64
	for _, tau := range taus {
		delta := fit.HallSheather(tau, rows)
		needed = append(needed, tau-delta, tau, tau+delta)
	}
	if err := l.Prepare(needed); err != nil {
		return nil, err
	}
	points := make([]fit.Point, len(taus))
	for i, tau := range taus {
		if points[i], err = p.quantileAt(l, tau, fit.HallSheather(tau, rows), scratch); err != nil {
			return nil, err
		}
	}
	return points, nil
}

func (p *Procedure) quantileAt(l *fit.Local, tau, delta float64, scratch []float64) (point fit.Point, err error) {
	var fits [3]*quantreg.Fit
	for i := range fits {
		if fits[i], err = l.Quantile(tau + float64(i-1)*delta); err != nil {
			return point, err
		}
	}
	point = l.Point(tau)
	q := fits[1]
	gap := l.Gap(q, tau, delta)
	if gap == 0 {
		cause := "Too few rows lie off the fit around this quantile to estimate the outcome's density."
		point.Reason = notice.Reason(notice.TooFewRows, cause, "")
		return point, nil
	}
	between := fits[2].Curve.Plus(-1, fits[0].Curve)
	l.EachBlock(func(b local.Block) {
		between[b.Side].Eval(b.Of(scratch), b.Of(l.U))
		weighByDensity(b.Of(scratch), b.Of(l.K), delta, gap)
	})
	jacobian, err := l.Window.Gram(l.Gram.Basis, scratch)
	if err != nil {
		point.Reason = notice.Reason(notice.SingularFit, "The fit is singular at this quantile.", "")
		return point, nil //nolint:nilerr // the point is withheld, and the others stand
	}
	source := &quantileSource{fit.Recipe{Window: l, Refit: fit.QuantileCurve(tau)}, q, jacobian, tau}
	point.Value = influence.Of(source, q.Curve, l.Kink(p.model.SlopeChange))
	point.Baseline = influence.Of(source, q.Curve, local.Level)
	return point, nil
}

// weighByDensity turns each row's distance between the fits at τ ± δ into k·f,
// with f = 2δ/distance held near the window's own. Crossing fits give the highest f.
//
//go:noinline
func weighByDensity(distances, k []float64, delta, typical float64) {
	least, most := typical/densityRange, typical*densityRange
	for i, distance := range distances {
		if !(distance > least) {
			distance = least
		} else if distance > most {
			distance = most
		}
		distances[i] = k[i] * 2 * delta / distance
	}
}

// A quantileSource has ψ = cᵀJ⁻¹r·k·(τ − 1{Y < q})/(1 − leverage), with J = Σ k·f·r·rᵀ.
type quantileSource struct {
	fit.Recipe
	fit      *quantreg.Fit
	jacobian *local.Gram
	tau      float64
}

func (s *quantileSource) Span() local.Span { return s.Window.Span }

func (s *quantileSource) Influence(contrast local.Curve) func([]float64, local.Block) {
	l := s.Window
	weights := s.jacobian.Solve(contrast)
	scratch := make([]float64, min(job.Chunk, l.Len()))
	return func(dst []float64, b local.Block) {
		s.fit.Score(scratch[:b.Len()], s.tau, b, l.U, l.Outcomes)
		weights[b.Side].Weigh(dst, b.Of(l.Inflated), b.Of(l.U))
		local.Multiply(dst, scratch)
	}
}
