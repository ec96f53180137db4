// Package local fits polynomials on both sides of a kink by weighted least squares.
//
// Rows are sorted by x, so a window is a slice and each side is half of it.
// Fitted values, leverages and estimator weights are all a polynomial on each
// side, and the design matrix is built from power sums, never held.
package local

// MaxOrder is the highest order of any fit: a pilot two above the user's 3.
const MaxOrder = 5

// The sides of the kink. A row at the kink is on the right.
const (
	Left = iota
	Right
)

// SideNames names the sides in messages.
var SideNames = [2]string{"left", "right"}

// Poly holds the coefficients of 1, u, … u⁵.
type Poly [MaxOrder + 1]float64

// Curve is a polynomial on each side, in a window's U. It also serves as a
// contrast, whose value on a fit is the Dot of the two.
type Curve [2]Poly

// Level is the contrast that picks the value at the kink: the left limit, in a Broken basis.
var Level = Curve{Left: {1}}

// Jump is the contrast that picks the right limit less the left, in a Broken basis.
var Jump = Curve{Left: {-1}, Right: {1}}

// constant is the curve that is 1 everywhere.
var constant = Curve{{1}, {1}}

// At evaluates the polynomial.
func (p *Poly) At(u float64) float64 {
	return p[0] + u*(p[1]+u*(p[2]+u*(p[3]+u*(p[4]+u*p[5]))))
}

// Eval sets dst to p(u).
//
//go:noinline
func (p *Poly) Eval(dst, u []float64) {
	c0, c1, c2, c3, c4, c5 := p[0], p[1], p[2], p[3], p[4], p[5]
	dst = dst[:len(u)]
	for i, v := range u {
		dst[i] = c0 + v*(c1+v*(c2+v*(c3+v*(c4+v*c5))))
	}
}

// Subtract sets dst to z − p(u).
//
//go:noinline
func (p *Poly) Subtract(dst, z, u []float64) {
	c0, c1, c2, c3, c4, c5 := p[0], p[1], p[2], p[3], p[4], p[5]
	dst, z = dst[:len(u)], z[:len(u)]
	for i, v := range u {
		dst[i] = z[i] - (c0 + v*(c1+v*(c2+v*(c3+v*(c4+v*c5)))))
	}
}

// Weigh sets dst to w·p(u).
//
//go:noinline
func (p *Poly) Weigh(dst, w, u []float64) {
	c0, c1, c2, c3, c4, c5 := p[0], p[1], p[2], p[3], p[4], p[5]
	dst, w = dst[:len(u)], w[:len(u)]
	for i, v := range u {
		dst[i] = w[i] * (c0 + v*(c1+v*(c2+v*(c3+v*(c4+v*c5)))))
	}
}

// AddMoments adds Σ w·z·uʲ to p[j].
func (p *Poly) AddMoments(w, z, u []float64) {
	var s0, s1, s2, s3, s4, s5 float64
	add := func(t, v float64) {
		s0 += t
		t *= v
		s1 += t
		t *= v
		s2 += t
		t *= v
		s3 += t
		t *= v
		s4 += t
		s5 += t * v
	}
	w, z = w[:len(u)], z[:len(u)]
	i := 0
	for ; i < len(u)-3; i += 4 {
		add(w[i]*z[i], u[i])
		add(w[i+1]*z[i+1], u[i+1])
		add(w[i+2]*z[i+2], u[i+2])
		add(w[i+3]*z[i+3], u[i+3])
	}
	for ; i < len(u); i++ {
		add(w[i]*z[i], u[i])
	}
	p[0], p[1], p[2], p[3], p[4], p[5] = p[0]+s0, p[1]+s1, p[2]+s2, p[3]+s3, p[4]+s4, p[5]+s5
}

// Dot returns the sum of the products of matching coefficients.
func (c Curve) Dot(other Curve) (sum float64) {
	for side := range c {
		for j := range c[side] {
			sum += c[side][j] * other[side][j]
		}
	}
	return sum
}

// Plus returns c + scale·other.
func (c Curve) Plus(scale float64, other Curve) Curve {
	for side := range c {
		for j := range c[side] {
			c[side][j] += scale * other[side][j]
		}
	}
	return c
}

// Times returns scale·c.
func (c Curve) Times(scale float64) Curve { return Curve{}.Plus(scale, c) }
