// Package paper is the procedure that Wang and Zhang publish, in their section 5
// and appendix B, with the misprints mended as docs/method.md lists them.
package paper

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// maxRows bounds the memory of a window for every grid point.
const maxRows = 2_000_000

// Procedure estimates the effects of one model.
type Procedure struct {
	*fit.Model
	densities *densities
	selector  *selector
	mean      *fit.Local
	last      *fit.Local // kept so that a given bandwidth shares its fits
	heaps     fit.Heaps
	exact     bool // the outcome has no scatter, and so no density
}

// New chooses the mean's bandwidth and reviews the design there.
func New(m *fit.Model) (p *Procedure, err error) {
	if len(m.X) > maxRows {
		return nil, fmt.Errorf("the paper method draws for every row, and takes at most %s: use the robust method, or filter to rows near the kink", words.Int(maxRows))
	}
	p = &Procedure{Model: m, densities: newDensities(m)}
	if !(p.densities.atKink > 0) {
		return nil, fmt.Errorf("the paper method finds no density of %s at the kink, since no rows are near it: use the robust method, or a smaller donut", words.Quote(m.Running))
	}
	p.selector = &selector{Model: m, densities: p.densities}
	if p.mean, err = p.at(func() (float64, error) { return p.selector.forOutcome(p.outcome) }); err != nil {
		return nil, err
	}
	if err := p.mean.Review(); err != nil {
		return nil, err
	}
	m.Warnings.Add(notice.PublishedBands, "The published procedure's bands cover far less often than they claim in simulation, above all the distribution effect's. "+
		"Use it to replicate the paper, and the robust method for inference.")
	p.heaps, p.exact = p.mean.FindHeaps(), p.mean.Fit(p.outcome(p.mean.Window)).Exact()
	return p, nil
}

func (p *Procedure) outcome(w *local.Window) local.Outcome { return w.Column(p.Y) }

// at returns the fits at the given bandwidth, or else at the chosen one.
func (p *Procedure) at(choose func() (float64, error)) (l *fit.Local, err error) {
	h := p.Bandwidth
	if h == 0 {
		if h, err = choose(); err != nil {
			return nil, err
		}
		h = p.selector.widen(h, p.Order)
	}
	if p.last == nil || p.last.H != h {
		p.last, err = p.At(h)
	}
	return p.last, err
}

// Main returns the fits behind the mean effect.
func (p *Procedure) Main() *fit.Local { return p.mean }

// Mean returns the effect on the mean.
func (p *Procedure) Mean() (fit.Point, error) {
	return p.wald(p.mean, 0, p.outcome(p.mean.Window), fit.NoScatter)
}

// wald returns a Type 1 effect. Its baseline counts as known, as it does in the paper's limit.
func (p *Procedure) wald(l *fit.Local, at float64, z local.Outcome, reason string) (fit.Point, error) {
	loading, err := p.loading(l.Window)
	if err != nil {
		return fit.Point{}, err
	}
	point, f := l.Point(at), l.Fit(z)
	point.Value = influence.Of(&multiplier{loading, f}, f.Curve, l.Kink(p.SlopeChange))
	point.Baseline = influence.Known(f.Curve.Dot(local.Level))
	if f.Exact() {
		point.Reason = reason
	}
	return point, nil
}

// waldGrid returns a Type 1 effect with a bandwidth from Algorithm 1 at each point.
func (p *Procedure) waldGrid(grid []float64, outcome func(*local.Window, float64) local.Outcome, reason string) ([]fit.Point, error) {
	points := make([]fit.Point, len(grid))
	for i, at := range grid {
		z := func(w *local.Window) local.Outcome { return outcome(w, at) }
		l, err := p.at(func() (float64, error) { return p.selector.forOutcome(z) })
		if err != nil {
			return nil, err
		}
		if points[i], err = p.wald(l, at, z(l.Window), reason); err != nil {
			return nil, err
		}
	}
	return points, nil
}

// Transform returns the effect on the mean of φ(Y, θ).
func (p *Procedure) Transform(phi func(y, theta float64) float64, grid []float64) ([]fit.Point, error) {
	return p.waldGrid(grid, func(w *local.Window, theta float64) local.Outcome { return p.Transformed(w, phi, theta) }, fit.NotFinite)
}

// Distribution returns the effect on P(Y ≤ y) at the thresholds, or else at the quantiles taus at the kink.
func (p *Procedure) Distribution(taus, thresholds []float64) ([]fit.Point, error) {
	p.WarnOfHeaps(p.heaps, fit.MergedPoints)
	grid := thresholds
	if thresholds == nil {
		quantiles, err := p.quantiles(taus)
		if err != nil {
			return nil, err
		}
		for _, q := range quantiles {
			grid = append(grid, q.Baseline.Estimate)
		}
	}
	grid = p.Thresholds(grid, thresholds == nil, p.heaps)
	return p.waldGrid(grid, func(w *local.Window, y float64) local.Outcome { return p.AtMost(w, y, 0) }, fit.OneSided)
}

// SD returns the effect on the standard deviation, at the mean's bandwidth.
func (p *Procedure) SD() (fit.Point, error) {
	mean := p.mean.Fit(p.outcome(p.mean.Window))
	variance, err := p.wald(p.mean, 0, mean.Squared(), fit.NoScatter)
	if p.exact {
		variance.Reason = fit.NoScatter
	}
	return fit.SD(variance), err
}

// Quantiles returns the effect on each quantile, each at its own bandwidth.
func (p *Procedure) Quantiles(taus []float64) ([]fit.Point, error) {
	p.WarnOfHeaps(p.heaps, unreliable)
	return p.quantiles(taus)
}

func (p *Procedure) quantiles(taus []float64) ([]fit.Point, error) {
	return p.quantilesOn(taus, func(tau float64) (*fit.Local, error) {
		return p.at(func() (float64, error) { return p.selector.forQuantile(tau) })
	}, p.heaps)
}

// quantilesOn fits each quantile on its window. The intercepts are rearranged, and the slopes are not.
func (p *Procedure) quantilesOn(taus []float64, window func(tau float64) (*fit.Local, error), heaps fit.Heaps) ([]fit.Point, error) {
	points, sources, intercepts := make([]fit.Point, len(taus)), make([]*pivotal, len(taus)), make([]float64, len(taus))
	var shared *loading
	for i, tau := range taus {
		l, err := window(tau)
		if err != nil {
			return nil, err
		}
		q, err := l.Quantile(tau)
		if err != nil {
			return nil, err
		}
		if shared == nil || shared.window != l.Window {
			if shared, err = p.loading(l.Window); err != nil {
				return nil, err
			}
		}
		points[i], sources[i], intercepts[i] = l.Point(tau), &pivotal{loading: shared, tau: tau}, q.Curve.Dot(local.Level)
		points[i].Value = influence.Of(sources[i], q.Curve, l.Kink(p.SlopeChange))
		if points[i].Reason = hold(heaps, l, tau, intercepts[i]); p.exact {
			points[i].Reason = fit.NoScatter
		}
	}
	slices.Sort(intercepts)
	for i, y := range intercepts {
		points[i].Baseline, sources[i].density = influence.Known(y), p.densities.conditional(y)
	}
	return points, nil
}
