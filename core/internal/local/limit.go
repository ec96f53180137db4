package local

import (
	"math"
	"sync"
)

// Limit holds the large-sample constants of a kernel and an order: the Γ, ϑ and
// Ψ of Wang and Zhang's appendix B. Its curves are polynomials in the signed x/h.
type Limit struct {
	order   int
	gamma   *Gram
	moments [2][2][2*MaxOrder + 2]float64 // by side, of K and of K²
}

var limits sync.Map // [2]any{kernel, basis} → *Limit

// Limit returns the kernel's constants for continuous fits of an order below MaxOrder.
func (k Kernel) Limit(order int) *Limit { return Basis{Order: order}.Limit(k) }

// Limit returns a kernel's constants for this basis.
func (b Basis) Limit(k Kernel) *Limit {
	key, order := [2]any{k, b}, b.Order
	if known, ok := limits.Load(key); ok {
		return known.(*Limit)
	}
	l := &Limit{order: order}
	var sums PowerSums
	for j := range 2*order + 2 {
		for power := range 2 {
			moment := k.Moment(j, power+1)
			l.moments[Right][power][j] = moment
			l.moments[Left][power][j] = moment * math.Pow(-1, float64(j))
		}
		sums[Left][j], sums[Right][j] = l.moments[Left][0][j], l.moments[Right][0][j]
	}
	gamma, err := b.Factor(&sums)
	if err != nil {
		panic("local: Γ is positive definite for every kernel")
	}
	l.gamma = gamma
	limits.Store(key, l)
	return l
}

// Difference returns the contrast of the right coefficient on uᵛ less the left.
func Difference(nu int) (g Curve) {
	g[Left][nu], g[Right][nu] = -1, 1
	return g
}

// Gram returns the limit of a window's Σ k·r·rᵀ, which is n·h·f·Γ, where
// rowsPerUnit is n times the density f at the kink.
func (l *Limit) Gram(w *Window, rowsPerUnit float64) (*Gram, error) {
	var sums PowerSums
	for side := range sums {
		for j := 0; j <= 2*l.order; j++ {
			sums[side][j] = rowsPerUnit * w.H * l.moments[side][0][j] * math.Pow(w.H/w.Scale[side], float64(j))
		}
	}
	return l.gamma.Factor(&sums)
}

// Bias returns the contrast of a fit one order higher that estimates the
// leading bias of g: gᵀΓ⁻¹ϑ⁺ and gᵀΓ⁻¹ϑ⁻ on the top two coefficients.
func (l *Limit) Bias(g Curve) (bias Curve) {
	for side, a := range l.gamma.Solve(g) {
		for j := 0; j <= l.order; j++ {
			bias[side][l.order+1] += a[j] * l.moments[side][0][j+l.order+1]
		}
	}
	return bias
}

// Variance returns gᵀΓ⁻¹Ψ⁻Γ⁻¹g and gᵀΓ⁻¹Ψ⁺Γ⁻¹g.
func (l *Limit) Variance(g Curve) (variance [2]float64) {
	for side, a := range l.gamma.Solve(g) {
		for j := 0; j <= l.order; j++ {
			for k := 0; k <= l.order; k++ {
				variance[side] += a[j] * a[k] * l.moments[side][1][j+k]
			}
		}
	}
	return variance
}
