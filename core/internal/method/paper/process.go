package paper

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
)

// maxDrawnRows is the largest window that is drawn row by row. Given the data, the multiplier
// process is exactly normal, and past this size the pivotal one is nearly so.
const maxDrawnRows = 10_000

// batch is the number of draws that share one pass over the rows.
const batch = 4096

// A process draws the errors of some points row by row, with independent ξ and U.
// Its matrix has a column of ξ's loadings for each point, then one for each pivot.
type process struct {
	columns    []influence.Value
	matrix     *influence.Matrix
	points     int
	multiplied []int // the points that have a ξ part
	pivots     []pivot
	cells      cells
}

// A pivot is all of one point's quantile terms on one window. They share a
// loading, so their sum is a step function of U: score, by cell.
type pivot struct {
	point   int
	loading *loading
	score   []float64
}

// cells splits (0, 1) at every τ in use.
type cells struct {
	ends  []float64 // ascending, and the last is 1
	guide []int32   // the first cell that reaches each multiple of 1/len(guide)
}

func newCells(taus []float64) cells {
	c := cells{ends: slices.Compact(slices.Sorted(slices.Values(append(taus, 1)))), guide: make([]int32, 1024)}
	for i := range c.guide {
		first, _ := slices.BinarySearch(c.ends, float64(i)/float64(len(c.guide)))
		c.guide[i] = int32(first)
	}
	return c
}

func (c *cells) of(u float64) int32 {
	cell := c.guide[int(u*float64(len(c.guide)))]
	for u > c.ends[cell] {
		cell++
	}
	return cell
}

// covariance returns E[a(U)·b(U)] for step functions of mean zero.
func (c *cells) covariance(a, b []float64) (sum float64) {
	start := 0.0
	for i, end := range c.ends {
		sum += (end - start) * a[i] * b[i]
		start = end
	}
	return sum
}

func newProcess(points []fit.Point) *process {
	var taus []float64
	for _, point := range points {
		for _, term := range point.Value.Terms {
			if q, ok := term.Source.(*pivotal); ok {
				taus = append(taus, q.tau)
			}
		}
	}
	p := &process{points: len(points), cells: newCells(taus)}
	columns := make([]influence.Value, len(points))
	for i, point := range points {
		for _, term := range point.Value.Terms {
			q, ok := term.Source.(*pivotal)
			if !ok {
				columns[i].Terms = append(columns[i].Terms, term)
				continue
			}
			unit := q.window.Kink(1)
			k := slices.IndexFunc(p.pivots, func(v pivot) bool { return v.point == i && v.loading == q.loading })
			if k < 0 {
				k = len(p.pivots)
				p.pivots = append(p.pivots, pivot{i, q.loading, make([]float64, len(p.cells.ends))})
				columns = append(columns, influence.Value{Terms: []influence.Term{{Source: q.loading, Contrast: unit}}})
			}
			weight := term.Contrast.Dot(unit) / unit.Dot(unit) / q.density
			for cell, end := range p.cells.ends {
				p.pivots[k].score[cell] += weight * q.tau
				if end <= q.tau {
					p.pivots[k].score[cell] -= weight
				}
			}
		}
		if len(columns[i].Terms) > 0 {
			p.multiplied = append(p.multiplied, i)
		}
	}
	p.columns = columns
	p.matrix = influence.NewMatrix(columns)
	return p
}

// deviations returns each point's standard deviation in closed form.
func (p *process) deviations(j *job.Job) []float64 {
	sums := make([]float64, p.points)
	for _, columns := range p.matrix.Blocks(j) {
		for _, i := range p.multiplied {
			sums[i] += floats.Dot(columns[i], columns[i])
		}
		for k, a := range p.pivots {
			for l, b := range p.pivots {
				if a.point == b.point {
					sums[a.point] += floats.Dot(columns[p.points+k], columns[p.points+l]) * p.cells.covariance(a.score, b.score)
				}
			}
		}
	}
	for i, sum := range sums {
		sums[i] = math.Sqrt(sum)
	}
	return sums
}

// covariance returns that of the draws, in closed form.
func (p *process) covariance(j *job.Job) (*mat.SymDense, error) {
	products, err := influence.Covariance(j, p.columns, nil)
	if err != nil {
		return nil, err
	}
	sigma := mat.NewSymDense(p.points, nil)
	sigma.CopySym(products)
	for k, a := range p.pivots {
		for l, b := range p.pivots {
			if a.point <= b.point {
				shared := products.At(p.points+k, p.points+l) * p.cells.covariance(a.score, b.score)
				sigma.SetSym(a.point, b.point, sigma.At(a.point, b.point)+shared)
			}
		}
	}
	return sigma, nil
}

func (p *process) draw(j *job.Job, random *rand.Rand, draws int, visit func([]float64)) {
	normals := make([]float64, job.Chunk)
	cells := make([]int32, job.Chunk)
	for ; draws > 0; draws -= batch {
		sums := make([]float64, min(draws, batch)*p.points)
		for _, columns := range p.matrix.Blocks(j) {
			rows := len(columns[0])
			for draw := range slices.Chunk(sums, p.points) {
				p.addMultipliers(draw, columns, normals[:rows], random)
				p.addPivots(draw, columns[p.points:], cells[:rows], random)
				j.Tick(rows * (1 + len(columns)/4))
			}
		}
		for draw := range slices.Chunk(sums, p.points) {
			visit(draw)
		}
	}
}

func (p *process) addMultipliers(draw []float64, columns [][]float64, normals []float64, random *rand.Rand) {
	if len(p.multiplied) == 0 {
		return
	}
	for i := range normals {
		normals[i] = random.NormFloat64()
	}
	for _, i := range p.multiplied {
		draw[i] += floats.Dot(columns[i], normals)
	}
}

func (p *process) addPivots(draw []float64, loadings [][]float64, cells []int32, random *rand.Rand) {
	if len(p.pivots) == 0 {
		return
	}
	for i := range cells {
		cells[i] = p.cells.of(random.Float64())
	}
	for k, pivot := range p.pivots {
		draw[pivot.point] += scoreSum(loadings[k], pivot.score, cells)
	}
}

func scoreSum(loading, score []float64, cells []int32) (sum float64) {
	loading = loading[:len(cells)]
	for i, cell := range cells {
		sum += loading[i] * score[cell]
	}
	return sum
}

// Law returns the paper's processes, scaled by √(n·h³) at each point.
func (p *Procedure) Law(points []fit.Point) (infer.Law, error) {
	process := newProcess(points)
	law := infer.Law{SE: process.deviations(p.model.Job), Draw: process.draw, Published: true}
	if process.matrix.Span.Len() > maxDrawnRows {
		sigma, err := process.covariance(p.model.Job)
		if err != nil {
			return law, err
		}
		law.Draw = infer.Gaussian(sigma).Draw
	}
	for _, point := range points {
		law.Scale = append(law.Scale, 1/math.Sqrt(float64(len(p.model.Sample.X))*point.H)/point.H)
	}
	law.Centred = law.Scale
	return law, nil
}
