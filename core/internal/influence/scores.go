package influence

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/job"
)

// Scores holds the ψ of some values, summed by unit: a row of the table, or a cluster. Those of different samples can so be matched.
type Scores struct {
	units []int32
	psi   [][]float64 // by value, then by position in units
}

// NewScores evaluates ψ. unit gives a row of the sample its unit, which is below count.
func NewScores(j *job.Job, values []Value, count int, unit func(row int) int32) *Scores {
	m, s := NewMatrix(values), &Scores{psi: make([][]float64, len(values))}
	s.units = make([]int32, 0, min(count, m.Span.Len()))
	positions, places := slices.Repeat([]int32{-1}, count), make([]int32, m.Span.Len())
	for lo, hi := range j.Chunks(0, len(places)) {
		for i := lo; i < hi; i++ {
			if m.Span.Omits(i) {
				places[i] = -1
				continue
			}
			u := unit(m.Span.Lo + i)
			if positions[u] < 0 {
				positions[u], s.units = int32(len(s.units)), append(s.units, u)
			}
			places[i] = positions[u]
		}
	}
	for c := range s.psi {
		s.psi[c] = j.Floats(len(s.units))
	}
	for first, psi := range m.Blocks(j) {
		for c, column := range psi {
			for i, v := range column {
				if place := places[first-m.Span.Lo+i]; place >= 0 {
					s.psi[c][place] += v
				}
			}
		}
	}
	return s
}

// Size returns the number of values held.
func (s *Scores) Size() int { return len(s.units) * len(s.psi) }

// Part is a multiple of one of the values in some Scores.
type Part struct {
	Scores *Scores
	Value  int
	Times  float64
}

// Joint returns the covariance of sums of parts. If the units are clusters, it is multiplied by G/(G−1), with G counting them all.
func Joint(j *job.Job, sums [][]Part, count int, clustered bool) *mat.SymDense {
	positions, seen := map[*Scores][]int32{}, make([]bool, count)
	units := make([]int32, 0, count)
	for _, part := range slices.Concat(sums...) {
		if positions[part.Scores] != nil {
			continue
		}
		places := slices.Repeat([]int32{-1}, count)
		for i, u := range part.Scores.units {
			places[u] = int32(i)
			if !seen[u] {
				seen[u], units = true, append(units, u)
			}
		}
		positions[part.Scores] = places
		j.Tick(count)
	}
	sigma, block := newProducts(j, len(sums)), make([][]float64, len(sums))
	for lo, hi := range j.Chunks(0, len(units)) {
		for c, parts := range sums {
			block[c] = append(block[c][:0], make([]float64, hi-lo)...)
			for _, part := range parts {
				part.addTo(block[c], units[lo:hi], positions[part.Scores])
			}
		}
		sigma.add(block)
	}
	covariance := mat.NewSymDense(len(sums), sigma.sums)
	if clustered {
		covariance.ScaleSym(float64(len(units))/float64(len(units)-1), covariance)
	}
	return covariance
}

func (p Part) addTo(dst []float64, units, positions []int32) {
	psi := p.Scores.psi[p.Value]
	for i, u := range units {
		if at := positions[u]; at >= 0 {
			dst[i] += p.Times * psi[at]
		}
	}
}
