// Package paper is the procedure that Wang and Zhang publish, in their section 5
// and appendix B, with the misprints mended as docs/method.md lists them.
package paper

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// Method is the published procedure.
var Method = &method.Method{
	Name:       "paper",
	Title:      "As published",
	Help:       "Wang and Zhang's own bandwidths and bands, for replication. They ignore bias, and cover far less often than they claim.",
	Refuse:     refuse,
	InPrint:    "Wang and Zhang",
	Note:       "Inference follows Wang and Zhang's published procedure, whose bands cover less often than they claim in simulation.",
	Works:      []method.Work{method.Framework},
	Start:      func(m *fit.Model) (method.Procedure, error) { return New(m) },
	DrawsRows:  true,
	OwnErrors:  true,
	Replicates: true,
	OnHeaps:    "But the outcome is heaped, and there the published procedure finds effects that do not exist.",
}

func refuse(s spec.Spec, _ []*effect.Effect) error {
	var extras []string
	for _, extra := range []struct {
		name string
		used bool
	}{
		{"covariates", len(s.Covariates) > 0},
		{"cluster", s.Cluster != ""},
		{"weights", s.Weights != ""},
		{"fuzzy design", s.Fuzzy()},
		{"jump", s.Jump},
	} {
		if extra.used {
			extras = append(extras, extra.name)
		}
	}
	if len(extras) > 0 {
		cause := fmt.Sprintf("The paper method takes no %s.", words.List(extras, "or"))
		return notice.Refuse(notice.NotForMethod, cause, "Use the robust method.", "method")
	}
	return nil
}

// maxRows bounds the memory of a window for every grid point.
const maxRows = 2_000_000

// Procedure estimates the effects of one model.
type Procedure struct {
	model     *fit.Model
	densities *densities
	selector  *selector
	mean      *fit.Local
	last      *fit.Local // kept so that a given bandwidth shares its fits
	exact     bool       // the outcome has no scatter, and so no density
}

// New chooses the mean's bandwidth and reviews the design there.
func New(m *fit.Model) (p *Procedure, err error) {
	if len(m.Sample.X) > maxRows {
		cause := fmt.Sprintf("The paper method draws for every row, and takes at most %s.", words.Int(maxRows))
		return nil, notice.Refuse(notice.TooLarge, cause, "Use the robust method, or filter to rows near the kink.", "method")
	}
	p = &Procedure{model: m, densities: newDensities(m)}
	if !(p.densities.atKink > 0) {
		cause := fmt.Sprintf("The paper method finds no density of %s at the kink, since no rows are near it.",
			words.Quote(m.Spec.Running))
		return nil, notice.Refuse(notice.TooFewRows, cause, "Use the robust method, or a smaller donut.", "method")
	}
	p.selector = &selector{model: m, densities: p.densities}
	if p.mean, err = p.at(func() (float64, error) { return p.selector.forOutcome(p.outcome) }); err != nil {
		return nil, err
	}
	if err := p.mean.Review(); err != nil {
		return nil, err
	}
	m.Warnings.Warn(message.Message{
		Code:     notice.PublishedBands,
		Settings: []string{"method"},
		Cause: "The published procedure's bands cover far less often than they claim in simulation, " +
			"above all the distribution effect's.",
		Remedy: "Use it to replicate the paper, and the robust method for inference.",
	})
	p.exact = p.mean.Fit(p.outcome(p.mean.Window)).Exact()
	return p, nil
}

func (p *Procedure) outcome(w *local.Window) local.Outcome { return w.Column(p.model.Sample.Y) }

// at returns the fits at the given bandwidth, or else at the chosen one.
func (p *Procedure) at(choose func() (float64, error)) (l *fit.Local, err error) {
	h := p.model.Spec.Bandwidth
	if h == 0 {
		if h, err = choose(); err != nil {
			return nil, err
		}
		h = p.selector.widen(h, p.model.Spec.Order)
	}
	if p.last == nil || p.last.H != h {
		p.last, err = p.model.At(h)
	}
	return p.last, err
}

