package quantreg

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
)

const (
	// tieTolerance is the residual, relative to the size of the coefficients,
	// below which a row lies on the curve.
	tieTolerance = 1e-12
	// pivotTolerance is the share of an edge's size by which the curve must move
	// at a row, for the row to enter the basis without making it singular.
	pivotTolerance = 1e-11
	// slopeTolerance is the rounding error of an edge's slope, relative to the
	// total weight times the edge's size.
	slopeTolerance = 1e-15
	// pivotsPerCoefficient is many times what a fit needs. Past it the method is
	// circling on rounding error, and the tolerances widen tenfold.
	pivotsPerCoefficient = 60
	// maxWidenings ends the search for good.
	maxWidenings = 6
)

var (
	errUnbounded = notice.Refuse(notice.NoConvergence, "The reduced problem has no minimum.", "")
	errCircling  = notice.Refuse(notice.NoConvergence, "Rounding error keeps the quantile fit from settling.", "")
)

// rows are weighted points, the first left of them on the left of the kink.
type rows struct {
	u, y, w []float64
	left    int
}

func (r *rows) side(i int) int {
	if i < r.left {
		return local.Left
	}
	return local.Right
}

// every copies each stride-th row, with its y less centre.
func (r *rows) every(stride int, centre float64) rows {
	n := (len(r.u) - stride/2 + stride - 1) / stride
	few := rows{u: make([]float64, n), y: make([]float64, n), w: make([]float64, n)}
	for k := range n {
		i := stride/2 + k*stride
		few.u[k], few.y[k], few.w[k] = r.u[i], r.y[i]-centre, r.w[i]
		if i < r.left {
			few.left++
		}
	}
	return few
}

// A node is a point that the curve passes through: a row, or a weightless pin
// that holds a starting curve until a row replaces it.
type node struct {
	side int
	u, y float64
	row  int // −1 for a pin
}

// A simplex minimises Σ w·ρ_τ(y − curve) − fixedᵀβ by exchanging one node at a
// time, and goes to the exact minimum along each edge (Barrodale and Roberts).
//
// Ties are broken as if y were y + ε·η for an infinitely small ε. Every step
// then lowers either the objective or its ε part, so no basis recurs.
type simplex struct {
	basis local.Basis
	job   *job.Job
	rows
	tau   float64
	fixed local.Curve // Σ w·ψ·r over rows outside the problem
	mass  float64     // the weight of all rows, outside ones too

	nodes      []node
	curve      local.Curve // through the nodes' y
	shadow     local.Curve // through the nodes' η
	widen, tie float64

	// residual is exactly 0 on the curve; there shift holds the ε part.
	residual, shift []float64

	lu           blas64.General
	pivots       []int
	edges, value []float64
	moved        []float64
	crossings    []order.Item
}

func newSimplex(j *job.Job, basis local.Basis) *simplex {
	m := basis.Size()
	return &simplex{
		basis: basis, job: j, nodes: make([]node, m), pivots: make([]int, m),
		lu:    blas64.General{Rows: m, Cols: m, Stride: m, Data: make([]float64, m*m)},
		edges: make([]float64, m*m), value: make([]float64, m), moved: make([]float64, job.Chunk),
	}
}

// pin places the nodes on a curve, at Chebyshev points.
func (s *simplex) pin(c local.Curve) {
	for side := range c {
		for j := 0; j <= s.basis.Order; j++ {
			u := (1 - math.Cos(math.Pi*float64(j)/float64(s.basis.Order))) / 2
			s.nodes[s.basis.Index(side, j)] = node{side, u, c[side].At(u), -1}
		}
	}
}

// solve moves the nodes to an optimal basis.
func (s *simplex) solve() error {
	s.residual, s.shift = resize(s.residual, len(s.u)), resize(s.shift, len(s.u))
	s.widen = 1
	stayed := false
	for range maxWidenings {
		for range pivotsPerCoefficient * len(s.nodes) {
			if !s.factor() {
				return local.ErrSingular
			}
			// A step along ties leaves the curve where it is. Keeping its residuals
			// keeps the set of ties, which rounding could otherwise change.
			if !stayed {
				s.placeCurve()
			}
			leaving, edge, slope := s.steepestEdge(s.gradient())
			if leaving < 0 {
				return nil
			}
			entering, ok := s.lineSearch(edge, slope)
			if !ok && s.nodes[leaving].row < 0 && slope >= -s.slopeNoise(edge) {
				entering, ok = s.lineSearch(edge.Times(-1), 0) // a pin may leave along a level edge either way
			}
			if !ok {
				return errUnbounded
			}
			stayed = s.residual[entering] == 0
			s.nodes[leaving] = node{s.side(entering), s.u[entering], s.y[entering], entering}
		}
		s.widen *= 10
		stayed = false
	}
	return errCircling
}

// factor factorises the nodes' design, and finds the edges: the curves that are
// 1 at one node and 0 at the others.
func (s *simplex) factor() bool {
	m := len(s.nodes)
	clear(s.lu.Data)
	for i, n := range s.nodes {
		power := 1.0
		for j := 0; j <= s.basis.Order; j++ {
			s.lu.Data[i*m+s.basis.Index(n.side, j)] = power
			power *= n.u
		}
	}
	if !lapack64.Getrf(s.lu, s.pivots) {
		return false
	}
	copy(s.edges, s.lu.Data)
	if !lapack64.Getri(blas64.General{Rows: m, Cols: m, Stride: m, Data: s.edges}, s.pivots, s.value, m) {
		return false
	}
	s.shadow = s.interpolate(func(n node) float64 { return eta(n.row) })
	return true
}

