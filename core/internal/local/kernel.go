package local

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Kernel is a symmetric density on [−1, 1].
type Kernel int

// The kernels, in the order of KernelNames.
const (
	Tricube Kernel = iota
	Triangular
	Epanechnikov
	Uniform
)

// KernelNames are the kernels' names in a Spec.
var KernelNames = []string{"tricube", "triangular", "epanechnikov", "uniform"}

// At returns K(u).
func (k Kernel) At(u float64) float64 {
	u = math.Abs(u)
	if u > 1 {
		return 0
	}
	return k.inside(u)
}

// inside returns K(u) for 0 ≤ u ≤ 1.
func (k Kernel) inside(u float64) float64 {
	switch k {
	case Tricube:
		t := 1 - u*u*u
		return 70.0 / 81 * t * t * t
	case Triangular:
		return 1 - u
	case Epanechnikov:
		return 0.75 * (1 - u*u)
	}
	return 0.5
}

// quadratureNodes integrates polynomials up to degree 31 exactly; the squared
// tricube times u¹⁰ has degree 28.
const quadratureNodes = 16

// Moment returns ∫₀¹ uʲ K(u)^power du.
func (k Kernel) Moment(j, power int) float64 {
	integrand := func(u float64) float64 {
		return math.Pow(u, float64(j)) * math.Pow(k.inside(u), float64(power))
	}
	return quad.Fixed(integrand, 0, 1, quadratureNodes, quad.Legendre{}, 0)
}
