package quantreg

import (
	"iter"
	"math"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/order"
)

const (
	// cells is the number in a column.
	cells = 96
	// rangeProbes is the number of a column's rows whose range its cells divide.
	rangeProbes = 32
)

// A grid files a window's rows by u and y, so that a pass along a curve visits only the cells that it touches.
// Of the other rows it knows the sums.
type grid []*column

// A column is a block of rows, in cells of equal height. The end cells take the tails.
type column struct {
	local.Block
	// marks are the u of its first, middle and last rows.
	marks      [3]float64
	low, scale float64

	// The rows stand cell by cell. places are theirs in the block.
	u, y, w [job.Chunk]float64
	places  [job.Chunk]uint16
	starts  [cells + 1]uint16
	under   [cells + 1]local.Poly // Σ w·uʲ over the cells under each
}

// newGrid files a window's outcomes y, less centre.
func newGrid(w *local.Window, y []float64, centre float64) grid {
	return local.MapBlocks(w, func(b local.Block) *column {
		var centred [job.Chunk]float64
		local.Shift(centred[:], b.Of(y), -centre)
		return newColumn(b, b.Of(w.U), centred[:b.Len()], b.Of(w.K))
	})
}

func newColumn(b local.Block, u, y, w []float64) *column {
	c := &column{Block: b, marks: [3]float64{u[0], u[len(u)/2], u[len(u)-1]}}
	probes := make([]float64, 0, rangeProbes)
	for i := 0; i < len(y); i += len(y)/rangeProbes + 1 {
		probes = append(probes, y[i])
	}
	low, high := order.Range(nil, probes)
	c.low = low
	if scale := (cells - 2) / (high - low); !math.IsInf(scale, 0) {
		c.scale = scale
	}
	var homes [job.Chunk]uint8
	c.count(homes[:len(y)], y)
	for cell := range cells {
		c.starts[cell+1] += c.starts[cell]
	}
	c.arrange(homes[:len(y)], u, y, w)
	for cell := range cells {
		from, to := c.starts[cell], c.starts[cell+1]
		c.under[cell+1] = c.under[cell]
		c.under[cell+1].AddMoments(c.w[from:to], ones, c.u[from:to])
	}
	return c
}

var ones = slices.Repeat([]float64{1}, job.Chunk)

// cell never falls as y rises.
func (c *column) cell(y float64) int {
	position := (y-c.low)*c.scale + 1
	if position > 0 && position < cells {
		return int(position)
	}
	if position > 0 {
		return cells - 1
	}
	return 0
}

// count finds each row's cell, and leaves each cell's size in the next one's start.
//
//go:noinline
func (c *column) count(homes []uint8, y []float64) {
	for i := range homes {
		cell := c.cell(y[i])
		homes[i] = uint8(cell)
		c.starts[cell+1]++
	}
}

//go:noinline
func (c *column) arrange(homes []uint8, u, y, w []float64) {
	next := c.starts
	for i, cell := range homes {
		at := next[cell]
		next[cell]++
		c.u[at], c.y[at], c.w[at] = u[i], y[i], w[i]
		c.places[at] = uint16(i)
	}
}

// heights bounds a curve over the column: it leaves its chord by at most Δu²/8 times its second derivative.
func (c *column) heights(curve *local.Curve) (low, high float64) {
	const rounding = 1e-14
	p := &curve[c.Side]
	first, last := c.marks[0], c.marks[2]
	room := 0.0
	for j, coefficient := range p {
		room += math.Abs(coefficient) * (float64(j*(j-1))*(last-first)*(last-first)/8 + rounding)
	}
	return min(p.At(first), p.At(last)) - room, max(p.At(first), p.At(last)) + room
}

// A slab is some neighbouring cells of a column.
type slab struct {
	local.Block // the column's
	u, y, w     []float64
	places      []uint16
	// below and above are Σ w·uʲ over the column's other rows.
	below, above local.Poly
}

// row returns the place in the window of the slab's row i.
func (s *slab) row(i int) int32 { return int32(s.Lo) + int32(s.places[i]) }

// slabs yields, for each column, the cells that hold all its y between two heights. The next slab overwrites the last.
func (g grid) slabs(j *job.Job, heights func(*column) (low, high float64)) iter.Seq[*slab] {
	return func(yield func(*slab) bool) {
		var s slab
		for _, c := range g {
			low, high := heights(c)
			s = c.between(low, high)
			if !yield(&s) {
				return
			}
			j.Tick(cells + 2*len(s.u))
		}
	}
}

func (c *column) between(low, high float64) slab {
	first, end := 0, cells
	if order.Finite(high - low) {
		first, end = c.cell(low), c.cell(high)+1
	}
	from, to := c.starts[first], c.starts[end]
	s := slab{Block: c.Block, u: c.u[from:to], y: c.y[from:to], w: c.w[from:to], places: c.places[from:to], below: c.under[first]}
	for j, all := range c.under[cells] {
		s.above[j] = all - c.under[end][j]
	}
	return s
}
