package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/local"
)

// The first two terms of a logDensity, which are zero if the density is smooth.
const (
	jumpTerm = iota
	kinkTerm
	breakTerms
)

// A logDensity is a Poisson regression of a histogram (Lindsey's method): the log
// of the density is one polynomial, plus a jump and a change of slope at the kink.
type logDensity struct {
	bins         []bin
	degree       int
	middle, half float64     // of the bins' range; the polynomial is in (x − middle)/half
	terms        [][]float64 // for each bin
	coefficients []float64
	expected     []float64    // each bin's fitted mass
	information  mat.Cholesky // of Σ expected·terms·termsᵀ
}

// fitLogDensity fits by reweighted least squares, and returns nil if the bins do not determine the fit.
func fitLogDensity(bins []bin, degree int) *logDensity {
	const maxSteps, tolerance = 30, 1e-6
	if len(bins) <= breakTerms+degree+1 {
		return nil
	}
	from, to := bins[0].from, bins[len(bins)-1].to
	f := &logDensity{bins: bins, degree: degree, middle: (from + to) / 2, half: (to - from) / 2}
	mass, _ := totals(bins)
	for _, b := range bins {
		f.terms = append(f.terms, f.termsAt(b.side, b.centre()))
		f.expected = append(f.expected, (b.mass+mass*b.width()/(to-from))/2)
	}
	for range maxSteps {
		if !f.step() {
			return nil
		}
		moved := 0.0
		for i, b := range bins {
			expected := b.width() * math.Exp(floats.Dot(f.terms[i], f.coefficients))
			moved += math.Abs(expected - f.expected[i])
			f.expected[i] = expected
		}
		if moved < tolerance*mass {
			return f
		}
	}
	return nil
}

// step takes one Newton step from the expected masses, and reports whether it could.
func (f *logDensity) step() bool {
	size := len(f.terms[0])
	information := make([]float64, size*size)
	sums := make([]float64, size)
	for i, b := range f.bins {
		expected := f.expected[i]
		if expected == 0 {
			continue
		}
		floats.AddScaled(sums, expected*math.Log(expected/b.width())+b.mass-expected, f.terms[i])
		for j, term := range f.terms[i] {
			floats.AddScaled(information[j*size:(j+1)*size], expected*term, f.terms[i])
		}
	}
	const maxCondition = 1e12
	if !f.information.Factorize(mat.NewSymDense(size, information)) || !(f.information.Cond() < maxCondition) {
		return false
	}
	f.coefficients = f.solve(sums)
	return true
}

func (f *logDensity) solve(v []float64) []float64 {
	solution := mat.NewVecDense(len(v), nil)
	_ = f.information.SolveVecTo(solution, mat.NewVecDense(len(v), v)) // fails only past a condition number that step refuses
	return solution.RawVector().Data
}

func (f *logDensity) termsAt(side int, x float64) []float64 {
	terms := make([]float64, breakTerms+f.degree+1)
	if side == local.Right {
		terms[jumpTerm], terms[kinkTerm] = 1, x/f.half
	}
	power := 1.0
	for j := breakTerms; j < len(terms); j++ {
		terms[j] = power
		power *= (x - f.middle) / f.half
	}
	return terms
}

// at returns the fitted mass per unit of x.
func (f *logDensity) at(side int, x float64) float64 {
	return math.Exp(floats.Dot(f.termsAt(side, x), f.coefficients))
}

// reachesKink reports whether both limits at the kink are within a millionfold of the
// window's average. Across a wide donut or an empty stretch, a polynomial can run away.
func (f *logDensity) reachesKink() bool {
	const factor = 1e6
	average := floats.Sum(f.expected) / (2 * f.half)
	left := f.at(local.Left, 0)
	right := f.at(local.Right, 0)
	return min(left, right) > average/factor && max(left, right) < average*factor
}

// unit turns a term's coefficient from logs into a jump, or a change of slope, in mass per unit of x.
// The level at the kink is the logarithmic mean of the two limits, which makes the jump their difference.
func (f *logDensity) unit(term int) float64 {
	level := f.at(local.Left, 0)
	if jump := f.coefficients[jumpTerm]; jump != 0 {
		level *= math.Expm1(jump) / jump
	}
	if term == kinkTerm {
		return level / f.half
	}
	return level
}

// inverse returns a term's row of the inverse of the information.
func (f *logDensity) inverse(term int) []float64 {
	unit := make([]float64, len(f.coefficients))
	unit[term] = 1
	return f.solve(unit)
}

// influence returns how far a unit of mass in each bin moves a term's coefficient.
func (f *logDensity) influence(term int) []float64 {
	row := f.inverse(term)
	influence := make([]float64, len(f.bins))
	for i, terms := range f.terms {
		influence[i] = floats.Dot(row, terms)
	}
	return influence
}

// likelihood returns the Poisson log likelihood, up to a constant.
func (f *logDensity) likelihood() (sum float64) {
	for i, b := range f.bins {
		sum += b.mass*floats.Dot(f.terms[i], f.coefficients) - f.expected[i]
	}
	return sum
}

// sampling returns the variance of a bin's mass over its mean, for independent rows: 1 without weights.
func (f *logDensity) sampling() float64 {
	mass, squares := totals(f.bins)
	return squares / mass
}

// dispersion returns the same ratio as the residuals show it, if that is larger.
func (f *logDensity) dispersion() float64 {
	squares := 0.0
	for i, b := range f.bins {
		squares += (b.mass - f.expected[i]) * (b.mass - f.expected[i])
	}
	freedom := float64(len(f.bins)-len(f.coefficients)) / float64(len(f.bins))
	return max(f.sampling(), squares/floats.Sum(f.expected)/freedom)
}

// roughness puts a placebo jump or kink at every edge between bins. It returns the sum of
// their squared scores over what independent rows would give, so about 1 for a smooth density.
func (f *logDensity) roughness(term int) float64 {
	var observed, expected float64
	shared := make([]float64, len(f.coefficients))
	for edge := 1; edge < len(f.bins); edge++ {
		var score, variance float64
		clear(shared)
		for i := edge; i < len(f.bins); i++ {
			placebo := 1.0
			if term == kinkTerm {
				placebo = (f.bins[i].centre() - f.bins[edge].from) / f.half
			}
			score += placebo * (f.bins[i].mass - f.expected[i])
			variance += placebo * placebo * f.expected[i]
			floats.AddScaled(shared, placebo*f.expected[i], f.terms[i])
		}
		observed += score * score
		expected += variance - floats.Dot(shared, f.solve(shared))
	}
	return observed / expected / f.sampling()
}

func totals(bins []bin) (mass, squares float64) {
	for _, b := range bins {
		mass += b.mass
		squares += b.squares
	}
	return mass, squares
}
