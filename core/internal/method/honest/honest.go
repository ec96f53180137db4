// Package honest gives bias-aware bands, after Armstrong and Kolesár (2018, 2020).
//
// It assumes that derivative p + 1 of each fitted curve is bounded on either side.
// Estimates and standard errors are the default method's, at the bandwidth that
// makes the interval shortest once it allows for the worst bias.
package honest

import (
	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/method/robust"
)

// Method is the bias-aware one.
var Method = &method.Method{
	Name:  "honest",
	Title: "Bounded curvature",
	Help: "Assumes that the curve bends no more near the kink than it does across the data. " +
		"Its intervals allow for that bias: they are shorter on a straight curve, and can be wider on a bent one.",
	Rates:    rates,
	Defaults: map[string]string{"order": "1"},
	InPrint:  "Bounded curvature",
	Note: "Intervals allow for the largest bias when, on each side, " +
		"the curve's derivative of one order above the fit's is within the curvature bound.",
	Works: []method.Work{
		method.Framework,
		{
			Authors: armstrongKolesar, Year: 2018, Title: "Optimal Inference in a Class of Regression Models",
			Journal: "Econometrica", Volume: 86, Pages: "655–683",
		},
		{
			Authors: armstrongKolesar, Year: 2020,
			Title: "Simple and Honest Confidence Intervals in Nonparametric Regression", Journal: "Quantitative Economics",
			Volume: 11, Pages: "1–39",
		},
		{
			Authors: []string{"Noack, Claudia", "Rothe, Christoph"}, Year: 2024,
			Title: "Bias-Aware Inference in Fuzzy Regression Discontinuity Designs", Journal: "Econometrica", Volume: 92,
			Pages: "687–711",
		},
	},
	Start: func(m *fit.Model) (method.Procedure, error) { return New(m) },
}

var armstrongKolesar = []string{"Armstrong, Timothy B.", "Kolesár, Michal"}

// Procedure estimates the effects of one model.
type Procedure struct {
	model *fit.Model
	rule  *bandwidth.Rule
	gauge *gauge
	// widths are the bandwidths to choose from: one, if it is given.
	widths []width
	main   *robust.Procedure

	pilot    *robust.Procedure
	outlooks map[*effect.Effect][]prospect
}

// New chooses the mean's bandwidth and reviews the design there.
func New(m *fit.Model) (p *Procedure, err error) {
	p = &Procedure{model: m, rule: m.Rule(), outlooks: map[*effect.Effect][]prospect{}}
	p.gauge = newGauge(m, p.rule.Reach)
	if m.Spec.Bandwidth == 0 && p.rule.Floor > 0 {
		p.widths = candidates(m, p.rule)
	}
	if len(p.widths) == 0 {
		h := m.Spec.Bandwidth
		if h == 0 {
			h = m.WholeSample()
		}
		p.widths = []width{{h: h}}
	}
	h, err := p.choose(effect.Mean, p.scale())
	if err != nil {
		return nil, err
	}
	if p.main, err = robust.At(m, h); err != nil {
		return nil, err
	}
	return p, p.Main().Plain().Review()
}

func (p *Procedure) scale() float64 { return *p.model.Spec.CurvatureScale }

// Main implements method.Procedure.
func (p *Procedure) Main() *fit.Local { return p.main.Main() }

// Wald implements method.Procedure.
func (p *Procedure) Wald(l *fit.Local, z fit.Target) (fit.Point, error) { return l.Wald(z), nil }

// Law implements method.Procedure.
func (p *Procedure) Law(points []fit.Point) (infer.Law, error) { return p.model.Law(points) }

// Points implements method.Procedure.
func (p *Procedure) Points(e *effect.Effect) ([]fit.Point, error) {
	h, err := p.choose(e, p.scale())
	if err != nil {
		return nil, err
	}
	fits := p.main
	if h != p.Main().H {
		if fits, err = robust.At(p.model, h); err != nil {
			return nil, err
		}
		fits.Main().WarnIfSmall()
	}
	return p.bounded(fits, e, p.scale())
}

// MeanAt returns the mean effect as it would be at another scale.
func (p *Procedure) MeanAt(scale float64) (method.Settled, error) {
	h, err := p.choose(effect.Mean, scale)
	if err != nil {
		return method.Settled{}, err
	}
	fits, err := robust.At(p.model.Quiet(), h)
	if err != nil {
		return method.Settled{}, err
	}
	if err := fits.Main().RefuseIfWeak(); err != nil {
		return method.Settled{}, err
	}
	return p.settle(fits, effect.Mean, scale)
}

// try estimates an effect at a bandwidth that is not reported.
func (p *Procedure) try(e *effect.Effect, h, scale float64) (method.Settled, error) {
	fits, err := robust.At(p.model.Quiet(), h)
	if err != nil {
		return method.Settled{}, err
	}
	return p.settle(fits, e, scale)
}

func (p *Procedure) settle(fits *robust.Procedure, e *effect.Effect, scale float64) (method.Settled, error) {
	points, err := p.bounded(fits, e, scale)
	if err != nil {
		return method.Settled{}, err
	}
	return method.Settle(fits, points)
}

// bounded estimates an effect, and gives each point its bound.
func (p *Procedure) bounded(fits *robust.Procedure, e *effect.Effect, scale float64) ([]fit.Point, error) {
	points, err := e.Estimate(fits)
	if err != nil {
		return nil, err
	}
	return points, p.gauge.bound(e, points, scale)
}
