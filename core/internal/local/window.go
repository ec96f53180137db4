package local

import (
	"iter"
	"math"
	"slices"
	"sort"

	"rkdlab/core/internal/job"
)

// Rows are the running variable less the kink, sorted, with positive weights.
type Rows struct {
	X      []float64
	Weight []float64 // nil when all are 1
	// Slack is the rounding error in X. A row this near an edge is on it.
	Slack float64
}

// Span locates a window: rows [Lo, Mid) are on the left and [Mid, Hi) on the right.
type Span struct {
	Lo, Mid, Hi int

	omitted *omissions // nil when every row counts
}

// Span returns the rows that have a positive kernel weight at bandwidth h. Only the uniform kernel has any on its edge.
func (r Rows) Span(kernel Kernel, h float64) Span {
	mid := sort.SearchFloat64s(r.X, 0)
	edge := h - min(r.Slack, h/2)
	if kernel == Uniform {
		edge = h + r.Slack
	}
	inside := func(i int) bool { return kernel.At(r.X[i]/edge) > 0 }
	return Span{
		Lo:  sort.Search(mid, inside),
		Mid: mid,
		Hi:  mid + sort.Search(len(r.X)-mid, func(i int) bool { return !inside(mid + i) }),
	}
}

// Side returns the rows of one side.
func (s Span) Side(side int) (lo, hi int) {
	if side == Left {
		return s.Lo, s.Mid
	}
	return s.Mid, s.Hi
}

// Count returns the number of rows on one side, with any that are omitted.
func (s Span) Count(side int) int {
	lo, hi := s.Side(side)
	return hi - lo
}

// Len returns the number of rows.
func (s Span) Len() int { return s.Hi - s.Lo }

// Cut returns the span's part of a column of the sample.
func (s Span) Cut(column []float64) []float64 { return column[s.Lo:s.Hi] }

// Distinct counts the distinct values of the sorted x, and stops at limit.
func Distinct(x []float64, limit int) (n int) {
	for ; len(x) > 0 && n < limit; n++ {
		x = x[sort.Search(len(x), func(i int) bool { return x[i] > x[0] }):]
	}
	return n
}

// Window is the rows within one bandwidth of the kink. Its columns start at Span.Lo.
type Window struct {
	Span
	H float64
	K []float64 // the kernel's weight times the row's

	// U is x/Scale, in [0, 1] on both sides. Scaling each side by its own
	// farthest row keeps fits well conditioned in any units and at any bandwidth.
	U     []float64
	Scale [2]float64

	Job *job.Job
}

// Window returns the window of bandwidth h.
func (r Rows) Window(j *job.Job, kernel Kernel, h float64) *Window {
	span := r.Span(kernel, h)
	w := &Window{Span: span, H: h, Scale: [2]float64{-h, h}, Job: j}
	w.U, w.K = j.Floats(span.Len()), j.Floats(span.Len())
	x := span.Cut(r.X)
	if span.Count(Left) > 0 {
		w.Scale[Left] = x[0]
	}
	if span.Count(Right) > 0 && x[len(x)-1] > 0 {
		w.Scale[Right] = x[len(x)-1]
	}
	w.EachBlock(func(b Block) {
		place(b.Of(w.U), b.Of(w.K), b.Of(x), w.Scale[b.Side], h, kernel)
		if r.Weight != nil {
			Multiply(b.Of(w.K), b.Of(span.Cut(r.Weight)))
		}
	})
	return w
}

//go:noinline
func place(u, k, x []float64, scale, h float64, kernel Kernel) {
	for i, v := range x {
		u[i] = v / scale
		k[i] = kernel.inside(math.Abs(v / h))
	}
}

// Block is at most job.Chunk consecutive rows of a window, all on one side.
type Block struct{ Side, Lo, Hi int }

// Of returns the block's part of a column of the window.
func (b Block) Of(column []float64) []float64 { return column[b.Lo:b.Hi] }

// Len returns the number of rows.
func (b Block) Len() int { return b.Hi - b.Lo }

// Blocks yields the window's rows in order, and ticks its job.
func (w *Window) Blocks() iter.Seq[Block] { return Blocks(w.Job, w.Count(Left), w.Len()) }

