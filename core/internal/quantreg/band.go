package quantreg

import (
	"math"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// A band is the rows whose distance from a curve is at most width times their spread.
type band struct {
	rows
	// spread is √(rᵀG⁻¹r): the band is wider where the curve is less certain.
	spread []float32
	index  []int32 // each row's place in the window, or nil if all are here
	around local.Curve
	width  float64
	// outside is Σ ±½·w·r over the other rows, with plus for those above.
	outside local.Curve
}

// A sieve is the scratch space for sorting a block of rows into a band.
type sieve struct {
	job   *job.Job
	signs [job.Chunk]float64
	found [job.Chunk]int32
}

// gather fills a band from one that contains it.
func (s *sieve) gather(dst, from *band, curve local.Curve, width float64) {
	*dst = band{
		rows: rows{u: dst.u[:0], y: dst.y[:0], w: dst.w[:0]}, spread: dst.spread[:0], index: dst.index[:0],
		around: curve, width: width, outside: from.outside,
	}
	for b := range local.Blocks(s.job, from.left, len(from.u)) {
		signs := s.signs[:b.Len()]
		curve[b.Side].Subtract(signs, b.Of(from.y), b.Of(from.u))
		inside := classify(s.found[:], signs, from.spread[b.Lo:b.Hi], width)
		dst.take(from, b.Lo, s.found[:inside])
		if b.Side == local.Left {
			dst.left = len(dst.u)
		}
		dst.outside[b.Side].AddMoments(b.Of(from.w), signs, b.Of(from.u))
	}
}

// classify lists the rows inside a band. It turns their residuals into 0, and the others' into ±½.
//
//go:noinline
func classify(found []int32, residual []float64, spread []float32, width float64) (n int) {
	spread = spread[:len(residual)]
	for i, r := range residual {
		residual[i] = math.Copysign(0.5, r)
		if math.Abs(r) <= width*float64(spread[i]) {
			residual[i] = 0
			found[n] = int32(i)
			n++
		}
	}
	return n
}

// take appends some of another band's rows, counted from first.
func (b *band) take(from *band, first int, found []int32) {
	for _, i := range found {
		row := int32(first) + i
		b.u = append(b.u, from.u[row])
		b.y = append(b.y, from.y[row])
		b.w = append(b.w, from.w[row])
		b.spread = append(b.spread, from.spread[row])
		if from.index != nil {
			row = from.index[row]
		}
		b.index = append(b.index, row)
	}
}

// roundingRoom allows for the error in a spread and a norm, whose Gram matrix may keep only four digits.
const roundingRoom = 1.02

// contains reports that the band holds all of another, without a look at any row.
// By Cauchy–Schwarz, a change c in the curve moves no row by more than its spread times √(cᵀGc).
func (b *band) contains(gram *local.Gram, curve local.Curve, width float64) bool {
	return roundingRoom*(gram.Norm(curve.Plus(-1, b.around))+width) < b.width
}

// isCrossed reports whether a row that is outside the band lies on another side of curve than of the band.
// Only the rows of among are tried.
func (s *sieve) isCrossed(b, among *band, curve local.Curve) bool {
	change := curve.Plus(-1, b.around)
	moved := make([]float64, job.Chunk)
	for block := range local.Blocks(s.job, among.left, len(among.u)) {
		before := s.signs[:block.Len()]
		change[block.Side].Eval(moved, block.Of(among.u))
		b.around[block.Side].Subtract(before, block.Of(among.y), block.Of(among.u))
		if crosses(before, moved, among.spread[block.Lo:block.Hi], b.width) {
			return true
		}
	}
	return false
}

//go:noinline
func crosses(residual, moved []float64, spread []float32, width float64) bool {
	for i, r := range residual {
		if !(moved[i]/r <= 1) && math.Abs(r) > width*float64(spread[i]) {
			return true
		}
	}
	return false
}
