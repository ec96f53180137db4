package local

// These loops take most of a fit's time, and are shaped for WebAssembly. There a loop is several times slower
// once it is inlined into a large function, and a sum is several times faster when it takes four rows in each turn.
// A sum keeps the order of its terms: a band on a singular covariance magnifies a change in the last digit to the eighth.

// Multiply multiplies dst by the matching elements of by.
//
//go:noinline
func Multiply(dst, by []float64) {
	by = by[:len(dst)]
	for i := range dst {
		dst[i] *= by[i]
	}
}

// Shift sets dst to v + by.
//
//go:noinline
func Shift(dst, v []float64, by float64) {
	dst = dst[:len(v)]
	for i, value := range v {
		dst[i] = value + by
	}
}

//go:noinline
func scale(dst []float64, by float64) {
	for i := range dst {
		dst[i] *= by
	}
}

//go:noinline
func addScaled(dst []float64, scale float64, v []float64) {
	v = v[:len(dst)]
	for i := range dst {
		dst[i] += scale * v[i]
	}
}

//go:noinline
func addSquares(dst, v []float64) {
	v = v[:len(dst)]
	for i := range dst {
		dst[i] += v[i] * v[i]
	}
}

//go:noinline
func addBy(sums []float64, codes []int32, values []float64) {
	values = values[:len(codes)]
	for i, code := range codes {
		sums[code] += values[i]
	}
}

//go:noinline
func subtractBy(dst []float64, codes []int32, values []float64) {
	dst = dst[:len(codes)]
	for i, code := range codes {
		dst[i] -= values[code]
	}
}

// Dot returns Σ a·b.
//
//go:noinline
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	i := 0
	for ; i < len(a)-3; i += 4 {
		sum = sum + a[i]*b[i] + a[i+1]*b[i+1] + a[i+2]*b[i+2] + a[i+3]*b[i+3]
	}
	for ; i < len(a); i++ {
		sum += a[i] * b[i]
	}
	return sum
}

//go:noinline
func weightedDot(w, a, b []float64) float64 {
	a, b = a[:len(w)], b[:len(w)]
	var even, odd float64 // two sums do not wait for each other
	i := 0
	for ; i < len(w)-3; i += 4 {
		even = even + w[i]*a[i]*b[i] + w[i+2]*a[i+2]*b[i+2]
		odd = odd + w[i+1]*a[i+1]*b[i+1] + w[i+3]*a[i+3]*b[i+3]
	}
	for ; i < len(w); i += 2 {
		even += w[i] * a[i] * b[i]
		if i+1 < len(w) {
			odd += w[i+1] * a[i+1] * b[i+1]
		}
	}
	return even + odd
}
