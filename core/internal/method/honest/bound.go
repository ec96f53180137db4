package honest

import (
	"math"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

// A survey bounds the points of one effect, and keeps what they share.
type survey struct {
	gauge  *gauge
	stated *float64
	curves map[influence.Source]local.Curve // on the wide window
	units  map[*local.Design]float64
	sweep  *sweep
}

// bound gives each point that is not withheld its Bound.
func (g *gauge) bound(e *effect.Effect, points []fit.Point, scale float64) (err error) {
	s := &survey{gauge: g, curves: map[influence.Source]local.Curve{}, units: map[*local.Design]float64{}}
	if e.Located {
		s.stated = g.model.Spec.Curvature
	}
	for i, point := range points {
		if point.Reason != nil {
			continue
		}
		if points[i].Bound, err = s.bound(point, scale); err != nil {
			return err
		}
	}
	if g.wide != nil {
		g.wide.Release() // later windows need the same quantiles of it
	}
	return nil
}

// bound adds the parts' biases, so a fuzzy design gets M_Y + |θ|·M_B.
func (s *survey) bound(point fit.Point, scale float64) (*fit.Bound, error) {
	b := &fit.Bound{}
	for _, p := range fit.Parts(point.Value) {
		design := p.Window.Design
		divisor := math.Abs(p.Window.Divisor().Estimate)
		if s.units[design] == 0 {
			s.units[design] = unitBias(design, s.gauge.order)
		}
		curvature, err := s.curvature(p, divisor)
		if err != nil {
			return nil, err
		}
		bias := curvature * s.units[design]
		b.Unscaled += bias
		weight := math.Abs(p.Pieces[0].Weight)
		switch {
		case !p.Treatment:
			b.Curvature += scale * curvature * divisor
			b.Outcome += scale * bias * divisor
		case weight > 0:
			b.Treatment = scale * bias / weight
			b.TreatmentCurvature = scale * curvature / weight
		}
	}
	b.Bias = scale * b.Unscaled
	if len(s.curves) > 0 && scale > 0 {
		b.Measured = s.gauge.wide.Span
	}
	return b, nil
}

// curvature returns a part's, in the effect's units.
func (s *survey) curvature(p fit.Part, divisor float64) (float64, error) {
	stated := s.stated != nil && !p.Treatment
	if stated && p.Pieces[0].Shape.Kind != fit.Fixed {
		return *s.stated / divisor, nil
	}
	floor, err := s.floor(p)
	if err != nil {
		return 0, err
	}
	if stated {
		// The statement is about the outcome's own curve. An indicator also bends when that is straight.
		return *s.stated/divisor + floor, nil
	}
	measured, err := s.measured(p)
	return max(measured, floor), err
}

// measured returns the curvature of a part's curve across the data.
func (s *survey) measured(p fit.Part) (_ float64, err error) {
	var sum local.Curve
	for _, piece := range p.Pieces {
		curve, known := s.curves[piece.Source]
		if !known {
			if curve, err = s.gauge.refit(piece.Recipe); err != nil {
				return 0, err
			}
			s.curves[piece.Source] = curve
		}
		sum = sum.Plus(piece.Weight, curve)
	}
	return s.gauge.largest(sum), nil
}

// floor returns what the chain rule gives a part near the kink. Each fit has its own, so that none can cancel another's.
func (s *survey) floor(p fit.Part) (sum float64, err error) {
	swept := p.Swept()
	for _, piece := range p.Pieces {
		var bend float64
		if swept {
			bend = p.DriftBend(piece.Shape, s.gauge.order+1)
		}
		if threshold := piece.Shape.Threshold; threshold != nil {
			if s.sweep == nil {
				if s.sweep, err = s.gauge.sweep(p.Window.Plain(), threshold.Trend, s.stated == nil); err != nil {
					return 0, err
				}
			}
			bend = max(bend, s.sweep.curvature(threshold.At))
		}
		sum += math.Abs(piece.Weight) * bend
	}
	return sum, nil
}
