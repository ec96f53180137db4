package honest

import (
	"math"
	"slices"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
)

// A part is all of a point's fits that share one design and one role. Their weighted sum is the curve whose kink they add to it.
type part struct {
	window    *fit.Local
	treatment bool
	terms     []influence.Term
}

type recipe interface{ Made() fit.Recipe }

func split(v influence.Value) (parts []part) {
	for _, term := range v.Terms {
		r := term.Source.(recipe).Made()
		i := slices.IndexFunc(parts, func(p part) bool { return p.window.Design == r.Window.Design && p.treatment == r.Treatment })
		if i < 0 {
			i, parts = len(parts), append(parts, part{window: r.Window, treatment: r.Treatment})
		}
		parts[i].terms = append(parts[i].terms, term)
	}
	return parts
}

// weight returns the multiple of its fit's change of slope that a term holds.
func (p part) weight(term influence.Term) float64 {
	return term.Contrast[local.Right][1] * p.window.Scale[local.Right]
}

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
		if point.Reason != "" {
			continue
		}
		if points[i].Bound, err = s.bound(point, scale); err != nil {
			return err
		}
	}
	return nil
}

// bound adds the parts' biases, so a fuzzy design gets M_Y + |θ|·M_B.
func (s *survey) bound(point fit.Point, scale float64) (*fit.Bound, error) {
	b := &fit.Bound{}
	for _, p := range split(point.Value) {
		design, divisor := p.window.Design, math.Abs(p.window.Divisor().Estimate)
		if s.units[design] == 0 {
			s.units[design] = unitBias(design, s.gauge.order)
		}
		curvature, err := s.curvature(p, point.Threshold, divisor)
		if err != nil {
			return nil, err
		}
		bias := curvature * s.units[design]
		b.Unscaled += bias
		if !p.treatment {
			b.Curvature += scale * curvature * divisor
			b.Outcome += scale * bias * divisor
		} else if weight := math.Abs(p.weight(p.terms[0])); weight > 0 {
			b.Treatment = scale * bias / weight
			b.TreatmentCurvature = scale * curvature / weight
		}
	}
	b.Bias = scale * b.Unscaled
	return b, nil
}

// curvature returns a part's, in the effect's units.
func (s *survey) curvature(p part, threshold *fit.Threshold, divisor float64) (_ float64, err error) {
	if s.stated != nil && !p.treatment {
		return *s.stated / divisor, nil
	}
	var sum local.Curve
	for _, term := range p.terms {
		curve, ok := s.curves[term.Source]
		if !ok {
			if curve, err = s.gauge.refit(term.Source.(recipe).Made()); err != nil {
				return 0, err
			}
			s.curves[term.Source] = curve
		}
		sum = sum.Plus(p.weight(term), curve)
	}
	if threshold == nil || p.treatment {
		return s.gauge.largest(sum), nil
	}
	if s.sweep == nil {
		if s.sweep, err = s.gauge.sweep(p.window.Plain(), threshold.Trend); err != nil {
			return 0, err
		}
	}
	return max(s.gauge.largest(sum), s.sweep.curvature(threshold.At)/divisor), nil
}
