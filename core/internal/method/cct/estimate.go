package cct

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
)

// A slope is one side's part of the kink, which is negative on the left.
type slope struct {
	// rows have weight in either fit.
	rows       stretch
	main, bias *sideFit
	// u gives the slope in the main fit, and correction takes its bias away in the other.
	u, correction []float64
}

// newSlope sets u = A(p, 1, h) and correction = −(Σ u·x^(p+1))·A(p+1, p+1, b),
// where A(o, ν, g) gives the coefficient on x^ν in a fit of order o at bandwidth g.
func (p *Procedure) newSlope(side int) (s slope, err error) {
	m, h, order := p.model, p.main.H, p.model.Spec.Order
	s.rows = sideOf(p.span, side)
	if s.main, err = newSideFit(m, sideOf(p.main.Span, side), order, h); err != nil {
		return s, err
	}
	if s.bias, err = newSideFit(m, sideOf(m.Sample.Span(m.Kernel, p.b), side), order+1, p.b); err != nil {
		return s, err
	}
	s.u = s.main.weights(1, h)
	s.correction = s.bias.weights(order+1, h)
	floats.Scale([2]float64{-1, 1}[side]/h, s.u)
	floats.Scale(-s.main.leak(s.u, h), s.correction)
	return s, nil
}

// influence adds the corrected slope's ψ = (u + correction)·e to psi, and returns the variance of the uncorrected one.
func (s slope) influence(psi, z column) (float64, error) {
	m := s.main.model
	e := column{s.rows.lo, s.bias.errors(z, s.rows)}
	copy(psi.on(s.main.stretch), s.u)
	floats.Add(psi.on(s.bias.stretch), s.correction)
	local.Multiply(psi.on(s.rows), e.values)

	if m.Sample.Groups != nil { // nearest neighbours are the same for both fits
		e.values = s.main.errors(z, s.rows)
	}
	plain := column{s.rows.lo, m.Job.Floats(s.rows.len())}
	floats.MulTo(plain.on(s.main.stretch), s.u, e.on(s.main.stretch))
	return sumOfSquares(m, s.rows, s.main.order, plain.values)
}

// correct gives the point its corrected value, and the conventional one beside it.
func (p *Procedure) correct(point *fit.Point) (err error) {
	m := p.model
	var slopes [2]slope
	for side := range slopes {
		if slopes[side], err = p.newSlope(side); err != nil {
			return err
		}
	}
	left, right := slopes[local.Left], slopes[local.Right]
	kink := func(z column) float64 { return left.main.coefficient(left.u, z) + right.main.coefficient(right.u, z) }
	columns, err := adjust(m, []*sideFit{left.main, right.main}, p.span.Lo, p.span.Hi, m.Spec.Fuzzy(), p.keeps)
	if err != nil {
		return err
	}

	// The estimate's error is, to first order, the kink in z over the divisor.
	z, divisor := columns[0], m.SlopeChange
	if m.Spec.Fuzzy() {
		divisor = kink(columns[1])
	}
	estimate := kink(z) / divisor
	if m.Spec.Fuzzy() {
		z = combine(z, -estimate, columns[1])
	}

	psi := column{p.span.Lo, m.Job.Floats(p.span.Len())}
	corrected, variance := estimate, 0.0
	for _, s := range slopes {
		part, err := s.influence(psi, z)
		if err != nil {
			return err
		}
		variance += part
		corrected += s.bias.coefficient(s.correction, z) / divisor
	}
	floats.Scale(1/divisor, psi.values)
	point.Value = (&byRow{p.span, psi.values}).value(corrected)
	point.Uncorrected = &fit.Uncorrected{Estimate: estimate, SE: math.Sqrt(variance) / math.Abs(divisor), BiasBandwidth: p.b}
	// ψ can cancel within every cluster, as when each is one of a few values of x.
	point.Noise = fit.Rounding * math.Sqrt(floats.Dot(psi.values, psi.values))
	if math.IsInf(variance, 0) {
		point.Reason = fit.Overflow
	}
	return nil
}

// keeps keeps the numeric covariates of the main fit, whose coefficients are reported and whose losses are named.
func (p *Procedure) keeps(position int, _ float64) bool {
	return !slices.Contains(p.main.Collinear, position)
}

// combine returns y + scale·b.
func combine(y column, scale float64, b column) column {
	return column{y.first, floats.AddScaledTo(make([]float64, len(y.values)), y.values, scale, b.values)}
}
