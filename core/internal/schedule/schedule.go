// Package schedule reads a treatment as a piecewise linear function of the running variable.
//
// It first looks for lines on which the rows lie within the treatment's rounding (exact.go). Failing that,
// it fits bends and jumps to the means of bins (noisy.go). Either way a smooth curve must fit worse.
package schedule

import (
	"slices"
	"sort"

	"rkdlab/core/internal/job"
)

// exactShare is the share of rows that lie on an exact schedule, at least.
const exactShare = 0.8

// MinRows is the fewest rows in which a schedule is looked for.
const MinRows = 20

// Schedule is a treatment's straight pieces, in order. A line has one piece, and a curve has none.
type Schedule struct {
	Pieces []Piece
	// Breaks[i] lies between Pieces[i] and Pieces[i+1], unless the schedule is Curved.
	Breaks []Break
	// Curved says that some pieces are chords of a curve. No break lies between those, and the slopes beside them are rough.
	Curved bool
	// Exact says that four rows in five lie on it within the treatment's rounding. OnSchedule is that share.
	Exact      bool
	OnSchedule float64
	// Unit is what the treatment is rounded to, or 0.
	Unit float64
}

// Piece is the line Level + Slope·(x − From), from From up to To.
type Piece struct{ From, To, Level, Slope float64 }

// At returns the height of the piece's line.
func (p Piece) At(x float64) float64 { return p.Level + p.Slope*(x-p.From) }

// Break is a kink, a jump or both. A row at At belongs to the right.
type Break struct {
	At, SlopeLeft, SlopeRight float64
	// Jump is the right piece less the left at At, and exactly 0 where they meet.
	Jump float64
	// Low and High bound the places that the data allow. In a noisy schedule they are about a 95% range.
	Low, High float64
}

// Bends reports whether the slope changes.
func (b Break) Bends() bool { return b.SlopeLeft != b.SlopeRight }

// At returns the schedule's height. It needs a piece.
func (s Schedule) At(x float64) float64 {
	return s.Pieces[sort.Search(len(s.Pieces)-1, func(i int) bool { return s.Pieces[i].To > x })].At(x)
}

// HasKink reports whether any break bends.
func (s Schedule) HasKink() bool { return slices.ContainsFunc(s.Breaks, Break.Bends) }

// Find reads the schedule of b on x. Both are finite, and x is sorted. It is deterministic, and looks at a bounded number of rows.
func Find(j *job.Job, x, b []float64) Schedule {
	s, settled := findExact(j, x, b)
	if !settled || s.mayFollowZeros() {
		own, found := findAmongTakers(j, points{x, b})
		if found {
			return own
		}
	}
	if settled {
		return s
	}
	return findNoisy(j, x, b)
}

// findStraight is Find for exact schedules of straight pieces alone.
func findStraight(j *job.Job, x, b []float64) Schedule {
	s, _ := findExact(j, x, b)
	if !s.Exact || s.Curved {
		return Schedule{}
	}
	return s
}
