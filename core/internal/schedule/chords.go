package schedule

import "math"

const (
	// Chords of length L that meet with a change of slope Δ miss a curve by Δ·L/8. So up to so many units of rounding, Δ·L may be no kink.
	chordUnits = 8
	// chordExcess is how many times the squared error of two chords a cubic may leave, since lines also fit some of the steps of rounding.
	chordExcess = 1.1
)

// isFaint reports whether a rounded curve could give break i.
func (s Schedule) isFaint(i int) bool {
	b := s.Breaks[i]
	chord := (s.Pieces[i+1].To - s.Pieces[i].From) / 2
	sloped := b.SlopeLeft != 0 && b.SlopeRight != 0
	return sloped && math.Abs(b.SlopeRight-b.SlopeLeft)*chord <= chordUnits*s.Unit && math.Abs(b.Jump) <= s.Unit
}

// isSmooth reports whether a cubic fits the rows on two runs about as well as their lines do.
func (r rounding) isSmooth(p points, left, right run) bool {
	a := r.near(left.line, p.cut(left.lo, left.hi), 1.5)
	b := r.near(right.line, p.cut(right.lo, right.hi), 1.5)
	lines := left.squaredError(a) + right.squaredError(b)
	both := points{append(a.x, b.x...), append(a.b, b.b...)}
	return distinct(both.x) < 2 || polynomialError(both, scales(both)[0], 3) <= chordExcess*lines
}

// withoutChords drops the faint breaks if half of them or more are smooth. The others, such as a curve's floor and cap, stay.
func (r rounding) withoutChords(p points, runs []run, s Schedule) Schedule {
	faint, smooth := 0, 0
	for i := range s.Breaks {
		if !s.isFaint(i) {
			continue
		}
		faint++
		if r.isSmooth(p, runs[i], runs[i+1]) {
			smooth++
		}
	}
	if smooth == 0 || 2*smooth < faint {
		return s
	}
	var kept []Break
	for i, b := range s.Breaks {
		if s.isFaint(i) {
			continue
		}
		if i > 0 && s.isFaint(i-1) {
			b.SlopeLeft = endSlope(s.Pieces[i], s.Pieces[i-1])
		}
		if i+1 < len(s.Breaks) && s.isFaint(i+1) {
			b.SlopeRight = endSlope(s.Pieces[i+1], s.Pieces[i+2])
		}
		kept = append(kept, b)
	}
	s.Breaks = kept
	s.Curved = true
	return s
}

// endSlope is the slope, at the outer end of the last chord, of the parabola that has both chords.
func endSlope(last, inner Piece) float64 {
	length := last.To - last.From
	further := (last.Slope - inner.Slope) * length / (length + inner.To - inner.From)
	return Roundest(last.Slope+further, math.Abs(further)/4)
}

// widenRanges allows in each kink's range for a unit of rounding, and rounds its ends outwards.
func (s *Schedule) widenRanges() {
	for i := range s.Breaks {
		b := &s.Breaks[i]
		if b.Jump != 0 || !b.Bends() {
			continue
		}
		margin := s.Unit/math.Abs(b.SlopeRight-b.SlopeLeft) + (b.High-b.Low)/10
		b.Low = Roundest(b.Low-margin, margin/4)
		b.High = Roundest(b.High+margin, margin/4)
	}
}