// EachBlock visits the blocks in any order, and on two cores if it can. So visit must tick no job.
func (w *Window) EachBlock(visit func(Block)) {
	_ = w.Job.Halves(w.Len(), 1, func(j *job.Job, lo, hi int) error { // it cannot fail
		for b := range Blocks(j, w.Count(Left)-lo, hi-lo) {
			visit(Block{b.Side, lo + b.Lo, lo + b.Hi})
		}
		return nil
	})
}

// MapBlocks returns a value for each of the window's Blocks, in order, and takes two cores if it can. So value must tick no job.
func MapBlocks[T any](w *Window, value func(Block) T) []T {
	blocks := slices.Collect(Blocks(nil, w.Count(Left), w.Len()))
	values := make([]T, len(blocks))
	_ = w.Job.Halves(len(blocks), job.Chunk, func(j *job.Job, lo, hi int) error { // it cannot fail
		for i := lo; i < hi; i++ {
			values[i] = value(blocks[i])
			j.Tick(blocks[i].Len())
		}
		return nil
	})
	return values
}

// On returns the same window, ticking another job.
func (w *Window) On(j *job.Job) *Window {
	other := *w
	other.Job = j
	return &other
}

// Blocks yields the rows [0, n), of which the first left are on the left.
func Blocks(j *job.Job, left, n int) iter.Seq[Block] {
	return func(yield func(Block) bool) {
		for lo := 0; lo < n; {
			b := Block{Right, lo, min(lo+job.Chunk, n)}
			if lo < left {
				b.Side, b.Hi = Left, min(b.Hi, left)
			}
			if !yield(b) {
				return
			}
			j.Tick(b.Len())
			lo = b.Hi
		}
	}
}

// Coefficient returns the contrast that picks a side's coefficient on (x/H)ʲ.
func (w *Window) Coefficient(side, j int) (c Curve) {
	c[side][j] = math.Pow(w.H/w.Scale[side], float64(j))
	return c
}

// Contrast restates a contrast of the coefficients on x/H as one of those on U.
func (w *Window) Contrast(g Curve) (c Curve) {
	for side := range g {
		for j, weight := range g[side] {
			if weight != 0 {
				c = c.Plus(weight, w.Coefficient(side, j))
			}
		}
	}
	return c
}

// Slope returns the contrast that picks a side's slope at the kink, per unit of x.
func (w *Window) Slope(side int) (c Curve) {
	c[side][1] = 1 / w.Scale[side]
	return c
}

// Kink returns the contrast (right slope − left slope)/slopeChange.
func (w *Window) Kink(slopeChange float64) Curve {
	return w.Slope(Right).Plus(-1, w.Slope(Left)).Times(1 / slopeChange)
}

// Trace returns points (kink + x, y) along each side of a curve, from left to right, out to x = ends.
func (w *Window) Trace(c Curve, ends [2]float64, kink float64) (sides [2][][2]float64) {
	const steps = 24
	for side, end := range ends {
		for i := range steps + 1 {
			if side == Left {
				i = steps - i
			}
			x := end * float64(i) / steps
			sides[side] = append(sides[side], [2]float64{kink + x, c[side].At(x / w.Scale[side])})
		}
	}
	return sides
}

// Gram factorises Σ weight·r·rᵀ.
func (w *Window) Gram(basis Basis, weight []float64) (*Gram, error) {
	parts := MapBlocks(w, func(b Block) (part PowerSums) {
		part.Add(b.Side, b.Of(weight), b.Of(w.U))
		return part
	})
	var sums PowerSums
	for i := range parts {
		for side := range sums {
			addScaled(sums[side][:], 1, parts[i][side][:])
		}
	}
	return basis.Factor(&sums)
}

// Residuals sets dst to z less the curve, and returns it.
func (w *Window) Residuals(dst, z []float64, c Curve) []float64 {
	for b := range w.Blocks() {
		c[b.Side].Subtract(b.Of(dst), b.Of(z), b.Of(w.U))
	}
	return dst
}

// EffectiveRows returns (Σk)²/Σk².
func (w *Window) EffectiveRows() float64 {
	var sum, squares float64
	for b := range w.Blocks() {
		for _, k := range b.Of(w.K) {
			sum += k
			squares += k * k
		}
	}
	return sum * sum / squares
}
