package influence

import (
	"iter"
	"slices"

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
	var spans []local.Span
	for c, v := range values {
		for _, term := range v.Terms {
			span := term.Source.Span()
			m.columns[c] = append(m.columns[c], boundTerm{span, term.Source.Influence(term.Contrast)})
			if !slices.Contains(spans, span) {
				spans = append(spans, span)
			}
		}
	}
	m.Span = local.Union(spans)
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
				sumTerms(psi[c], scratch, terms, first, b.Side)
				j.Tick(len(terms) * b.Len())
			}
			if !yield(first, psi) {
				return
			}
		}
	}
}

// sumTerms sets dst to the terms' ψ on the rows from first on, all on one side.
func sumTerms(dst, scratch []float64, terms []boundTerm, first, side int) {
	written := false
	for _, t := range terms {
		lo, hi := max(first, t.span.Lo), min(first+len(dst), t.span.Hi)
		if lo >= hi {
			continue
		}
		part, b := dst[lo-first:hi-first], local.Block{Side: side, Lo: lo - t.span.Lo, Hi: hi - t.span.Lo}
		if written {
			t.eval(scratch[:len(part)], b)
			add(part, scratch)
			continue
		}
		clear(dst[:lo-first])
		clear(dst[hi-first:])
		t.eval(part, b)
		written = true
	}
	if !written {
		clear(dst)
	}
}

//go:noinline
func add(dst, v []float64) {
	v = v[:len(dst)]
	for i := range dst {
		dst[i] += v[i]
	}
}
