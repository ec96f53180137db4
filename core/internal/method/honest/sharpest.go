package honest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/local"
)

// Sharpest implements method.Bounded.
//
// The curve is ±M·|x|^(p+1)/(p+1)!, bent the way that would pass for the fitted kink,
// plus the polynomial of order p that brings it nearest to the fit.
func (p *Procedure) Sharpest() ([][2]float64, error) {
	points, err := p.bounded(p.main, effect.Mean, p.scale())
	if err != nil || points[0].Bound == nil {
		return nil, err
	}
	l := p.Main()
	s := p.model.Spec
	kink := p.model.Sample.Kink
	fitted := l.Fit(l.Column(p.model.Sample.Y)).Curve
	// A line takes an upward bend for a rise in slope, a parabola for a fall, and so on by turns.
	direction := math.Copysign(1, fitted.Dot(l.Kink(1))) * math.Pow(-1, float64(s.Order+1))
	bend := func(x float64) float64 {
		return direction * points[0].Bound.Curvature * math.Pow(math.Abs(x), float64(s.Order+1)) / factorial(s.Order+1)
	}
	sides := l.Plot(p.model.Sample.Y).Sides
	curve := slices.Concat(sides[:]...)
	jump := fitted.Dot(local.Jump)
	powers := mat.NewDense(len(curve), s.Order+1, nil)
	rest := mat.NewVecDense(len(curve), nil)
	fixed := make([]float64, len(curve))
	scale := curve[len(curve)-1][0] - curve[0][0]
	for i, point := range curve {
		x := point[0] - kink
		fixed[i] = bend(x)
		if i >= len(sides[local.Left]) {
			fixed[i] += jump
		}
		rest.SetVec(i, point[1]-fixed[i])
		for j := range s.Order + 1 {
			powers.Set(i, j, math.Pow(x/scale, float64(j)))
		}
	}
	var coefficients mat.VecDense
	if err := coefficients.SolveVec(powers, rest); err != nil {
		return nil, nil //nolint:nilerr // a plot with no width has no curve to add
	}
	rest.MulVec(powers, &coefficients)
	for i := range curve {
		curve[i][1] = rest.AtVec(i) + fixed[i]
	}
	return curve, nil
}
