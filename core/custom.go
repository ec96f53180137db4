package core

import "rkdlab/core/internal/effect"

// Custom is an effect that a program defines: a [Transformation] or a [Composite].
// It gets standard errors, a band and tests like any other.
type Custom interface {
	definition() effect.Definition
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

func (t Transformation) definition() effect.Definition {
	return effect.Transformation(t.Name, t.At, t.Phi)
}

func (c Composite) definition() effect.Definition {
	if c.Psi == nil {
		return effect.Composite(c.Name, c.Of, c.At, nil)
	}
	return effect.Composite(c.Name, c.Of, c.At, func(theta float64, of []effect.Input) float64 {
		inputs := make([]Input, len(of))
		for i := range of {
			inputs[i] = Input(of[i])
		}
		return c.Psi(theta, inputs)
	})
}

func definitions(custom []Custom) (defined []effect.Definition) {
	for _, c := range custom {
		defined = append(defined, c.definition())
	}
	return defined
}
