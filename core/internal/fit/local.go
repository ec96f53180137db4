package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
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
	ends            *Heaps
	drift           map[driftKey][2]drift
	nodeWeights     *[2][driftNodes]float64
}

// Plain returns the same window without covariates.
func (l *Local) Plain() *Local { return cmp.Or(l.plain, l) }

// Quantile returns the exact quantile regression at tau. Calls are quickest in order of tau.
func (l *Local) Quantile(tau float64) (*quantreg.Fit, error) {
	if known := l.quantiles[tau]; known != nil {
		return known, nil
	}
	fit, err := l.quantileSolver().Fit(tau)
	if err != nil {
		return nil, l.Model.unfit(l.H, err)
	}
	l.quantiles[tau] = fit
	return fit, nil
}

// Gap returns the distance between the τ ± δ quantiles of the residuals of the window's fit at τ.
func (l *Local) Gap(q *quantreg.Fit, tau, delta float64) float64 {
	return l.quantileSolver().Gap(q, tau, delta)
}

func (l *Local) quantileSolver() *quantreg.Solver {
	if l.solver == nil {
		l.solver = quantreg.New(l.Window, l.Gram, l.Outcomes)
	}
	if l.quantiles == nil {
		l.quantiles = map[float64]*quantreg.Fit{}
	}
	return l.solver
}

// Release frees the quantile solver's copy of the window. The fits that it made are kept.
func (l *Local) Release() { l.solver = nil }

// Prepare fits the quantiles at ascending taus ahead of their use, on two cores if it can.
func (l *Local) Prepare(taus []float64) error {
	taus = slices.DeleteFunc(slices.Clone(taus), func(tau float64) bool { return l.quantiles[tau] != nil })
	if len(taus) < 2 {
		return nil
	}
	shared := l.quantileSolver()
	fits := make([]*quantreg.Fit, len(taus))
	err := l.Job.Halves(len(taus), l.Len(), func(j *job.Job, lo, hi int) (err error) {
		solver := shared.Fork(j)
		for i := lo; i < hi && err == nil; i++ {
			fits[i], err = solver.Fit(taus[i])
		}
		return err
	})
	if err != nil {
		return l.Model.unfit(l.H, err)
	}
	for i, tau := range taus {
		l.quantiles[tau] = fits[i]
	}
	return nil
}

// HallSheather returns the half-width in τ of a difference quotient for the density.
func HallSheather(tau, rows float64) float64 {
	z := distuv.UnitNormal.Quantile(tau)
	critical := infer.Z(0.95)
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
