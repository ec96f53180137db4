package schedule

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// placeRange returns the places of knot i at which χ² is within rangeGain of its least. The other knots may move a little.
func (b *bins) placeRange(knots []knot, i int) (low, high float64) {
	others := without(knots, i)
	for k := range others {
		others[k].jumps = true // a step is the derivative of a hinge in its place
	}
	fit := b.fit(others)
	own := knots[i]
	limit := fit.errorWith(b.columnsOf(own)) + rangeGain
	end := func(step float64) float64 {
		k := own
		for k.at > b.rows.x[0] && k.at < b.rows.x[b.rows.len()-1] && fit.errorWith(b.columnsOf(k)) <= limit {
			k.at = own.at + step
			step *= 1.1
		}
		return k.at
	}
	first := max(b.rows.width()/20_000, math.Abs(own.at)*1e-15)
	return end(-first), end(first)
}

// describe fits the pieces between sorted knots. Each slope is the roundest within a standard error, and 0 within standardErrors.
func (b *bins) describe(knots []knot) Schedule {
	s := Schedule{}
	ends := []float64{b.rows.x[0]}
	for i, k := range knots {
		low, high := b.placeRange(knots, i)
		at := Roundest(k.at, min(k.at-low, high-k.at)/2)
		margin := (high - low) / 20
		s.Breaks = append(s.Breaks, Break{At: at, Low: Roundest(low-margin, margin), High: Roundest(high+margin, margin)})
		ends = append(ends, at)
	}
	ends = append(ends, b.rows.x[b.rows.len()-1])
	columns := b.pieceColumns(knots)
	level, _ := b.coefficient(columns, 0)
	stepColumn := len(knots) + 2
	for i := range len(knots) + 1 {
		slope, standardError := b.coefficient(columns, i+1)
		piece := Piece{From: ends[i], To: ends[i+1], Level: level}
		if math.Abs(slope) > standardErrors*standardError {
			piece.Slope = Roundest(slope, standardError)
		}
		level += slope * (piece.To - piece.From)
		piece.Level += (level - piece.At(piece.To)) / 2
		s.Pieces = append(s.Pieces, piece)
		if i < len(knots) && knots[i].jumps {
			jump, jumpError := b.coefficient(columns, stepColumn)
			s.Breaks[i].Jump = Roundest(jump, jumpError)
			level += jump
			stepColumn++
		}
		if i > 0 {
			s.joinSlopes(i, standardError)
		}
	}
	few := b.rows.thin(searchRows)
	tolerance := measureRounding(few).tolerance(0)
	on := 0
	for i, x := range few.x {
		if math.Abs(few.b[i]-s.At(x)) <= tolerance {
			on++
		}
	}
	s.OnSchedule = float64(on) / float64(few.len())
	return s
}

// joinSlopes gives the break before piece i its slopes. Across a jump they are the same unless they clearly differ.
func (s *Schedule) joinSlopes(i int, standardError float64) {
	left, right := s.Pieces[i-1], &s.Pieces[i]
	before := &s.Breaks[i-1]
	if before.Jump != 0 && math.Abs(right.Slope-left.Slope) <= 2*standardErrors*standardError {
		right.Slope = left.Slope
	}
	before.SlopeLeft, before.SlopeRight = left.Slope, right.Slope
}

// pieceColumns returns the columns whose coefficients are the first level, each piece's slope, and each jump.
func (b *bins) pieceColumns(knots []knot) [][]float64 {
	columns := b.columns(nil)
	var steps [][]float64
	for _, k := range knots {
		step, hinge := b.beyond(k.at)
		last := len(columns) - 1
		columns[last] = floats.SubTo(make([]float64, b.len()), columns[last], hinge)
		columns = append(columns, hinge)
		if k.jumps {
			steps = append(steps, step)
		}
	}
	return append(columns, steps...)
}

// coefficient returns the least-squares coefficient of column c, from its residual on the other columns.
func (b *bins) coefficient(columns [][]float64, c int) (value, standardError float64) {
	own := project(columns[c], slices.Delete(slices.Clone(columns), c, c+1)...)
	length := own.squaredError()
	if length == 0 {
		return 0, 0
	}
	return floats.Dot(own.residual, b.means) / length, 1 / math.Sqrt(length)
}
