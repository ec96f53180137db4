// Package robust is the default method. It undersmooths, with one window for the
// mean, one for the quantiles and one for thresholds, and takes its bands from influence values.
package robust

import (
	"errors"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/method"
)

// Method is the default.
var Method = &method.Method{
	Name:       "robust",
	Title:      "Cautious",
	Help:       "Assumes only a smooth curve, and keeps to a narrow window. Its intervals are safe and often wide.",
	Assumption: "The curve is smooth within a narrow window",
	Rates:      rates,
	Reusable:   true,
	InPrint:    "Conventional",
	Note:       "Inference takes the bias within the bandwidth to be negligible.",
	Works:      []method.Work{method.Framework},
	Start:      func(m *fit.Model) (method.Procedure, error) { return New(m) },
}

// rates are the optimal ones, less 3/2 of the power of n by which the rule undersmooths.
func rates(order int) (straight, bent float64) {
	straight, bent = method.OptimalRates(order)
	loss := 1.5 * bandwidth.Undersmoothing(order)
	return straight - loss, bent - loss
}

// Procedure estimates the effects of one model.
type Procedure struct {
	model *fit.Model
	rule  *bandwidth.Rule // nil when the bandwidth is given
	given float64

	main *fit.Local
	// Each of these is made once it is needed.
	quantile, threshold *fit.Local
	steep               float64 // the bandwidth that thresholds need, if it holds too few rows
}

// New chooses the mean's bandwidth and reviews the design there.
func New(m *fit.Model) (*Procedure, error) {
	p := &Procedure{model: m, given: m.Spec.Bandwidth}
	if m.Spec.Bandwidth == 0 {
		p.rule = m.Rule()
	}
	l, err := m.At(p.Choose(bandwidth.Column(m.Sample.Groups, m.Sample.Y)))
	if err != nil {
		return nil, err
	}
	if err := l.Review(); err != nil {
		return nil, err
	}
	p.main, err = l.Adjusted()
	return p, err
}

// At returns the procedure with one bandwidth for everything, and reviews nothing.
func At(m *fit.Model, h float64) (*Procedure, error) {
	l, err := m.At(h)
	if err != nil {
		return nil, err
	}
	main, err := l.Adjusted()
	return &Procedure{model: m, given: h, main: main}, err
}

// Choose returns the given bandwidth, or the one that the rule chooses for a measure.
func (p *Procedure) Choose(measure bandwidth.Measure) float64 {
	if p.rule == nil {
		return p.given
	}
	h, err := p.rule.Choose(measure)
	switch {
	case err == nil:
		return h
	case errors.Is(err, bandwidth.ErrSparse):
		return p.model.WholeSample()
	case p.main != nil:
		return p.main.H
	}
	return p.rule.Reach
}

// at returns the fits at bandwidth h, which are the mean's own if h is.
func (p *Procedure) at(h float64) (*fit.Local, error) {
	if h == p.main.H {
		return p.main.Plain(), nil
	}
	l, err := p.model.At(h)
	if err == nil {
		l.WarnIfSmall()
	}
	return l, err
}

// Model implements effect.Fits.
func (p *Procedure) Model() *fit.Model { return p.model }

// Main implements effect.Fits.
func (p *Procedure) Main() *fit.Local { return p.main }

// Wald implements effect.Fits.
func (p *Procedure) Wald(l *fit.Local, z fit.Target) (fit.Point, error) { return l.Wald(z), nil }

// Means implements effect.Fits, with one bandwidth for the grid.
func (p *Procedure) Means(l *fit.Local, z fit.Family, grid []float64) (points []fit.Point, err error) {
	if l == nil {
		if l, err = p.at(p.Choose(bandwidth.LeastSquares(p.model.Sample.Groups, z.Over(grid)))); err != nil {
			return nil, err
		}
	}
	if l, err = l.Adjusted(); err != nil {
		return nil, err
	}
	if p.model.Spec.Fuzzy() {
		if _, err := l.ReviewedFirstStage(); err != nil {
			return nil, err
		}
	}
	for _, at := range grid {
		point := l.Wald(z.At(at))
		point.At = at
		points = append(points, point)
	}
	return points, nil
}

// Points implements method.Procedure.
func (p *Procedure) Points(e *effect.Effect) ([]fit.Point, error) { return e.Estimate(p) }

// Law implements method.Procedure.
func (p *Procedure) Law(points []fit.Point) (infer.Law, error) { return p.model.Law(points) }
