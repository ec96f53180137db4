package local

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/notice"
)

// Basis is r(u) = (1, u⁺, u⁻, …, (u⁺)ᵖ, (u⁻)ᵖ). A Broken one has an intercept for each side.
type Basis struct {
	Order  int
	Broken bool
}

// Size returns the number of coefficients.
func (b Basis) Size() int {
	if b.Broken {
		return 2*b.Order + 2
	}
	return 2*b.Order + 1
}

// Index returns the position of a side's coefficient on uʲ.
func (b Basis) Index(side, j int) int {
	if b.Broken {
		return 2*j + side
	}
	return max(0, 2*j-side)
}

// Pack writes a contrast, or sums of the form Σ z·r, as a vector.
func (b Basis) Pack(dst []float64, c Curve) {
	clear(dst)
	for side := range c {
		for j := 0; j <= b.Order; j++ {
			dst[b.Index(side, j)] += c[side][j]
		}
	}
}

// Unpack returns the curve that has the coefficients v.
func (b Basis) Unpack(v []float64) (c Curve) {
	for side := range c {
		for j := 0; j <= b.Order; j++ {
			c[side][j] = v[b.Index(side, j)]
		}
	}
	return c
}

// PowerSums holds Σ w·uʲ on each side, up to j = 2·MaxOrder.
type PowerSums [2][2*MaxOrder + 1]float64

// Add adds the rows of one side.
func (s *PowerSums) Add(side int, w, u []float64) {
	var s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10 float64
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
		t *= v
		s5 += t
		t *= v
		s6 += t
		t *= v
		s7 += t
		t *= v
		s8 += t
		t *= v
		s9 += t
		s10 += t * v
	}
	w = w[:len(u)]
	i := 0
	for ; i < len(u)-3; i += 4 {
		add(w[i], u[i])
		add(w[i+1], u[i+1])
		add(w[i+2], u[i+2])
		add(w[i+3], u[i+3])
	}
	for ; i < len(u); i++ {
		add(w[i], u[i])
	}
	for j, sum := range [...]float64{s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10} {
		s[side][j] += sum
	}
}

// ErrSingular says that the rows do not determine the polynomial.
var ErrSingular = notice.Refuse(notice.SingularFit, "The fit is singular.", "Widen the bandwidth, or lower the order.")

// maxCondition bounds the condition number of a Gram matrix with unit
// diagonal. Past it, fewer than four digits of a coefficient are right.
const maxCondition = 1e12

// Gram is the factorised matrix Σ w·r·rᵀ.
type Gram struct {
	Basis
	// Mass is Σ w.
	Mass float64

	sums     PowerSums
	scale    []float64 // 1/√diagonal
	cholesky mat.Cholesky
}

// Factor factorises the Gram matrix that has these power sums.
func (b Basis) Factor(sums *PowerSums) (*Gram, error) {
	m := b.Size()
	entries := make([]float64, m*m)
	for side := range sums {
		for j := 0; j <= b.Order; j++ {
			for k := 0; k <= b.Order; k++ {
				entries[b.Index(side, j)*m+b.Index(side, k)] += sums[side][j+k]
			}
		}
	}
	g := &Gram{Basis: b, Mass: sums[Left][0] + sums[Right][0], sums: *sums, scale: make([]float64, m)}
	for i := range m {
		if !(entries[i*m+i] > 0) {
			return nil, ErrSingular
		}
		g.scale[i] = 1 / math.Sqrt(entries[i*m+i])
	}
	for i := range entries {
		entries[i] *= g.scale[i/m] * g.scale[i%m]
	}
	if !g.cholesky.Factorize(mat.NewSymDense(m, entries)) || !(g.cholesky.Cond() < maxCondition) {
		return nil, ErrSingular
	}
	return g, nil
}

// Solve returns the curve whose coefficients are G⁻¹c.
func (g *Gram) Solve(c Curve) Curve {
	v := make([]float64, len(g.scale))
	g.Pack(v, c)
	for i := range v {
		v[i] *= g.scale[i]
	}
	vector := mat.NewVecDense(len(v), v)
	_ = g.cholesky.SolveVecTo(vector, vector) // fails only past a condition number that Factor refuses
	for i := range v {
		v[i] *= g.scale[i]
	}
	return g.Unpack(v)
}

// Total returns Σ w·r.
func (g *Gram) Total() (total Curve) {
	for side := range total {
		copy(total[side][:], g.sums[side][:])
	}
	return total
}

// Form is the quadratic form r(u)ᵀG⁻¹r(u) on each side, as a polynomial in u.
type Form [2][2*MaxOrder + 1]float64

// Form returns r(u)ᵀG⁻¹r(u), which times a row's weight is its leverage.
func (g *Gram) Form() (form Form) {
	for side := range form {
		for j := 0; j <= g.Order; j++ {
			var unit Curve
			unit[side][j] = 1
			column := g.Solve(unit)
			for k := 0; k <= g.Order; k++ {
				form[side][j+k] += column[side][k]
			}
		}
	}
	return form
}

// Eval sets dst to the form's values on one side.
func (f *Form) Eval(dst []float64, side int, u []float64) {
	c := &f[side]
	c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10 := c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10]
	dst = dst[:len(u)]
	for i, v := range u {
		w := v * v
		dst[i] = c0 + w*(c2+w*(c4+w*(c6+w*(c8+w*c10)))) + v*(c1+w*(c3+w*(c5+w*(c7+w*c9))))
	}
}
