package schedule

import (
	"math"
	"slices"
)

const (
	// curveMargin is how much lower χ² must be for straight pieces than for a smooth curve.
	curveMargin = 5
	mostDegree  = 9
)

// scales are those of x in which a smooth curve may be a polynomial: x itself, its log and its rank.
func scales(p points) []func(float64) float64 {
	low, width := p.x[0], p.width()
	return []func(float64) float64{
		func(x float64) float64 { return 2*(x-low)/width - 1 },
		func(x float64) float64 { return math.Log((x-low)/width+0.02)/2 + 1 },
		func(x float64) float64 { return 2*float64(p.search(x))/float64(p.len()) - 1 },
	}
}

// sigmoids are logistic curves, with a scale of a sixth or a third of the 10–90 range, centred across the rows.
func sigmoids(p points) (curves []func(float64) float64) {
	bulk := p.bulk()
	if bulk == 0 {
		return nil
	}
	for _, percent := range []int{1, 5, 15, 25, 35, 45, 55, 65, 75, 85, 95} {
		centre := p.x[p.len()*percent/100]
		for _, width := range []float64{bulk / 6, bulk / 3} {
			curves = append(curves, func(x float64) float64 { return 1 / (1 + math.Exp((centre-x)/width)) })
		}
	}
	return curves
}

// polynomialError returns the squared error of a polynomial's fit, in some scale of x.
func polynomialError(p points, scale func(float64) float64, degree int) float64 {
	scaled := make([]float64, p.len())
	for i, x := range p.x {
		scaled[i] = scale(x)
	}
	fit := project(p.b)
	power := slices.Repeat([]float64{1}, p.len())
	for range degree + 1 {
		fit.add(power)
		for i, u := range scaled {
			power[i] *= u
		}
	}
	return fit.squaredError()
}

// isCurve reports whether the rows on the runs are fitted about as well by one polynomial,
// or by a cubic across each of a third or more of the breaks.
func (r rounding) isCurve(p points, runs []run) bool {
	if len(runs) < 2 {
		return false
	}
	var on points
	starts := []int{0}
	errors := make([]float64, len(runs))
	total := 0.0
	for i, own := range runs {
		rows := r.near(own.line, p.cut(own.lo, own.hi), 1.5).thin(searchRows)
		on = points{append(on.x, rows.x...), append(on.b, rows.b...)}
		starts = append(starts, on.len())
		errors[i] = own.squaredError(rows)
		total += errors[i]
	}
	// Rows that share an x share their error of rounding.
	margin := curveMargin*total/float64(distinct(on.x)) + float64(on.len())*square(r.stored/100)
	smooth := 0
	for i := 1; i < len(runs); i++ {
		both := on.cut(starts[i-1], starts[i+1])
		if distinct(both.x) < 2 || polynomialError(both, scales(both)[0], 3) <= errors[i-1]+errors[i]+margin {
			smooth++
		}
	}
	if 3*smooth >= len(runs)-1 {
		return true
	}
	degree := min(2*len(runs)-1, mostDegree, distinct(on.x)/2)
	return slices.ContainsFunc(scales(on), func(scale func(float64) float64) bool {
		return polynomialError(on, scale, degree) <= total+margin
	})
}
