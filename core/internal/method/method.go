// Package method says what a method decides: its defaults, its windows, and how errors become bands.
// Each method is a package under this one.
package method

import (
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/spec"
)

// Method is one way from a model to its bands.
type Method struct {
	Name string
	// Title names it in plain words, and Help says what it assumes.
	Title, Help string
	// Assumption is the gist of Help, in at most ten plain words. A method that rests on a bound has none: its settings say it.
	Assumption string
	// Rates, if not nil, returns the r for which the mean's interval shrinks as rows^−r when the bandwidth
	// is chosen again: on a curve whose bend the data cannot see, and on one whose bend narrows the window.
	Rates func(order int) (straight, bent float64)
	// InPrint names it to the reader of a paper, and Note describes it under a table.
	InPrint, Note string
	// Works are those to cite for it.
	Works []Work
	// Defaults override the settings' own, by key.
	Defaults map[string]string
	// Refuse, if not nil, says why the method cannot estimate a spec's effects.
	Refuse func(s spec.Spec, effects []*effect.Effect) error
	// Start chooses the mean's window, and reviews the design there.
	Start func(m *fit.Model) (Procedure, error)
	// DrawsRows says that each draw visits every row. That takes most of the time.
	DrawsRows bool
	// OwnErrors marks a method that does not take the setting errors.
	OwnErrors bool
	// Replicates marks a method that repeats published numbers, and is not meant for inference.
	Replicates bool
	// Reusable fits do not depend on the level, the draws or the seed, and are small enough to keep.
	Reusable bool
	// OnHeaps, if not empty, is added to the reading of any effect that is not linear when the outcome is heaped.
	OnHeaps string
}

// OptimalRates are the Rates of a bandwidth that balances bias and noise at order p. A slope's error is
// ∝ (n·h³)^−½, and h is either steady or ∝ n^−1/(2p+3).
func OptimalRates(order int) (straight, bent float64) {
	p := float64(order)
	return 0.5, p / (2*p + 3)
}

// Procedure is a method at work on one model.
type Procedure interface {
	// Main returns the fits behind the mean effect.
	Main() *fit.Local
	// Wald returns the effect on the mean of a pseudo-outcome.
	Wald(l *fit.Local, z fit.Target) (fit.Point, error)
	// Points estimates an effect.
	Points(e *effect.Effect) ([]fit.Point, error)
	// Law returns the joint distribution of the points' errors.
	Law(points []fit.Point) (infer.Law, error)
}

// Bounded is a procedure whose bands rest on a bound.
type Bounded interface {
	// Breakdown returns the multiple of the bound up to which an effect's band excludes zero somewhere, or nil if there is no limit.
	Breakdown(e *effect.Effect, settled Settled) (*float64, error)
	// Sharpest returns the most bent curve without a kink that the bound allows for the mean, as it would be fitted.
	Sharpest() ([][2]float64, error)
}

// Reviewer is a procedure that can warn of an effect once its standard errors are known.
type Reviewer interface {
	Review(settled Settled)
}

// Review warns of the policy's other kinks under an effect that is reported, and lets the procedure add its own warnings.
func Review(procedure Procedure, settled Settled) {
	procedure.Main().Model.WarnOfOtherKinks(settled.Points)
	if reviewer, ok := procedure.(Reviewer); ok {
		reviewer.Review(settled)
	}
}