func (s *simplex) interpolate(height func(node) float64) local.Curve {
	for i, n := range s.nodes {
		s.value[i] = height(n)
	}
	lapack64.Getrs(blas.NoTrans, s.lu, blas64.General{Rows: len(s.nodes), Cols: 1, Stride: 1, Data: s.value}, s.pivots)
	return s.basis.Unpack(s.value)
}

func (s *simplex) placeCurve() {
	s.curve = s.interpolate(func(n node) float64 { return n.y })
	s.tie = s.widen * tieTolerance * size(s.curve)
	for b := range local.Blocks(s.job, s.left, len(s.u)) {
		s.curve[b.Side].Subtract(b.Of(s.residual), b.Of(s.y), b.Of(s.u))
		snap(b.Of(s.residual), s.tie)
	}
	for _, n := range s.nodes {
		if n.row >= 0 {
			s.residual[n.row] = 0
		}
	}
}

func snap(residual []float64, tolerance float64) {
	for i, r := range residual {
		if math.Abs(r) <= tolerance {
			residual[i] = 0
		}
	}
}

// gradient returns Σ w·ψ·r over all rows but the nodes, with ψ = τ − 1{below}.
func (s *simplex) gradient() local.Curve {
	g := s.fixed
	for b := range local.Blocks(s.job, s.left, len(s.u)) {
		psi := s.moved[:b.Len()]
		s.score(psi, b)
		for _, n := range s.nodes {
			if b.Lo <= n.row && n.row < b.Hi {
				psi[n.row-b.Lo], s.shift[n.row] = 0, 0
			}
		}
		g[b.Side].AddMoments(b.Of(s.w), psi, b.Of(s.u))
	}
	return g
}

func (s *simplex) score(psi []float64, b local.Block) {
	centre, shadow := s.tau-0.5, &s.shadow[b.Side]
	u, shift := b.Of(s.u), b.Of(s.shift)
	for i, r := range b.Of(s.residual) {
		if r == 0 {
			r = eta(b.Lo+i) - shadow.At(u[i])
			shift[i] = r
		}
		psi[i] = centre + math.Copysign(0.5, r)
	}
}

// steepestEdge returns the node to release, the way the curve then moves, and
// the objective's slope that way. The node is −1 when no edge descends.
func (s *simplex) steepestEdge(gradient local.Curve) (leaving int, edge local.Curve, slope float64) {
	m := len(s.nodes)
	leaving = -1
	best, pinned := 0.0, false
	for k, n := range s.nodes {
		for i := range m {
			s.value[i] = s.edges[i*m+k]
		}
		lift := s.basis.Unpack(s.value)
		pull, weight := gradient.Dot(lift), 0.0
		if n.row >= 0 {
			weight = s.w[n.row]
		}
		descent := weight*(1-s.tau) - pull
		if down := weight*s.tau + pull; down < descent {
			descent, lift = down, lift.Times(-1)
		}
		// Pins leave first, since a basis of rows is what ends the search.
		steepness := descent / size(lift)
		if n.row < 0 && (!pinned || steepness < best) || !pinned && steepness < best && descent < -s.slopeNoise(lift) {
			leaving, edge, slope, best, pinned = k, lift, descent, steepness, n.row < 0
		}
	}
	return leaving, edge, slope
}

func (s *simplex) slopeNoise(edge local.Curve) float64 {
	return s.widen * slopeTolerance * s.mass * size(edge)
}

// lineSearch returns the row at which the objective stops falling along an edge.
// Each row that the curve crosses adds w·|movement| to the slope.
func (s *simplex) lineSearch(edge local.Curve, slope float64) (row int, ok bool) {
	s.crossings = resize(s.crossings, len(s.u)+1)
	n := 0
	for b := range local.Blocks(s.job, s.left, len(s.u)) {
		moved := s.moved[:b.Len()]
		edge[b.Side].Eval(moved, b.Of(s.u))
		n += s.cross(s.crossings[n:], moved, b, pivotTolerance*size(edge))
	}
	item, ok := order.Select(s.job, s.crossings[:n], -slope-s.slopeNoise(edge)/2)
	return int(item.Row), ok
}

// cross lists the rows that the moving curve will meet, keyed by when. Ties
// come first, in the order of their ε parts, which −1/t preserves below zero.
func (s *simplex) cross(dst []order.Item, moved []float64, b local.Block, still float64) (n int) {
	residual, shift, w := b.Of(s.residual), b.Of(s.shift), b.Of(s.w)
	for i, d := range moved {
		r := residual[i]
		if !(math.Abs(d) > still) {
			continue
		}
		if r == 0 {
			if t := shift[i] / d; t > 0 {
				dst[n] = order.Item{Key: -1 / t, Weight: w[i] * math.Abs(d), Row: int32(b.Lo + i)}
				n++
			}
			continue
		}
		// Writing every row and keeping half of them avoids an unpredictable branch.
		t := r / d
		dst[n] = order.Item{Key: t, Weight: w[i] * math.Abs(d), Row: int32(b.Lo + i)}
		n += int(0.5 + math.Copysign(0.5, t))
	}
	return n
}

// eta is a row's fixed pseudo-random tie-breaker in [0, 1), from SplitMix64's mixer.
func eta(row int) float64 {
	z := uint64(row+2) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return float64(int64((z^z>>31)>>11)) / (1 << 53)
}

// size bounds a curve's height over the window, and so scales its rounding error.
func size(c local.Curve) (sum float64) {
	for side := range c {
		for _, v := range c[side] {
			sum += math.Abs(v)
		}
	}
	return sum
}

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/8)
	}
	return s[:n]
}
