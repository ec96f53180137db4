package schedule

import "math"

// A line is b + slope·(x − its own x).
type line struct{ x, b, slope float64 }

func (l line) at(x float64) float64 { return l.b + l.slope*(x-l.x) }

// meets returns where two lines cross, which is not finite if they are parallel.
func (l line) meets(m line) float64 { return l.x + (m.at(l.x)-l.b)/(l.slope-m.slope) }

// leastSquares fits a line through the rows' mean, and also returns Σ(x − mean)².
func leastSquares(p points) (l line, spread float64) {
	n := float64(p.len())
	for i, x := range p.x {
		l.x += x - p.x[0]
		l.b += p.b[i] - p.b[0]
	}
	l.x = p.x[0] + l.x/n
	l.b = p.b[0] + l.b/n
	var product float64
	for i, x := range p.x {
		spread += square(x - l.x)
		product += (x - l.x) * (p.b[i] - l.b)
	}
	if spread > 0 {
		l.slope = product / spread
	}
	return l, spread
}

func (l line) squaredError(p points) (sum float64) {
	for i, x := range p.x {
		sum += square(p.b[i] - l.at(x))
	}
	return sum
}

// miss is 0 within the tolerance, so that the steps of rounding cost nothing, and rises to 1 at 5/3 of it: a whole unit.
func miss(residual, tolerance float64) float64 {
	excess := math.Abs(residual) - tolerance
	switch {
	case excess <= 0:
		return 0
	case 1.5*excess < tolerance:
		return 1.5 * excess / tolerance
	}
	return 1
}

// loss counts the rows that miss a line.
func (r rounding) loss(l line, p points) (sum float64) {
	tolerance := r.tolerance(l.slope)
	for i, x := range p.x {
		sum += miss(p.b[i]-l.at(x), tolerance)
	}
	return sum
}

// near returns the rows within so many tolerances of a line.
func (r rounding) near(l line, p points, tolerances float64) points {
	limit := tolerances * r.tolerance(l.slope)
	kept := points{make([]float64, 0, p.len()), make([]float64, 0, p.len())}
	for i, x := range p.x {
		if math.Abs(p.b[i]-l.at(x)) <= limit {
			kept.add(x, p.b[i])
		}
	}
	return kept
}

// refit fits a line to the rows near it, in a narrowing band. It is flat if that misses no more rows.
func (r rounding) refit(l line, p points) line {
	for _, tolerances := range []float64{2.5, 1.5, 1.1} {
		on := r.near(l, p, tolerances)
		if distinct(on.x) < 2 {
			return l
		}
		l, _ = leastSquares(on)
	}
	flat := line{x: l.x, b: median(p.thin(probeRows).b)}
	if r.loss(flat, p) <= r.loss(l, p)+0.5 {
		return flat
	}
	return l
}
