package schedule

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// collinear is the share of a column's length under which what is left of it is taken for rounding error.
const collinear = 1e-9

// A projection is least squares that grows a column at a time, by Gram and Schmidt's method.
type projection struct {
	basis    [][]float64
	residual []float64
}

func project(y []float64, columns ...[]float64) *projection {
	p := &projection{residual: slices.Clone(y)}
	for _, column := range columns {
		p.add(column)
	}
	return p
}

func (p *projection) add(column []float64) {
	column = slices.Clone(column)
	before := floats.Norm(column, 2)
	for _, q := range p.basis {
		floats.AddScaled(column, -floats.Dot(column, q), q)
	}
	length := floats.Norm(column, 2)
	if !(length > collinear*before) {
		return
	}
	floats.Scale(1/length, column)
	floats.AddScaled(p.residual, -floats.Dot(p.residual, column), column)
	p.basis = append(p.basis, column)
}

func (p *projection) squaredError() float64 { return floats.Dot(p.residual, p.residual) }

// errorWith returns the squared error that further columns would leave.
func (p *projection) errorWith(columns ...[]float64) float64 {
	trial := projection{slices.Clip(p.basis), slices.Clone(p.residual)}
	for _, column := range columns {
		trial.add(column)
	}
	return trial.squaredError()
}

// polynomialError returns the squared error of a polynomial's fit.
func polynomialError(p points, degree int) float64 {
	fit := project(p.b)
	power := slices.Repeat([]float64{1}, p.len())
	for range degree + 1 {
		fit.add(power)
		for i, x := range p.x {
			power[i] *= 2*(x-p.x[0])/p.width() - 1
		}
	}
	return fit.squaredError()
}
