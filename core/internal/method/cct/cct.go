// Package cct gives the robust bias-corrected interval of Calonico, Cattaneo and
// Titiunik (2014) for the mean effect, with the defaults of rdrobust 4.0.0 at deriv = 1.
//
// Each side has its own fit of order p at bandwidth h. One of order p + 1 at
// bandwidth b estimates its bias, and the interval allows for the noise in both.
package cct

import (
	"fmt"
	"strings"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
)

// Method is the bias-corrected one.
var Method = &method.Method{
	Name:  "cct",
	Title: "Bias-corrected",
	Help: "Assumes that a polynomial one order higher captures the bias, and subtracts it. It gives rdrobust's numbers, " +
		"for the mean effect only.",
	Assumption: "A more flexible fit captures the bias",
	Rates:      method.OptimalRates,
	OwnErrors:  true,
	Defaults:   map[string]string{"kernel": local.KernelNames[local.Triangular], "effects": effect.Mean.Name},
	Reusable:   true,
	Refuse:     refuse,
	InPrint:    "Bias-corrected",
	Note:       "Estimates are corrected for bias, with robust standard errors, as in Calonico, Cattaneo and Titiunik (2014).",
	Works: []method.Work{{
		Authors: []string{"Calonico, Sebastian", "Cattaneo, Matias D.", "Titiunik, Rocío"}, Year: 2014,
		Title: "Robust Nonparametric Confidence Intervals for Regression-Discontinuity Designs", Journal: "Econometrica",
		Volume: 82, Pages: "2295–2326",
	}},
	Start: func(m *fit.Model) (method.Procedure, error) { return New(m) },
}

func refuse(s spec.Spec, effects []*effect.Effect) error {
	var others []string
	for _, e := range effects {
		if e != effect.Mean {
			others = append(others, e.Name)
		}
	}
	if len(others) > 0 {
		cause := fmt.Sprintf("The cct method gives only the mean effect, not %s.", words.List(others, "or"))
		return notice.Refuse(notice.NotForMethod, cause, "Ask for the mean alone, or use the robust or honest method.", "effects")
	}
	if s.Kernel == local.KernelNames[local.Tricube] {
		cause := "The cct method has no tricube kernel."
		return notice.Refuse(notice.NotForMethod, cause, "Choose triangular, epanechnikov or uniform, or leave it out.", "kernel")
	}
	return nil
}

// Procedure estimates the mean effect of one model.
type Procedure struct {
	model *fit.Model
	main  *fit.Local
	// b is the bandwidth at which the bias is estimated, and span holds the rows with weight there or at h.
	b    float64
	span local.Span
}

// New chooses both bandwidths, and reviews the design at h.
func New(m *fit.Model) (_ *Procedure, err error) {
	m.Separate = true
	m.Subtracts = true
	h, b := m.Spec.Bandwidth, m.Spec.Bandwidth
	if h == 0 {
		if h, b, err = chooseBandwidths(m); err != nil {
			return nil, err
		}
	}
	l, err := m.At(h)
	if err != nil {
		return nil, err
	}
	if err := l.Review(); err != nil {
		return nil, err
	}
	p := &Procedure{model: m, b: b, span: m.Sample.Span(m.Kernel, max(h, b))}
	warnOfSplitClusters(m, p.span)
	p.main, err = l.Adjusted()
	return p, err
}

// Main implements method.Procedure. Its kink is the conventional estimate.
func (p *Procedure) Main() *fit.Local { return p.main }

// Wald implements method.Procedure. It serves for levels at the kink, which are not corrected.
func (p *Procedure) Wald(l *fit.Local, z fit.Target) (fit.Point, error) { return l.Wald(z), nil }

// Points implements method.Procedure, for the one effect that is not refused.
func (p *Procedure) Points(*effect.Effect) ([]fit.Point, error) {
	point := p.main.Wald(fit.Column(p.model.Sample.Y))
	if err := p.correct(&point); err != nil {
		return nil, cannot("estimate the bias", err, "Give a wider bandwidth or a lower order, or use the robust method.")
	}
	return []fit.Point{point}, nil
}

// Law implements method.Procedure.
func (p *Procedure) Law(points []fit.Point) (infer.Law, error) {
	if p.model.Sample.Groups == nil {
		return p.model.Law(points)
	}
	return p.clusteredLaw(points)
}

// cannot puts a refusal in the context of the step that met it, and adds that step's remedy.
func cannot(step string, err error, remedy string) error {
	inner := notice.AsRefusal(err)
	cause := "The bias-corrected method cannot " + step + ". " + inner.Cause
	return notice.Refuse(inner.Code, cause, strings.TrimSpace(inner.Remedy+" "+remedy), "method")
}
