package local

import "slices"

// omissions are the rows of a span that count for nothing.
type omissions struct {
	marked []bool // from the span's first row on
	counts [2]int // by side
}

// Omitting returns the span without the marked rows. They keep their places in its columns.
func (s Span) Omitting(marked []bool) Span {
	s.omitted = nil
	if !slices.Contains(marked, true) {
		return s
	}
	s.omitted = &omissions{marked: marked}
	for i, is := range marked {
		switch {
		case is && i < s.Count(Left):
			s.omitted.counts[Left]++
		case is:
			s.omitted.counts[Right]++
		}
	}
	return s
}

// Omits reports whether the span's row i, from 0, is omitted.
func (s Span) Omits(i int) bool { return s.omitted != nil && s.omitted.marked[i] }

// Rows returns the number of rows that count on one side.
func (s Span) Rows(side int) int {
	if s.omitted == nil {
		return s.Count(side)
	}
	return s.Count(side) - s.omitted.counts[side]
}

// AllRows returns the number of rows that count.
func (s Span) AllRows() int { return s.Rows(Left) + s.Rows(Right) }

// nearKink returns the first row on the right that counts, or else the last row.
func (s Span) nearKink() int {
	i := min(s.Count(Left), s.Len()-1)
	for s.Omits(i) && i < s.Len()-1 {
		i++
	}
	return i
}

// Union returns the span of the rows that count in any of some spans about one kink.
func Union(spans []Span) (all Span) {
	if len(spans) == 0 {
		return all
	}
	all = spans[0]
	if len(spans) == 1 {
		return all
	}
	for _, s := range spans {
		all.Lo, all.Hi = min(all.Lo, s.Lo), max(all.Hi, s.Hi)
	}
	if !slices.ContainsFunc(spans, func(s Span) bool { return s.omitted != nil }) {
		return all
	}
	marked := slices.Repeat([]bool{true}, all.Len())
	for _, s := range spans {
		part := marked[s.Lo-all.Lo : s.Hi-all.Lo]
		for i := range part {
			part[i] = part[i] && s.Omits(i)
		}
	}
	return all.Omitting(marked)
}

// Counted returns the values of a span's column on the rows that count. It may be the column itself.
func Counted[T any](s Span, column []T) []T {
	if s.omitted == nil {
		return column
	}
	kept := make([]T, 0, s.AllRows())
	for i, v := range column {
		if !s.Omits(i) {
			kept = append(kept, v)
		}
	}
	return kept
}

// CopyOver copies a span's column, with the values of one row that counts over those of the omitted rows.
// Those then add no level to a factor, and no variation to a number.
func CopyOver[T any](s Span, column []T) []T {
	values := slices.Clone(column)
	if s.omitted == nil {
		return values
	}
	standIn := column[s.nearKink()]
	for i := range values {
		if s.Omits(i) {
			values[i] = standIn
		}
	}
	return values
}

// Narrowed returns the window with no weight on the rows that s omits. s has the window's own ends.
func (w *Window) Narrowed(s Span) *Window {
	if s.omitted == nil {
		return w
	}
	narrowed := *w
	narrowed.Span = s
	narrowed.K = slices.Clone(w.K)
	for i := range narrowed.K {
		if s.Omits(i) {
			narrowed.K[i] = 0
		}
	}
	return &narrowed
}
