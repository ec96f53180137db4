package schedule

import (
	"cmp"
	"math"
	"slices"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/order"
)

const (
	// sieveRows are used to sieve every pair, and trialRows to try the mostTrials smoothest pairs that pass.
	sieveRows  = 300
	trialRows  = 1000
	mostTrials = 200
	// minRunningValues is the fewest values that a running variable takes.
	minRunningValues = 6
	// With one row in five off a schedule, half the runs of three rows lie on a line, and neighbours' ranks
	// differ about half as much as by chance. The sieve asks for less.
	minStraight  = 0.35
	maxRoughness = 0.7
)

// Pair names two columns by their index.
type Pair struct{ Running, Treatment int }

// Match is a pair with its schedule on the subsample.
type Match struct {
	Pair
	Schedule
}

// A candidate is a match with what ranks it.
type candidate struct {
	Match
	roughness float64
	// values counts those of the running variable.
	values int
}

// Scan returns the allowed pairs of columns that hold an exact schedule with a kink, the likeliest policy first.
// The columns are a subsample, and not finite where a value is missing.
func Scan(j *job.Job, columns [][]float64, allowed func(Pair) bool) []Match {
	var found []candidate
	for _, c := range sieve(j, columns, allowed) {
		p := sortedPair(columns[c.Running], columns[c.Treatment]).spread(trialRows / 2)
		c.Schedule = findStraight(j, p.x, p.b)
		c.values = distinct(p.x)
		if c.HasKink() && c.explains(p) {
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, compareCandidates)
	var matches []Match
	for _, c := range found {
		if !c.isEcho(found, matches) {
			matches = append(matches, c.Match)
		}
	}
	return matches
}

// explains reports whether most rows without the treatment's median value lie on the schedule too.
// A column that is nearly all zeros would otherwise follow any other.
func (s Schedule) explains(p points) bool {
	usual, r := median(p.b), measureRounding(p)
	others, on := 0, 0
	for i, x := range p.x {
		if p.b[i] != usual {
			others++
			if math.Abs(p.b[i]-s.At(x)) <= max(2*r.tolerance(0), math.Abs(p.b[i]-usual)/20) {
				on++
			}
		}
	}
	return on >= MinRows/2 && 3*on >= others
}

// isEcho reports whether a pair says again what another says: its treatment is taken, it is the inverse of one that is offered,
// or its running variable only stands in for a third column, which both follow.
func (c candidate) isEcho(found []candidate, offered []Match) bool {
	has := func(p Pair) bool {
		return slices.ContainsFunc(found, func(other candidate) bool { return other.Pair == p })
	}
	for _, p := range offered {
		if p.Treatment == c.Treatment || p.Treatment == c.Running || p.Running == c.Treatment {
			return true
		}
	}
	return slices.ContainsFunc(found, func(source candidate) bool {
		return source.Treatment == c.Running && has(Pair{source.Running, c.Treatment}) && !has(Pair{c.Running, source.Running})
	})
}

// compareCandidates puts copies last. Before that come a floor or a cap, round numbers, and a treatment that moves less than its base.
func compareCandidates(a, b candidate) int {
	flag := func(set bool) int {
		if set {
			return 1
		}
		return 0
	}
	return cmp.Or(
		flag(a.IsCopy())-flag(b.IsCopy()),
		flag(b.hasFlat())-flag(a.hasFlat()),
		cmp.Compare(a.meanDigits(), b.meanDigits()),
		cmp.Compare(a.steepest(), b.steepest()),
		b.values-a.values,
	)
}

// IsCopy recognises a column that was only top-coded, shifted or folded.
func (s Schedule) IsCopy() bool {
	return !slices.ContainsFunc(s.Pieces, func(p Piece) bool { return p.Slope != 0 && math.Abs(math.Abs(p.Slope)-1) > 0.002 })
}

func (s Schedule) hasFlat() bool {
	return slices.ContainsFunc(s.Pieces, func(p Piece) bool { return p.Slope == 0 })
}

// meanDigits is the mean number of digits in the slopes, counting at most four. Those of a law are short, and their inverses long.
func (s Schedule) meanDigits() float64 {
	var digits, slopes float64
	for _, p := range s.Pieces {
		if p.Slope != 0 {
			own := 1
			for own < 4 && significant(p.Slope, own) != p.Slope {
				own++
			}
			digits += float64(own)
			slopes++
		}
	}
	return digits / slopes
}

func (s Schedule) steepest() (slope float64) {
	for _, p := range s.Pieces {
		slope = max(slope, math.Abs(p.Slope))
	}
	return slope
}

// rowsInOrder returns the rows that have a value, by value.
func rowsInOrder(column []float64) (rows []int) {
	for row, v := range column {
		if order.Finite(v) {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(column[a], column[b]) })
	return rows
}

func sortedPair(x, b []float64) (p points) {
	for _, row := range rowsInOrder(x) {
		if order.Finite(b[row]) {
			p.add(x[row], b[row])
		}
	}
	return p
}
