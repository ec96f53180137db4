package cct

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// maxOrder is that of the first pilot fit, three above the user's 3. It is past what package local holds.
const maxOrder = 6

// maxCondition bounds the condition number of a Gram matrix with unit diagonal. Past it, under four digits are right.
const maxCondition = 1e12

// A stretch is the rows [lo, hi) of the sample, all on one side of the kink.
type stretch struct{ side, lo, hi int }

func sideOf(span local.Span, side int) stretch {
	lo, hi := span.Side(side)
	return stretch{side, lo, hi}
}

func (s stretch) len() int { return s.hi - s.lo }

// A column holds values for the sample's rows from first on.
type column struct {
	first  int
	values []float64
}

func (c column) on(s stretch) []float64 { return c.values[s.lo-c.first : s.hi-c.first] }

type polynomial [maxOrder + 1]float64

func (p *polynomial) at(t float64) float64 {
	return p[0] + t*(p[1]+t*(p[2]+t*(p[3]+t*(p[4]+t*(p[5]+t*p[6])))))
}

// addMoments adds Σ w·tʲ to p[j], and multiplies w by t⁷ for the next seven.
func (p *polynomial) addMoments(w, t []float64) {
	var s0, s1, s2, s3, s4, s5, s6 float64
	w = w[:len(t)]
	for i, v := range t {
		square := v * v
		even := w[i]
		s0 += even
		s1 += even * v
		even *= square
		s2 += even
		s3 += even * v
		even *= square
		s4 += even
		s5 += even * v
		even *= square
		s6 += even
		w[i] = even * v
	}
	for j, sum := range [...]float64{s0, s1, s2, s3, s4, s5, s6} {
		p[j] += sum
	}
}

// A sideFit is the weighted least-squares problem of one side, at one order and bandwidth.
type sideFit struct {
	stretch
	model *fit.Model
	order int
	// k is the kernel's weight times the row's. The polynomial is in t = (x − centre)/width,
	// about the middle row, which keeps order 6 well conditioned.
	k, t          []float64
	centre, width float64

	scale    polynomial // 1/√diagonal
	cholesky mat.Cholesky
}

// newSideFit factorises the fit on the rows that have weight at bandwidth g.
func newSideFit(m *fit.Model, rows stretch, order int, g float64) (*sideFit, error) {
	x := m.Sample.X[rows.lo:rows.hi]
	where := fmt.Sprintf("Within %s of the kink, the %s side", words.Number(g, 3), local.SideNames[rows.side])
	if n := local.Distinct(x, order+1); n <= order || len(x) < order+2 {
		cause := fmt.Sprintf("%s has %s with %s of %s, too few for a fit of order %d.",
			where, words.Count(len(x), "row"), words.Count(local.Distinct(x, len(x)), "distinct value"), words.Quote(m.Spec.Running),
			order)
		return nil, notice.Refuse(notice.TooFewRows, cause, "")
	}
	f := &sideFit{stretch: rows, model: m, order: order, centre: x[len(x)/2], width: x[len(x)-1] - x[0]}
	f.k = m.Job.Floats(len(x))
	f.t = m.Job.Floats(len(x))
	var low, high polynomial
	var scratch []float64
	for lo, hi := range m.Job.Chunks(0, len(x)) {
		k, t := f.k[lo:hi], f.t[lo:hi]
		f.place(k, t, x[lo:hi], g)
		if m.Sample.Weight != nil {
			local.Multiply(k, m.Sample.Weight[rows.lo+lo:])
		}
		scratch = append(scratch[:0], k...)
		low.addMoments(scratch, t)
		high.addMoments(scratch, t)
	}
	if !f.factorise(append(low[:], high[:]...)) {
		cause := fmt.Sprintf("%s has values of %s too close together for a fit of order %d.", where, words.Quote(m.Spec.Running), order)
		return nil, notice.Refuse(notice.SingularFit, cause, "")
	}
	return f, nil
}

