package fit

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/quantreg"
)

// Local is the fits at one bandwidth.
type Local struct {
	*local.Design
	Model    *Model
	Outcomes []float64 // on the window

	// Each of these is made once it is needed.
	plain, adjusted *Local
	solver          *quantreg.Solver
	quantiles       map[float64]*quantreg.Fit
	steps           *Steps
	treatment       *Regression
}

// Plain returns the same window without covariates.
func (l *Local) Plain() *Local { return cmp.Or(l.plain, l) }

// Quantile returns the exact quantile regression at tau. Calls are quickest in order of tau.
func (l *Local) Quantile(tau float64) (*quantreg.Fit, error) {
	if known := l.quantiles[tau]; known != nil {
		return known, nil
	}
	if l.solver == nil {
		l.solver, l.quantiles = quantreg.New(l.Window, l.Gram, l.Outcomes), map[float64]*quantreg.Fit{}
	}
	fit, err := l.solver.Fit(tau)
	if err != nil {
		return nil, l.Model.unfit(l.H, err)
	}
	l.quantiles[tau] = fit
	return fit, nil
}

// HallSheather returns the half-width in τ of a difference quotient for the density.
func HallSheather(tau, rows float64) float64 {
	z, critical := distuv.UnitNormal.Quantile(tau), infer.Z(0.95)
	density := distuv.UnitNormal.Prob(z)
	delta := math.Cbrt(critical * critical * 1.5 * density * density / (2*z*z + 1) / rows)
	return min(delta, 0.9*min(tau, 1-tau))
}

// QuantileCurve fits the τ-quantile.
func QuantileCurve(tau float64) Fitter {
	return func(l *Local) (local.Curve, error) {
		q, err := l.Quantile(tau)
		if err != nil {
			return local.Curve{}, err
		}
		return q.Curve, nil
	}
}
