package fit

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/local"
)

const (
	// Means are taken in up to meanBins bins, each of meanRows rows or more.
	meanBins = 200
	meanRows = 3
	// Medians are taken in medianBins bins, each from a few of its rows.
	medianBins      = 40
	leastMedianRows = 9
	mostMedianRows  = 31
	// valuesPerPower is the number of values of x that a curve needs for each of its powers.
	valuesPerPower = 6
	// collinearShare of a column's length is what rounding can leave of it.
	collinearShare = 1e-9
)

// bins summarise the treatment y along x, in bins of equal size. Their scatter shows any clustering in x.
type bins struct{ x, y []float64 }

func (m *Model) treatmentMeans() bins {
	m.Job.Tick(len(m.Sample.X) / 4)
	return m.binTreatment(min(meanBins, len(m.Sample.X)/meanRows), func(values []float64) float64 { return stat.Mean(values, nil) })
}

func (m *Model) treatmentMedians() bins {
	return m.binTreatment(medianBins, func(values []float64) float64 {
		few := thin(values, mostMedianRows)
		slices.Sort(few)
		return few[len(few)/2]
	})
}

func (m *Model) binTreatment(count int, summary func([]float64) float64) (b bins) {
	n := len(m.Sample.X)
	edges := make([]int, count+1)
	for i := range edges {
		edges[i] = i * n / count
	}
	// The edge nearest to the kink moves onto it, since a bin that held the kink would lie on neither side's line.
	mid := sort.SearchFloat64s(m.Sample.X, 0)
	if nearest := (mid*count + n/2) / n; nearest > 0 && nearest < count {
		edges[nearest] = mid
	}
	for i := range count {
		rows := local.Span{Lo: edges[i], Hi: edges[i+1]}
		b.x = append(b.x, summary(rows.Cut(m.Sample.X)))
		b.y = append(b.y, summary(rows.Cut(m.Sample.B)))
	}
	return b
}

// thin returns a copy of at most so many values, evenly spaced.
func thin(values []float64, most int) []float64 {
	few := make([]float64, min(len(values), most))
	for i := range few {
		few[i] = values[int((float64(i)+0.5)*float64(len(values))/float64(len(few)))]
	}
	return few
}

func (b bins) column(f func(x float64) float64) []float64 {
	column := make([]float64, len(b.x))
	for i, x := range b.x {
		column[i] = f(x)
	}
	return column
}

func (b bins) hinge(at float64) []float64 {
	return b.column(func(x float64) float64 { return max(x-at, 0) })
}

// arc is a power of the hinge.
func (b bins) arc(at, power float64) []float64 {
	span := b.x[len(b.x)-1] - b.x[0]
	return b.column(func(x float64) float64 { return math.Pow(max(x-at, 0)/span, power) })
}

func (b bins) step(at float64) []float64 {
	return b.column(func(x float64) float64 {
		if x < at {
			return 0
		}
		return 1
	})
}

// curve spans a line with the stated kink, and the powers of z = asinh((x − median)/IQR), which follow a long tail too.
func (b bins) curve(degree int, broken bool) (curve basis) {
	n := len(b.x)
	spread := b.x[3*n/4] - b.x[n/4]
	if !(spread > 0) {
		spread = b.x[n-1] - b.x[0]
	}
	z := b.column(func(x float64) float64 { return math.Asinh((x - b.x[n/2]) / spread) })
	power := b.column(func(float64) float64 { return 1 })
	for range 1 + local.Distinct(b.x, degree*valuesPerPower)/valuesPerPower {
		curve.add(power)
		floats.Mul(power, z)
	}
	curve.add(b.x)
	curve.add(b.hinge(0))
	if broken {
		curve.add(b.step(0))
	}
	return curve
}

// A basis is orthonormal columns, by Gram and Schmidt's method.
type basis [][]float64

func (q basis) residuals(column []float64) []float64 {
	rest := slices.Clone(column)
	for _, unit := range q {
		floats.AddScaled(rest, -floats.Dot(rest, unit), unit)
	}
	return rest
}

// remainder returns what the basis leaves of a column and its length, which is 0 if that is only rounding error.
func (q basis) remainder(column []float64) (rest []float64, length float64) {
	rest = q.residuals(column)
	length = math.Sqrt(floats.Dot(rest, rest))
	if !(length > collinearShare*math.Sqrt(floats.Dot(column, column))) {
		return nil, 0
	}
	return rest, length
}

func (q *basis) add(column []float64) {
	if rest, length := q.remainder(column); length > 0 {
		floats.Scale(1/length, rest)
		*q = append(*q, rest)
	}
}

// coefficient returns a further column's, with its classical standard error, given the outcome's residuals on the basis.
func (q basis) coefficient(column, residuals []float64) (value, se float64) {
	rest, length := q.remainder(column)
	freedom := len(column) - len(q) - 1
	if length == 0 || freedom < 1 {
		return 0, math.Inf(1)
	}
	explained := floats.Dot(rest, residuals) / length
	variance := max(0, floats.Dot(residuals, residuals)-explained*explained) / float64(freedom)
	return explained / length, math.Sqrt(variance) / length
}

// sizesOf returns the upper quartile and the largest of the sizes of residuals.
func sizesOf(residuals []float64) (typical, largest float64) {
	sizes := make([]float64, len(residuals))
	for i, e := range residuals {
		sizes[i] = math.Abs(e)
	}
	slices.Sort(sizes)
	return sizes[3*len(sizes)/4], sizes[len(sizes)-1]
}
