package effect

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
)

// Definition makes a program's own effect, given those that are defined before it.
type Definition func(known []*Effect) (*Effect, error)

func customWords(name string) Words {
	return Words{
		Title: name, Feature: name + " of {y}", YLabel: "Change in " + name + " of {y}",
		Point: "θ", Row: "θ =", XLabel: "θ", At: name + " of {y} by {size} at {at}",
	}
}

// custom returns an effect that lacks only its formula.
func custom(name string, grid []float64, known []*Effect, defined bool) (*Effect, error) {
	switch {
	case name == "" || Find(known, name) != nil:
		cause := fmt.Sprintf("A custom effect needs a name of its own, and %s is empty or taken.", words.Quote(name))
		return nil, notice.Refuse(notice.MalformedEffect, cause, "")
	case !defined:
		cause := fmt.Sprintf("The custom effect %s needs its function, and a Composite at least one input.", words.Quote(name))
		return nil, notice.Refuse(notice.MalformedEffect, cause, "")
	case len(grid) > spec.MaxGrid || slices.ContainsFunc(grid, func(v float64) bool { return !order.Finite(v) }):
		cause := fmt.Sprintf("The grid of %s must be at most %d finite numbers.", words.Quote(name), spec.MaxGrid)
		return nil, notice.Refuse(notice.MalformedEffect, cause, "")
	}
	e := &Effect{Name: name, Words: customWords(name), Usual: true, Linear: true}
	if len(grid) > 0 {
		e.Grid = func(spec.Spec) []float64 { return grid }
	}
	return e, nil
}

func gridOrZero(grid []float64) []float64 {
	if len(grid) == 0 {
		return []float64{0}
	}
	return grid
}

// Transformation defines the effect on the mean of φ(Y, θ).
func Transformation(name string, grid []float64, phi func(y, theta float64) float64) Definition {
	return func(known []*Effect) (*Effect, error) {
		e, err := custom(name, grid, known, phi != nil)
		if err != nil {
			return nil, err
		}
		e.Formula = func(f Fits, grid []float64) ([]fit.Point, error) {
			points, err := f.Means(nil, transformed(f.Model().Sample.Y, phi), gridOrZero(grid))
			return explain(points, untransformable), err
		}
		return e, nil
	}
}

func transformed(outcomes []float64, phi func(y, theta float64) float64) fit.Family {
	return func(w *local.Window, theta float64) local.Outcome {
		return func(z []float64, b local.Block) []float64 {
			for i, y := range b.Of(w.Cut(outcomes)) {
				z[i] = phi(y, theta)
			}
			return z
		}
	}
}

// untransformable is why a point of a Transformation has no standard error.
var untransformable = notice.Reason(notice.NoScatter, "The transformed outcome is not finite, or does not vary around the fit.", "")
