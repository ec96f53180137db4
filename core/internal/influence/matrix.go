package influence

import (
	"iter"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// Matrix evaluates the ψ of several values, a block of rows at a time.
type Matrix struct {
	// Span holds every row that has influence.
	Span    local.Span
	columns [][]boundTerm
}

type boundTerm struct {
	span local.Span
	eval func(dst []float64, b local.Block)
}

// NewMatrix returns the matrix that has a column for each value. Their windows share one kink.
func NewMatrix(values []Value) *Matrix {
	m := &Matrix{columns: make([][]boundTerm, len(values))}
	for c, v := range values {
		for _, term := range v.Terms {
			span := term.Source.Span()
			m.columns[c] = append(m.columns[c], boundTerm{span, term.Source.Influence(term.Contrast)})
			if m.Span.Len() == 0 {
				m.Span = span
			}
			m.Span.Lo, m.Span.Hi = min(m.Span.Lo, span.Lo), max(m.Span.Hi, span.Hi)
		}
	}
	return m
}

// Blocks yields each block's first row in the sample, and its ψ by column. The next block overwrites them.
func (m *Matrix) Blocks(j *job.Job) iter.Seq2[int, [][]float64] {
	return func(yield func(int, [][]float64) bool) {
		size := min(job.Chunk, m.Span.Len())
		psi, scratch := make([][]float64, len(m.columns)), make([]float64, size)
		for c := range psi {
			psi[c] = make([]float64, size)
		}
		for b := range local.Blocks(j, m.Span.Count(local.Left), m.Span.Len()) {
			first := m.Span.Lo + b.Lo
			for c, terms := range m.columns {
				psi[c] = psi[c][:b.Len()]
				clear(psi[c])
				for _, t := range terms {
					if lo, hi := max(first, t.span.Lo), min(first+b.Len(), t.span.Hi); lo < hi {
						t.eval(scratch[:hi-lo], local.Block{Side: b.Side, Lo: lo - t.span.Lo, Hi: hi - t.span.Lo})
						add(psi[c][lo-first:hi-first], scratch)
						j.Tick(hi - lo)
					}
				}
			}
			if !yield(first, psi) {
				return
			}
		}
	}
}

func add(dst, v []float64) {
	v = v[:len(dst)]
	for i := range dst {
		dst[i] += v[i]
	}
}
