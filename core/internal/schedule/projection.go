package schedule

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// What is left of a column is taken for rounding error under these shares of its length, and of its squared length.
const (
	collinear = 1e-9
	cancelled = 1e-12
)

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

// errorWith returns the squared error that one or two further columns would leave. The second may be nil.
func (p *projection) errorWith(a, b []float64) float64 {
	if b == nil {
		aa := floats.Dot(a, a)
		whole := aa
		for _, q := range p.basis {
			aa -= square(floats.Dot(a, q))
		}
		return p.squaredError() - gain(floats.Dot(a, p.residual), aa, whole)
	}
	wholeA, wholeB := floats.Dot(a, a), floats.Dot(b, b)
	aa, ab, bb := wholeA, floats.Dot(a, b), wholeB
	for _, q := range p.basis {
		qa, qb := floats.Dot(a, q), floats.Dot(b, q)
		aa -= qa * qa
		ab -= qa * qb
		bb -= qb * qb
	}
	ra, rb := floats.Dot(a, p.residual), floats.Dot(b, p.residual)
	first := gain(ra, aa, wholeA)
	if first > 0 {
		rb -= ra * ab / aa
		bb -= ab * ab / aa
	}
	return p.squaredError() - first - gain(rb, bb, wholeB)
}

// gain is a column's fall in squared error, from its product with the residual and its squared length after and before projection.
func gain(product, left, whole float64) float64 {
	if !(left > cancelled*whole) {
		return 0
	}
	return product * product / left
}
