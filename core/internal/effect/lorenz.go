package effect

import (
	"cmp"
	"fmt"
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

var lorenz = &Effect{
	Name: "lorenz", Shares: true, Usual: true,
	Words: Words{
		Title: "Lorenz curve", Feature: "the Lorenz curve of {y}", YLabel: "Change in their share of all {y}",
		Point: "Lowest share", Row: "Lowest", XLabel: "Share of rows with the lowest {y}", Percent: true,
		At: "the share of all {y} held by the lowest {at} by {size}", Share: true,
		About: "The Lorenz curve gives the share of the outcome's total that is held by the lowest 10% of rows, " +
			"the lowest 20%, and so on. " +
			"A positive effect means that they hold more of it, so outcomes are more equal.",
		Note: "Lorenz effects are on the share of the outcome's total that the lowest rows hold.",
		Rise: "That means less inequality.", Fall: "That means more inequality.",
	},
	Grid:    quantiles,
	Formula: lorenzFormula,
}

// OwnLorenz is a method with a Lorenz formula of its own.
type OwnLorenz interface {
	Lorenz(taus []float64) ([]fit.Point, error)
	// WholeLorenz returns the effect at every percentile, on one window.
	WholeLorenz() ([]fit.Point, error)
}

const (
	// shareNoise is the rounding error of a Lorenz share.
	shareNoise = 1e-11
	// looseMean is the mean's standard error, as a share of the mean, from which 1/μ is too curved for the delta method alone.
	looseMean = 0.1
)

// lorenzFormula returns (kink(Z) − L·kink(Y))/μ.
//
// Z = τ·q + min(Y − q, 0) has mean ∫₀^τ Q(u | x) du, and is insensitive to error
// in the fitted quantile q. So no density and no tail quantile is needed. With
// heaps, q is the one value at which the distribution at the kink reaches τ.
func lorenzFormula(f Fits, taus []float64) ([]fit.Point, error) {
	if own, ok := f.(OwnLorenz); ok {
		return own.Lorenz(taus)
	}
	curve, err := newLorenzCurve(f)
	if err != nil {
		return nil, err
	}
	points, err := curve.points(taus)
	if err != nil || curve.steps == nil || curve.reason != nil {
		return points, err
	}
	for i := range points {
		if err := curve.allowForSteps(&points[i]); err != nil {
			return nil, err
		}
	}
	return points, nil
}

func wholeLorenz(f Fits) ([]fit.Point, error) {
	if own, ok := f.(OwnLorenz); ok {
		return own.WholeLorenz()
	}
	curve, err := newLorenzCurve(f)
	if err != nil {
		return nil, err
	}
	return curve.points(fit.Percentiles)
}

// A lorenzKey names the fit of the mean, or of Z at τ with its quantile fitted or fixed.
type lorenzKey struct {
	tau, value float64
	fixed      bool
}

// A lorenzCurve holds what the points of a Lorenz effect share.
type lorenzCurve struct {
	local  *fit.Local
	steps  *fit.Steps // nil without heaps
	kink   local.Curve
	mean   *fit.Regression
	loose  bool // the mean at the kink is poorly known
	noise  float64
	reason *message.Message
}

func newLorenzCurve(f Fits) (*lorenzCurve, error) {
	m := f.Model()
	c := &lorenzCurve{}
	l, err := heapedWindow(f)
	if l != nil {
		c.steps = l.Steps()
		c.reason = m.WarnOfThresholds("The Lorenz curve is cut at fixed values. " +
			"A point near a step has two possible effects, and its interval holds both.")
	} else if err == nil {
		l, err = f.QuantileWindow()
	}
	if err != nil {
		return nil, err
	}
	c.local = l
	c.kink = l.Kink(m.SlopeChange)
	c.mean = l.Regress(fit.Column(m.Sample.Y))
	c.mean.Key = lorenzKey{}
	if c.steps != nil {
		c.mean.Shape.Kind = fit.Average
		mu := c.mean.Value(local.Level)
		se, err := m.SE(mu)
		if err != nil {
			return nil, err
		}
		c.loose = se > looseMean*mu.Estimate
	}
	c.noise = shareNoise / math.Abs(l.H*m.SlopeChange)
	c.reason = cmp.Or(c.reason, RefuseLorenz(m, l.Least(), c.mean.Curve.Dot(local.Level)))
	return c, nil
}

// RefuseLorenz says why the Lorenz curve is not defined, if so, given the
// outcome's least value and its mean at the kink.
func RefuseLorenz(m *fit.Model, least, mu float64) *message.Message {
	var cause string
	switch {
	case least < 0:
		cause = fmt.Sprintf("A Lorenz curve needs outcomes of zero or more, and %s has negative values near the kink.", naming.Outcome)
	case !(mu > 0):
		cause = fmt.Sprintf("A Lorenz curve needs a positive mean, and the fitted mean of %s at the kink is not.", naming.Outcome)
	default:
		return nil
	}
	m.Warnings.Warn(m.Named(message.Message{
		Code:     notice.NegativeOutcome,
		Settings: []string{"outcome"},
		Cause:    cause + " This effect is withheld.",
		Remedy:   "The quantile, sd and iqr effects describe the spread without that need.",
	}))
	return new(m.Named(*notice.Reason(notice.NegativeOutcome, cause, "", "outcome")))
}

func (k lorenzKey) quantile(l *fit.Local) (local.Curve, error) {
	if k.fixed {
		return local.Curve{{k.value}, {k.value}}, nil
	}
	return fit.QuantileCurve(k.tau)(l)
}

func (c *lorenzCurve) points(taus []float64) (_ []fit.Point, err error) {
	if c.reason == nil && c.steps == nil {
		if err := c.local.Prepare(taus); err != nil {
			return nil, err
		}
	}
	points := make([]fit.Point, len(taus))
	for i, tau := range taus {
		switch {
		case c.reason != nil:
			points[i] = c.local.Point(tau)
			points[i].Reason = c.reason
		case c.steps != nil:
			points[i], err = c.point(lorenzKey{tau, c.steps.Values[c.steps.Reaching(tau)], true})
		default:
			points[i], err = c.point(lorenzKey{tau: tau})
		}
		if err != nil {
			return nil, err
		}
	}
	return points, nil
}

// regressPartial fits Z.
func regressPartial(l *fit.Local, at lorenzKey) (*fit.Regression, error) {
	q, err := at.quantile(l)
	if err != nil {
		return nil, err
	}
	r := fit.Regress(l.Design, func(z []float64, b local.Block) []float64 {
		q[b.Side].Eval(z, b.Of(l.U))
		partialMean(z, b.Of(l.Outcomes), at.tau)
		return z
	})
	r.Recipe = fit.Recipe{Window: l, Key: at, Refit: func(other *fit.Local) (local.Curve, error) {
		again, err := regressPartial(other, at)
		if err != nil {
			return local.Curve{}, err
		}
		return again.Curve, nil
	}}
	if at.fixed {
		r.Shape = fit.Shape{Kind: fit.Fixed, Of: func(y float64) float64 { return min(y, at.value) }}
	}
	return r, nil
}

func (c *lorenzCurve) point(at lorenzKey) (fit.Point, error) {
	l := c.local
	partial, err := regressPartial(l, at)
	if err != nil {
		return fit.Point{}, err
	}
	mu := c.mean.Value(local.Level)
	share := partial.Value(local.Level).Over(mu)
	point := l.Point(at.tau)
	effect := func(share, mu influence.Value) influence.Value {
		return partial.Value(c.kink).Plus(-1, share.Times(c.mean.Value(c.kink))).Over(mu)
	}
	point.Value = effect(share, mu)
	if c.loose {
		// The levels' errors enter times the kinks' estimates, which are noise when there is no effect.
		// That skews the t statistic, so the interval also holds the one with the levels taken as known.
		point.Rivals = []influence.Value{effect(influence.Known(share.Estimate), influence.Known(mu.Estimate))}
	}
	point.Baseline, point.Noise = share, c.noise
	return point, nil
}

// partialMean turns each fitted quantile q into τ·q + min(y − q, 0).
//
//go:noinline
func partialMean(q, y []float64, tau float64) {
	y = y[:len(q)]
	for i, fitted := range q {
		gap := y[i] - fitted
		q[i] = tau*fitted + 0.5*(gap-math.Abs(gap))
	}
}