// Model implements effect.Fits.
func (p *Procedure) Model() *fit.Model { return p.model }

// Main implements effect.Fits.
func (p *Procedure) Main() *fit.Local { return p.mean }

// QuantileWindow implements effect.Fits. Each quantile has its own.
func (p *Procedure) QuantileWindow() (*fit.Local, error) { return nil, nil }

// ThresholdWindow implements effect.Fits. Each threshold has its own, and no trend is removed.
func (p *Procedure) ThresholdWindow() (*fit.Local, float64, error) { return nil, 0, nil }

// Points implements method.Procedure.
func (p *Procedure) Points(e *effect.Effect) ([]fit.Point, error) { return e.Estimate(p) }

// Wald implements effect.Fits. Its baseline counts as known, as it does in the paper's limit.
func (p *Procedure) Wald(l *fit.Local, z fit.Target) (fit.Point, error) {
	loading, err := p.loading(l.Window)
	if err != nil {
		return fit.Point{}, err
	}
	point := l.Point(0)
	f := l.Fit(z(l))
	point.Value = influence.Of(&multiplier{loading, f}, f.Curve, l.Kink(p.model.SlopeChange))
	point.Baseline = influence.Known(f.Curve.Dot(local.Level))
	if f.Exact() {
		point.Reason = fit.NoScatter
	}
	return point, nil
}

// Means implements effect.Fits, with a bandwidth from Algorithm 1 at each point.
func (p *Procedure) Means(_ *fit.Local, family fit.Family, grid []float64) ([]fit.Point, error) {
	points := make([]fit.Point, len(grid))
	for i, at := range grid {
		z := func(w *local.Window) local.Outcome { return family(w, at) }
		l, err := p.at(func() (float64, error) { return p.selector.forOutcome(z) })
		if err != nil {
			return nil, err
		}
		if points[i], err = p.Wald(l, family.At(at)); err != nil {
			return nil, err
		}
		points[i].At = at
	}
	return points, nil
}

// Intercepts implements effect.Fits.
func (p *Procedure) Intercepts(taus []float64) (values []float64, _ error) {
	quantiles, err := p.quantiles(taus)
	for _, q := range quantiles {
		values = append(values, q.Baseline.Estimate)
	}
	return values, err
}

// Quantiles returns the effect on each quantile, each at its own bandwidth.
func (p *Procedure) Quantiles(taus []float64) ([]fit.Point, error) {
	warnOfHeaps(p.model)
	return p.quantiles(taus)
}

func (p *Procedure) quantiles(taus []float64) ([]fit.Point, error) {
	return p.quantilesOn(taus, func(tau float64) (*fit.Local, error) {
		return p.at(func() (float64, error) { return p.selector.forQuantile(tau) })
	}, p.model.Heaps)
}

// quantilesOn fits each quantile on its window. The intercepts are rearranged, and the slopes are not.
func (p *Procedure) quantilesOn(taus []float64, window func(tau float64) (*fit.Local, error), heaps fit.Heaps) ([]fit.Point, error) {
	points := make([]fit.Point, len(taus))
	sources := make([]*pivotal, len(taus))
	intercepts := make([]float64, len(taus))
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
		points[i] = l.Point(tau)
		sources[i] = &pivotal{loading: shared, tau: tau}
		intercepts[i] = q.Curve.Dot(local.Level)
		points[i].Value = influence.Of(sources[i], q.Curve, l.Kink(p.model.SlopeChange))
		points[i].Reason = hold(heaps, l, tau, intercepts[i])
		if p.exact {
			points[i].Reason = fit.NoScatter
		}
	}
	slices.Sort(intercepts)
	for i, y := range intercepts {
		points[i].Baseline = influence.Known(y)
		sources[i].density = p.densities.conditional(y)
	}
	return points, nil
}