func (f *sideFit) place(k, t, x []float64, g float64) {
	kernel := f.model.Kernel
	for i, v := range x {
		t[i] = (v - f.centre) / f.width
		k[i] = kernel.At(min(math.Abs(v/g), 1)) // rounding can put a row of the uniform kernel's edge past it
	}
}

func (f *sideFit) factorise(powerSums []float64) bool {
	gram := mat.NewSymDense(f.order+1, nil)
	for i := range f.order + 1 {
		if !(powerSums[2*i] > 0) {
			return false
		}
		f.scale[i] = 1 / math.Sqrt(powerSums[2*i])
		for j := range i + 1 {
			gram.SetSym(j, i, powerSums[i+j]*f.scale[i]*f.scale[j])
		}
	}
	return f.cholesky.Factorize(gram) && f.cholesky.Cond() < maxCondition
}

// solve returns G⁻¹c.
func (f *sideFit) solve(c polynomial) (solution polynomial) {
	v := solution[:f.order+1]
	copy(v, c[:])
	local.Multiply(v, f.scale[:])
	vector := mat.NewVecDense(len(v), v)
	_ = f.cholesky.SolveVecTo(vector, vector) // fails only past a condition number that factorise refuses
	local.Multiply(v, f.scale[:])
	return solution
}

// weights returns the a for which Σ a·z is the fit's coefficient on (x/unit)^ν.
func (f *sideFit) weights(nu int, unit float64) []float64 {
	var contrast polynomial
	for j := nu; j <= f.order; j++ {
		contrast[j] = float64(combin.Binomial(j, nu)) * math.Pow(-f.centre/f.width, float64(j-nu)) * math.Pow(unit/f.width, float64(nu))
	}
	p := f.solve(contrast)
	a := f.model.Job.Floats(f.len())
	for lo, hi := range f.model.Job.Chunks(0, len(a)) {
		for i := lo; i < hi; i++ {
			a[i] = f.k[i] * p.at(f.t[i])
		}
	}
	return a
}

// coefficient returns Σ a·z for the weights of a coefficient past the intercept.
// Those sum to zero, so z is taken about its first value, and loses no digits to its origin.
func (f *sideFit) coefficient(a []float64, z column) (sum float64) {
	values := z.on(f.stretch)
	for lo, hi := range f.model.Job.Chunks(0, len(a)) {
		for i := lo; i < hi; i++ {
			sum += a[i] * (values[i] - values[0])
		}
	}
	return sum
}

// leak returns Σ a·(x/unit)^(order+1): how much of the first term that the fit omits goes into a coefficient.
func (f *sideFit) leak(a []float64, unit float64) (sum float64) {
	x := f.model.Sample.X[f.lo:f.hi]
	for lo, hi := range f.model.Job.Chunks(0, len(a)) {
		for i := lo; i < hi; i++ {
			term, u := a[i], x[i]/unit
			for range f.order + 1 {
				term *= u
			}
			sum += term
		}
	}
	return sum
}

// residuals returns z less its fit, on rows that may reach past the fit's own.
func (f *sideFit) residuals(z column, rows stretch) []float64 {
	j := f.model.Job
	fitted := z.on(f.stretch)
	origin := fitted[0]
	var moments polynomial
	var scratch []float64
	for lo, hi := range j.Chunks(0, f.len()) {
		scratch = scratch[:0]
		for i := lo; i < hi; i++ {
			scratch = append(scratch, f.k[i]*(fitted[i]-origin))
		}
		moments.addMoments(scratch, f.t[lo:hi])
	}
	curve := f.solve(moments)
	e := j.Floats(rows.len())
	x := f.model.Sample.X[rows.lo:rows.hi]
	values := z.on(rows)
	for lo, hi := range j.Chunks(0, len(e)) {
		for i := lo; i < hi; i++ {
			e[i] = values[i] - origin - curve.at((x[i]-f.centre)/f.width)
		}
	}
	return e
}
