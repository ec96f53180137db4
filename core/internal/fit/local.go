package fit

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/quantreg"
	"rkdlab/core/internal/words"
)

// Local is the fits at one bandwidth.
type Local struct {
	*local.Design
	Y []float64 // the window's outcomes

	model     *Model
	solver    *quantreg.Solver
	quantiles map[float64]*quantreg.Fit
}

// Quantile returns the exact quantile regression at tau. Calls are quickest in order of tau.
func (l *Local) Quantile(tau float64) (*quantreg.Fit, error) {
	if known := l.quantiles[tau]; known != nil {
		return known, nil
	}
	if l.solver == nil {
		l.solver, l.quantiles = quantreg.New(l.Window, l.Gram, l.Y), map[float64]*quantreg.Fit{}
	}
	fit, err := l.solver.Fit(tau)
	if err != nil {
		return nil, l.model.unfit(l.H, err)
	}
	l.quantiles[tau] = fit
	return fit, nil
}

// Bounds on the covariates, whose cost grows with the square of their number.
const (
	maxCovariates     = 1000
	maxCovariateCells = 150_000_000
)

// Adjusted returns the same window with the covariates in its least-squares
// fits. A text covariate enters as an indicator for each level but the first.
func (l *Local) Adjusted() (*Local, error) {
	m := l.model
	if len(m.Controls) == 0 {
		return l, nil
	}
	var columns [][]float64
	var names, dropped []string
	for _, c := range m.Controls {
		levels := []int{0, 0}
		if c.Codes != nil {
			levels = c.Present(l.Lo, l.Hi)
		}
		if n := len(columns) + len(levels) - 1; n > maxCovariates || n*l.Len() > maxCovariateCells || n > l.Len()-l.Gram.Size()-minRows {
			return nil, fmt.Errorf("covariates: with %s they make %s, too many for the window's %s. Drop it, or group its values",
				words.Quote(c.Name), words.Count(n, "column"), words.Count(l.Len(), "row"))
		}
		if c.Codes == nil {
			columns, names = append(columns, append([]float64(nil), l.Cut(c.Values)...)), append(names, words.Quote(c.Name))
			continue
		}
		if len(levels) == 1 {
			dropped = append(dropped, words.Quote(c.Name))
		}
		for _, level := range levels[1:] {
			columns, names = append(columns, c.Indicator(make([]float64, l.Len()), level, l.Lo)), append(names, words.Quote(c.Name+" = "+c.Levels[level]))
			m.Job.Tick(l.Len())
		}
	}
	d, err := l.Window.Design(l.Gram.Basis, columns...)
	if err != nil {
		return nil, m.unfit(l.H, err)
	}
	for _, i := range d.Collinear {
		dropped = append(dropped, names[i])
	}
	if extra := len(dropped) - 2*words.Few; extra > 0 {
		dropped = append(dropped[:2*words.Few], words.Int(extra)+" more")
	}
	if len(dropped) > 0 {
		m.Warnings.Add(notice.DroppedCovariate, "Dropped from the covariates, as constant or collinear with the other terms in the window: %s. The estimate is the same without them.", words.List(dropped, "and"))
	}
	return &Local{Design: d, Y: l.Y, model: m}, nil
}

// Regression is a least-squares fit with the default procedure's influence values, ψ = a·e/(1 − leverage).
type Regression struct {
	*local.Fit
	Design *local.Design

	block     local.Block // the last whose residuals were needed
	residuals []float64
}

// Regress fits a pseudo-outcome.
func Regress(d *local.Design, z local.Outcome) *Regression {
	return &Regression{Fit: d.Fit(z), Design: d}
}

// Value returns a contrast of the fit.
func (r *Regression) Value(contrast local.Curve) influence.Value {
	return influence.Of(r, r.Curve, contrast)
}

// Span implements influence.Source.
func (r *Regression) Span() local.Span { return r.Design.Span }

// Influence implements influence.Source.
func (r *Regression) Influence(contrast local.Curve) func([]float64, local.Block) {
	weights := r.Design.Weights(contrast)
	return func(dst []float64, b local.Block) {
		// Many points can share one fit, as all of the Lorenz curve shares the mean.
		if b != r.block {
			r.block, r.residuals = b, slices.Grow(r.residuals[:0], b.Len())[:b.Len()]
			r.Residuals(r.residuals, b)
		}
		weights.Inflated(dst, b)
		local.Multiply(dst, r.residuals)
	}
}
