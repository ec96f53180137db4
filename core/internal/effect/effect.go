// Package effect holds the features of the outcome whose effects are estimated.
//
// Each is one value in one file, with a formula over the fits that a method
// offers. Other packages take the list, and know none by name.
package effect

import (
	"cmp"
	"slices"
	"strings"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
)

// BuiltIn lists the effects that a spec may name.
var BuiltIn = []*Effect{Mean, quantile, distribution, lorenz, gini, sd, iqr}

// Effect is the change in one feature of the outcome.
type Effect struct {
	Name  string
	Words Words
	// Usual effects are estimated when the spec names none.
	Usual bool
	// Linear effects rest on means alone, and so take covariates and fuzzy designs.
	Linear bool
	// Average is the outcome's own mean. It has an elasticity, and means the same on rows that are cells.
	Average bool
	// Located effects are on a curve in the outcome's own units, whose curvature a spec can state.
	Located bool
	// Shares effects rest on shares of the outcome's total, and so change if a constant is added to it.
	Shares bool
	// Grid returns the points, and is nil for an effect that is one number.
	Grid func(s spec.Spec) []float64
	// Formula estimates the effect at each point, or at one if the grid is nil.
	Formula func(f Fits, grid []float64) ([]fit.Point, error)
}

// Estimate applies the formula on the spec's grid.
func (e *Effect) Estimate(f Fits) ([]fit.Point, error) {
	if e.Grid == nil {
		return e.Formula(f, nil)
	}
	return e.Formula(f, e.Grid(f.Model().Spec))
}

// Fits is what a method offers to a formula: its windows, and estimates that carry its kind of error.
type Fits interface {
	Model() *fit.Model
	// Main returns the mean's window, with any covariates.
	Main() *fit.Local
	// QuantileWindow returns the window that all quantile fits share, or nil if each has its own.
	QuantileWindow() (*fit.Local, error)
	// ThresholdWindow is the same for indicators 1{Y − trend·x ≤ y}, and gives their trend.
	ThresholdWindow() (l *fit.Local, trend float64, err error)

	// Wald returns the effect on the mean of a pseudo-outcome.
	Wald(l *fit.Local, z fit.Target) (fit.Point, error)
	// Means is Wald for each point of a grid, with any covariates. If l is nil, the method chooses.
	Means(l *fit.Local, z fit.Family, grid []float64) ([]fit.Point, error)
	// Quantiles returns the effects on fitted quantile curves, and Intercepts their values at the kink.
	Quantiles(taus []float64) ([]fit.Point, error)
	Intercepts(taus []float64) ([]float64, error)
}

// Words is how an effect is spoken of. In each, {y} stands for the outcome.
type Words struct {
	Title, Feature, YLabel string
	// Point heads the column of grid points, Row stands before one in a paper's table, and XLabel names them on an axis.
	Point, Row, XLabel string
	// Percent spells the grid's points as percentages, and AtValues says that they are values of the outcome.
	Percent, AtValues bool
	// Note tells the reader of a paper's table what its rows are, if that is not plain.
	Note string
	// At is what moves at the grid's point {at}, by {size}.
	At string
	// InUnits effects are in the outcome's unit, and Share effects are read in percentage points.
	InUnits, Share bool
	// About answers "What is this?" in two sentences.
	About string
	// Rise and Fall say what each direction means.
	Rise, Fall string
	// OnHeaps is added to a reading when the outcome is heaped.
	OnHeaps string
}

// Fill puts the outcome's name in one of the words.
func Fill(template, outcome string) string { return strings.ReplaceAll(template, "{y}", outcome) }

// Find returns the effect with a name, or nil.
func Find(effects []*Effect, name string) *Effect {
	if i := slices.Index(Names(effects), name); i >= 0 {
		return effects[i]
	}
	return nil
}

// Names returns the effects' names.
func Names(effects []*Effect) (names []string) {
	for _, e := range effects {
		names = append(names, e.Name)
	}
	return names
}

// Lookup returns a built-in effect, or else one with only the words of a custom effect.
func Lookup(name string) *Effect {
	if e := Find(BuiltIn, name); e != nil {
		return e
	}
	return &Effect{Name: name, Words: customWords(name)}
}

func quantiles(s spec.Spec) []float64 { return s.Quantiles }

// explain gives a formula's own reason to the points that have no scatter.
func explain(points []fit.Point, reason *message.Message) []fit.Point {
	for i := range points {
		if old := points[i].Reason; old != nil && old.Code == notice.NoScatter {
			points[i].Reason = reason
		}
	}
	return points
}

// withhold gives every point the reason, unless that is nil.
func withhold(points []fit.Point, reason *message.Message) []fit.Point {
	for i := range points {
		points[i].Reason = cmp.Or(reason, points[i].Reason)
	}
	return points
}
