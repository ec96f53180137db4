package core

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/words"
)

// Custom is an effect that a program defines: a [Transformation] or a [Composite].
// It gets standard errors, a band and tests like any other, under either method.
type Custom interface {
	name() string
	// check is given the effects that are defined before this one.
	check(known []string) error
	estimate(f *fitter) (points []fit.Point, hasGrid bool, err error)
}

// Transformation is the effect on the mean of φ(Y, θ): Wang and Zhang's Type 1.
type Transformation struct {
	Name string
	// At is the grid of θ. If it is empty, the effect has one point, with θ = 0.
	At  []float64
	Phi func(y, theta float64) float64
}

// Composite is a smooth function of other effects: Wang and Zhang's Type 2. Its
// standard errors come from the delta method, with a numerical gradient.
type Composite struct {
	Name string
	// Of names the effects that Psi takes: built-in ones, or custom ones listed earlier.
	Of []string
	// At is the grid of θ. If it is empty, the effect has one point, with θ = 0.
	At []float64
	// Psi returns the effect at θ, given one Input for each name in Of. NaN withholds the point.
	Psi func(theta float64, of []Input) float64
}

// Input is an effect on its grid, with the feature's own values at the kink. A withheld point is NaN.
type Input struct{ At, Effect, Baseline []float64 }

func (t Transformation) name() string { return t.Name }
func (c Composite) name() string      { return c.Name }

func customNames(custom []Custom) (names []string) {
	for _, c := range custom {
		names = append(names, c.name())
	}
	return names
}

func findCustom(name string, custom []Custom) Custom {
	if i := slices.Index(customNames(custom), name); i >= 0 {
		return custom[i]
	}
	return nil
}

// isWald reports whether an effect rests on Type 1 estimates alone.
func isWald(name string, custom []Custom) bool {
	var parts []string
	switch c := findCustom(name, custom).(type) {
	case nil:
		return slices.Contains(waldEffects, name)
	case Composite:
		parts = c.Of
	case *Composite:
		parts = c.Of
	}
	return !slices.ContainsFunc(parts, func(part string) bool { return !isWald(part, custom) })
}

func checkCustom(name string, known []string, grid []float64, defined bool) error {
	switch {
	case name == "" || slices.Contains(known, name):
		return fmt.Errorf("a custom effect needs a name of its own, and %s is empty or taken", words.Quote(name))
	case !defined:
		return fmt.Errorf("the custom effect %s needs its function, and a Composite at least one input", words.Quote(name))
	case len(grid) > maxGrid || slices.ContainsFunc(grid, func(v float64) bool { return !isFinite(v) }):
		return fmt.Errorf("the grid of %s must be at most %d finite numbers", words.Quote(name), maxGrid)
	}
	return nil
}

func (t Transformation) check(known []string) error {
	return checkCustom(t.Name, known, t.At, t.Phi != nil)
}

func (c Composite) check(known []string) error {
	for _, part := range c.Of {
		if err := checkChoice("the inputs of "+words.Quote(c.Name), part, known); err != nil {
			return err
		}
	}
	return checkCustom(c.Name, known, c.At, c.Psi != nil && len(c.Of) > 0)
}

func gridOrZero(grid []float64) []float64 {
	if len(grid) == 0 {
		return []float64{0}
	}
	return grid
}

func (t Transformation) estimate(f *fitter) ([]fit.Point, bool, error) {
	points, err := f.Transform(t.Phi, gridOrZero(t.At))
	return points, len(t.At) > 0, err
}

// gradientStep is the step of a central difference, relative to its input: about ∛ε.
const gradientStep = 6e-6

func (c Composite) estimate(f *fitter) ([]fit.Point, bool, error) {
	inputs := make([]Input, len(c.Of))
	var slots []*float64 // where each value stands in the inputs
	var values []influence.Value
	var rivals [][]influence.Value
	var widest fit.Point
	for i, name := range c.Of {
		points, _, err := f.points(name)
		if err != nil {
			return nil, false, err
		}
		n := len(points)
		in := Input{make([]float64, n), make([]float64, n), make([]float64, n)}
		for k, p := range points {
			in.At[k], in.Effect[k], in.Baseline[k] = p.At, math.NaN(), math.NaN()
			if p.H > widest.H {
				widest = p
			}
			if p.Reason == "" {
				in.Effect[k], in.Baseline[k] = p.Value.Estimate, p.Baseline.Estimate
				slots, values = append(slots, &in.Effect[k], &in.Baseline[k]), append(values, p.Value, p.Baseline)
				rivals = append(rivals, p.Rivals, nil)
			}
		}
		inputs[i] = in
	}
	var points []fit.Point
	for _, theta := range gridOrZero(c.At) {
		psi := func() float64 { return c.Psi(theta, inputs) }
		point := fit.Point{At: theta, Span: widest.Span, H: widest.H, Baseline: influence.Known(math.NaN())}
		gradient := make([]float64, len(slots))
		for k, slot := range slots {
			gradient[k] = partial(psi, slot)
			f.model.Job.Tick(len(slots))
		}
		point.Value = influence.Smooth(psi(), gradient, values...)
		for k, slope := range gradient {
			for _, rival := range rivals[k] {
				if slope != 0 {
					point.Rivals = append(point.Rivals, point.Value.Plus(slope, rival).Plus(-slope, values[k]))
				}
			}
		}
		points = append(points, point)
	}
	return points, len(c.At) > 0, nil
}

// partial returns the derivative of psi in the value at slot.
func partial(psi func() float64, slot *float64) float64 {
	centre := *slot
	defer func() { *slot = centre }()
	step := gradientStep * math.Abs(centre)
	if step == 0 {
		step = gradientStep
	}
	return fd.Derivative(func(v float64) float64 { *slot = v; return psi() }, centre, &fd.Settings{Formula: fd.Central, Step: step})
}
