package schedule

import (
	"math"
	"slices"
)

const (
	// curveMargin is how much lower χ² must be for straight pieces than for a smooth curve.
	curveMargin = 5
	// logisticMargin is lower, since a logistic is so like a cap that more would cost many true ones.
	logisticMargin = 1
	mostDegree     = 9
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

// logisticError returns the least χ² of a polynomial in a logistic curve. A compass search moves its centre and its scale,
// which stays above a tenth of the 10–90 range, since a sharper one is a kink or a jump.
func (b *bins) logisticError(degree int) float64 {
	bulk := b.rows.bulk()
	if bulk == 0 {
		return math.Inf(1)
	}
	least, centre, scale := math.Inf(1), 0.0, 0.0
	try := func(c, s float64) {
		curve := func(x float64) float64 { return 1 / (1 + math.Exp((c-x)/s)) }
		chiSquared := project(b.means, b.powers(curve, degree)...).squaredError()
		if chiSquared < least && s >= bulk/10 {
			least, centre, scale = chiSquared, c, s
		}
	}
	for _, percent := range []int{1, 10, 30, 50, 70, 90} {
		try(b.rows.x[b.rows.len()*percent/100], bulk/5)
	}
	for step := 1.0; step > 0.01; step *= 0.75 {
		try(centre-step*scale, scale)
		try(centre+step*scale, scale)
		try(centre, scale*(1+step/2))
		try(centre, scale/(1+step/2))
	}
	return least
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
