// Package robust is the default procedure. Every effect is an estimate with
// influence values, from which its bands and tests follow.
package robust

import (
	"errors"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Procedure estimates the effects of one model.
type Procedure struct {
	*fit.Model
	rule  *bandwidth.Rule // nil when the bandwidth is given
	heaps fit.Heaps

	mean, adjusted *fit.Local // at the mean's bandwidth, without and with covariates
	quantile       *fit.Local // at the quantiles' bandwidth, once needed
	steps          *fit.Steps // of a heaped outcome, once needed
	distributionH  float64    // the rule's choice before the cap, once needed
}

// New chooses the mean's bandwidth and reviews the design there.
func New(m *fit.Model) (p *Procedure, err error) {
	p = &Procedure{Model: m}
	if m.Bandwidth == 0 {
		p.rule = m.Rule()
	}
	if p.mean, err = m.At(p.Choose(bandwidth.Column(m.Groups, m.Y))); err != nil {
		return nil, err
	}
	if err := p.mean.Review(); err != nil {
		return nil, err
	}
	p.heaps = p.mean.FindHeaps()
	p.adjusted, err = p.mean.Adjusted()
	return p, err
}

// Choose returns the given bandwidth, or the one that the rule chooses for a measure.
func (p *Procedure) Choose(measure bandwidth.Measure) float64 {
	if p.rule == nil {
		return p.Bandwidth
	}
	h, err := p.rule.Choose(measure)
	switch {
	case err == nil:
		return h
	case errors.Is(err, bandwidth.ErrSparse):
		p.Warnings.Add(notice.FewObservations, "There are too few rows or distinct values of %s to choose a bandwidth, so all rows are used. "+
			"Curvature far from the kink can then bias the estimate; compare orders.", words.Quote(p.Running))
		return bandwidth.Whole(p.X)
	case p.mean != nil:
		return p.mean.H
	}
	return p.rule.Reach
}

// at returns the fits at bandwidth h, which are the mean's own if h is.
func (p *Procedure) at(h float64) (*fit.Local, error) {
	if h == p.mean.H {
		return p.mean, nil
	}
	l, err := p.At(h)
	if err == nil {
		l.WarnIfSmall()
	}
	return l, err
}

// Main returns the fits behind the mean effect.
func (p *Procedure) Main() *fit.Local { return p.adjusted }

// Mean returns the effect on the mean.
func (p *Procedure) Mean() (fit.Point, error) { return p.MeanOn(p.adjusted), nil }

// MeanOn returns the effect on the mean from any window of the sample.
func (p *Procedure) MeanOn(l *fit.Local) fit.Point {
	return p.wald(l, []float64{0}, []local.Outcome{l.Column(p.Y)}, fit.NoScatter)[0]
}

// wald returns the Type 1 effects kink(Z)/Δb, with the treatment's fitted kink
// for Δb in a fuzzy design. A Z without scatter is withheld for the given reason.
func (p *Procedure) wald(l *fit.Local, grid []float64, outcomes []local.Outcome, reason string) []fit.Point {
	divisor := influence.Known(p.SlopeChange)
	if p.Fuzzy {
		divisor = fit.Regress(l.Design, l.Column(p.B)).Value(l.Kink(1))
	}
	points := make([]fit.Point, len(grid))
	for i, z := range outcomes {
		r := fit.Regress(l.Design, z)
		points[i] = l.Point(grid[i])
		points[i].Value, points[i].Baseline = r.Value(l.Kink(1)).Over(divisor), r.Value(local.Level)
		if r.Exact() {
			points[i].Reason = reason
		}
	}
	return points
}

// waldAt is wald at bandwidth h, with covariates.
func (p *Procedure) waldAt(h float64, grid []float64, outcomes func(*local.Window) []local.Outcome, reason string) ([]fit.Point, error) {
	l := p.adjusted
	if h != l.H {
		plain, err := p.at(h)
		if err != nil {
			return nil, err
		}
		if l, err = plain.Adjusted(); err != nil {
			return nil, err
		}
	}
	if p.Fuzzy {
		first, err := l.FirstStage()
		if err != nil {
			return nil, err
		}
		if err := first.Review(); err != nil {
			return nil, err
		}
	}
	return p.wald(l, grid, outcomes(l.Window), reason), nil
}

// Transform returns the effect on the mean of φ(Y, θ), with one bandwidth for the grid.
func (p *Procedure) Transform(phi func(y, theta float64) float64, grid []float64) ([]fit.Point, error) {
	outcomes := func(w *local.Window) (zs []local.Outcome) {
		for _, theta := range grid {
			zs = append(zs, p.Transformed(w, phi, theta))
		}
		return zs
	}
	return p.waldAt(p.Choose(bandwidth.LeastSquares(p.Groups, outcomes)), grid, outcomes, fit.NotFinite)
}

// SD returns the effect on the standard deviation, from the squared residuals of the mean.
func (p *Procedure) SD() (fit.Point, error) {
	l := p.mean
	mean := l.Fit(l.Column(p.Y))
	variance := p.wald(l, []float64{0}, []local.Outcome{mean.Squared()}, fit.NoScatter)[0]
	if mean.Exact() {
		variance.Reason = fit.NoScatter
	}
	return fit.SD(variance), nil
}

// Law returns the joint distribution of the points' errors.
func (p *Procedure) Law(points []fit.Point) (infer.Law, error) {
	values := make([]influence.Value, len(points))
	for i, point := range points {
		values[i] = point.Value
	}
	sigma, err := influence.Covariance(p.Job, values, p.Groups)
	if err != nil {
		return infer.Law{}, err
	}
	return infer.Gaussian(sigma), nil
}
