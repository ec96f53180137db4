package effect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
)

// Input is an effect on its grid, with the feature's own values at the kink. A withheld point is NaN.
type Input struct{ At, Effect, Baseline []float64 }

// Composite defines a smooth function psi of other effects, with errors by the delta method.
func Composite(name string, of []string, grid []float64, psi func(theta float64, of []Input) float64) Definition {
	return func(known []*Effect) (*Effect, error) {
		var parts []*Effect
		for _, part := range of {
			if err := spec.CheckChoice("the inputs of "+words.Quote(name), part, Names(known)); err != nil {
				return nil, err
			}
			parts = append(parts, Find(known, part))
		}
		e, err := custom(name, grid, known, psi != nil && len(parts) > 0)
		if err != nil {
			return nil, err
		}
		e.Linear = !slices.ContainsFunc(parts, func(part *Effect) bool { return !part.Linear })
		e.Formula = func(f Fits, grid []float64) (points []fit.Point, _ error) {
			in, err := estimateInputs(f, parts)
			if err != nil {
				return nil, err
			}
			for _, theta := range gridOrZero(grid) {
				points = append(points, in.point(f.Model().Job, theta, func() float64 { return psi(theta, in.numbers) }))
			}
			return points, nil
		}
		return e, nil
	}
}

// inputs are a composite's, as numbers for its function and as values for its errors.
type inputs struct {
	numbers []Input
	slots   []slot
	widest  fit.Point
}

// A slot is one of the numbers.
type slot struct {
	number *float64
	value  influence.Value
	rivals []influence.Value
}

func estimateInputs(f Fits, parts []*Effect) (*inputs, error) {
	in := &inputs{}
	for _, part := range parts {
		points, err := part.Estimate(f)
		if err != nil {
			return nil, err
		}
		n := len(points)
		numbers := Input{make([]float64, n), make([]float64, n), make([]float64, n)}
		for k, p := range points {
			numbers.At[k] = p.At
			numbers.Effect[k] = math.NaN()
			numbers.Baseline[k] = math.NaN()
			if p.H > in.widest.H {
				in.widest = p
			}
			if p.Reason == nil {
				numbers.Effect[k], numbers.Baseline[k] = p.Value.Estimate, p.Baseline.Estimate
				in.slots = append(in.slots, slot{&numbers.Effect[k], p.Value, p.Rivals}, slot{&numbers.Baseline[k], p.Baseline, nil})
			}
		}
		in.numbers = append(in.numbers, numbers)
	}
	return in, nil
}

// point evaluates psi, which reads the numbers.
func (in *inputs) point(j *job.Job, theta float64, psi func() float64) fit.Point {
	gradient := make([]float64, len(in.slots))
	values := make([]influence.Value, len(in.slots))
	for k, s := range in.slots {
		gradient[k] = partial(psi, s.number)
		values[k] = s.value
		j.Tick(len(in.slots))
	}
	point := fit.Point{At: theta, Span: in.widest.Span, H: in.widest.H, Baseline: influence.Known(math.NaN())}
	point.Value = influence.Smooth(psi(), gradient, values...)
	for k, s := range in.slots {
		for _, rival := range s.rivals {
			if gradient[k] != 0 {
				point.Rivals = append(point.Rivals, point.Value.Plus(gradient[k], rival.Plus(-1, s.value)))
			}
		}
	}
	return point
}

// gradientStep is the step of a central difference, relative to its input: about ∛ε.
const gradientStep = 6e-6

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
