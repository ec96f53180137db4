package paper

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/quantreg"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// varianceFloor is the share of the mean squared residual that replaces a fitted variance that is not positive.
const varianceFloor = 0.01

// A selector runs Algorithms 1 and 2, with q = p + 1.
type selector struct {
	model     *fit.Model
	densities *densities

	global    *local.Design // of order q + 1, on all rows with equal weights
	solver    *quantreg.Solver
	quantiles map[float64]parts
	mean      *parts
}

// parts are the leading bias and variance of a contrast, and the fit's level at
// the kink. Lengths are in units of the data's extent, so that no power overflows.
type parts struct{ bias, variance, level float64 }

// A measure returns the parts for the ν-th derivatives of a fit one order below the design's.
type measure func(d *local.Design, nu int) (parts, error)

func (s *selector) extent() float64 {
	return max(-s.model.Sample.X[0], s.model.Sample.X[len(s.model.Sample.X)-1])
}

// optimal returns the MSE-optimal bandwidth, or one that holds all rows where the parts give none.
func (s *selector) optimal(o, nu int, p parts) float64 {
	h := s.extent() * bandwidth.Optimal(o, nu, float64(len(s.model.Sample.X))*p.bias*p.bias/p.variance)
	if !(h > 0) || math.IsInf(h, 0) {
		return bandwidth.Whole(s.model.Sample.X)
	}
	return h
}

// widen returns h, or the floor if h is too small for a fit of order o.
func (s *selector) widen(h float64, o int) float64 {
	if s.model.Lack(s.model.Sample.Span(s.model.Kernel, h), o) == "" {
		return h
	}
	s.model.Warnings.Warn(message.Message{
		Code:     notice.FewObservations,
		Settings: []string{"bandwidth"},
		Cause: fmt.Sprintf("The paper's rule chose a window too small to fit, which was widened to hold %d rows on each side, "+
			"or all there are.", bandwidth.FloorRows),
	})
	if floor, ok := bandwidth.Floor(s.model.Sample.X, s.model.Spec.Order); ok {
		return max(h, floor)
	}
	return max(h, bandwidth.Whole(s.model.Sample.X))
}

// twoSteps takes a pilot bandwidth from the global fit, and returns the slope difference's parts there.
func (s *selector) twoSteps(m measure) (p parts, err error) {
	q := s.model.Spec.Order + 1
	if s.global == nil {
		if s.global, err = s.model.Sample.Window(s.model.Job, local.Uniform, s.extent()).Design(local.Basis{Order: q + 1}); err != nil {
			return p, s.unchosen()
		}
	}
	if p, err = m(s.global, q); err != nil {
		return p, s.unchosen()
	}
	pilot, err := s.model.Sample.Window(s.model.Job, s.model.Kernel, s.widen(s.optimal(q, q, p), q)).Design(local.Basis{Order: q})
	if err == nil {
		p, err = m(pilot, 1)
	}
	if err != nil {
		return p, s.unchosen()
	}
	return p, nil
}

func (s *selector) unchosen() error {
	cause := fmt.Sprintf("The paper's rule cannot choose a bandwidth from so few distinct values of %s.",
		words.Quote(s.model.Spec.Running))
	return notice.Refuse(notice.NoBandwidth, cause, "Give a bandwidth, or lower the order.", "bandwidth")
}

// combine gives the parts of a fitted curve, given the error's variance on each side.
func (s *selector) combine(d *local.Design, nu int, curve local.Curve, variances [2]float64) parts {
	limit := s.model.Kernel.Limit(d.Gram.Order - 1)
	g := local.Difference(nu)
	weights := limit.Variance(g)
	return parts{
		bias:     curve.Dot(d.Contrast(limit.Bias(g))) * math.Pow(s.extent()/d.H, float64(d.Gram.Order)),
		variance: floats.Dot(weights[:], variances[:]) / (s.densities.atKink * s.extent()),
		level:    curve.Dot(local.Level),
	}
}

func (s *selector) leastSquares(outcome func(*local.Window) local.Outcome) measure {
	return func(d *local.Design, nu int) (parts, error) {
		f := d.Fit(outcome(d.Window))
		lines, err := d.Design(local.Basis{Order: 1, Broken: true})
		if err != nil {
			return parts{}, err
		}
		var variances [2]float64
		for side, line := range lines.Fit(f.Squared()).Curve {
			variances[side] = line[0]
			if !(line[0] > 0) {
				variances[side] = varianceFloor * f.MeanSquare()
			}
		}
		return s.combine(d, nu, f.Curve, variances), nil
	}
}

// forOutcome is Algorithm 1.
func (s *selector) forOutcome(outcome func(*local.Window) local.Outcome) (float64, error) {
	p, err := s.twoSteps(s.leastSquares(outcome))
	return s.optimal(s.model.Spec.Order, 1, p), err
}

func (s *selector) quantileParts(tau float64) (parts, error) {
	if known, ok := s.quantiles[tau]; ok {
		return known, nil
	}
	p, err := s.twoSteps(func(d *local.Design, nu int) (parts, error) {
		solver := s.solver
		if solver == nil || d != s.global {
			solver = quantreg.New(d.Window, d.Gram, d.Cut(s.model.Sample.Y))
		}
		if s.solver == nil {
			s.solver = solver
			s.quantiles = map[float64]parts{}
		}
		q, err := solver.Fit(tau)
		if err != nil {
			return parts{}, err
		}
		f := s.densities.conditional(q.Curve.Dot(local.Level))
		v := tau * (1 - tau) / (f * f)
		return s.combine(d, nu, q.Curve, [2]float64{v, v}), nil
	})
	if err == nil {
		s.quantiles[tau] = p
	}
	return p, err
}

// forQuantile is the selector of the appendix's closing remark.
func (s *selector) forQuantile(tau float64) (float64, error) {
	p, err := s.quantileParts(tau)
	return s.optimal(s.model.Spec.Order, 1, p), err
}

// forLorenz is Algorithm 2. The factor 1/μ of the bias, squared in the variance, cancels.
func (s *selector) forLorenz(tau float64) (float64, error) {
	if s.mean == nil {
		mean, err := s.twoSteps(s.leastSquares(func(w *local.Window) local.Outcome { return w.Column(s.model.Sample.Y) }))
		if err != nil {
			return 0, err
		}
		s.mean = &mean
	}
	var biases, variances, levels []float64
	for _, u := range fit.Percentiles {
		p, err := s.quantileParts(u)
		if err != nil {
			return 0, err
		}
		biases = append(biases, p.bias)
		variances = append(variances, p.variance)
		levels = append(levels, p.level)
	}
	slices.Sort(levels)
	weights := integralWeights(tau)
	integral := func(g []float64) float64 { return floats.Dot(weights, g[:len(weights)]) }
	share := integral(levels) / s.mean.level
	return s.optimal(s.model.Spec.Order, 1, parts{
		bias:     integral(biases) - share*s.mean.bias,
		variance: integral(variances) + share*share*s.mean.variance,
	}), nil
}
