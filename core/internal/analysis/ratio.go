package analysis

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
)

// Ratio is the outcome's kink y and the treatment's kink b, with their covariances and the most bias in each.
type Ratio struct{ y, b, yy, yb, bb, yBias, bBias float64 }

// MeanRatio returns nil unless a fuzzy design's first stage is too weak, or may be too biased, to divide by.
func MeanRatio(l *fit.Local, first *fit.FirstStage, bound *fit.Bound) (*Ratio, error) {
	m := l.Model
	if !m.Spec.Fuzzy() || !first.Weak() && bound == nil {
		return nil, nil
	}
	reduced := fit.Regress(l.Design, l.Column(m.Sample.Y)).Value(l.Kink(1))
	sigma, err := influence.Covariance(m.Job, []influence.Value{reduced, first.Change}, m.Sample.Groups)
	if err != nil {
		return nil, err
	}
	r := &Ratio{y: reduced.Estimate, b: first.Change.Estimate, yy: sigma.At(0, 0), yb: sigma.At(0, 1), bb: sigma.At(1, 1)}
	if bound != nil {
		r.yBias, r.bBias = bound.Outcome, bound.Treatment
	}
	return r, nil
}

// AndersonRubin returns the set of Δ with (y − Δ·b)² ≤ z²·Var(y − Δ·b).
func (r *Ratio) AndersonRubin(z float64) (shape string, bounds *[2]float64) {
	if r.yBias > 0 || r.bBias > 0 {
		return r.biasAware(z)
	}
	// The inequality is a·Δ² − 2b·Δ + c ≤ 0.
	a, b, c := r.b*r.b-z*z*r.bb, r.y*r.b-z*z*r.yb, r.y*r.y-z*z*r.yy
	root := math.Sqrt(b*b - a*c)
	switch {
	case a > 0 && root >= 0:
		return "between", &[2]float64{(b - root) / a, (b + root) / a}
	case a < 0 && root > 0:
		return "outside", &[2]float64{(b + root) / a, (b - root) / a}
	}
	return "everything", nil
}

// keeps reports whether y·cos − b·sin is within its margin of zero (Noack and Rothe 2024). That tests Δ = sin/cos.
func (r *Ratio) keeps(sin, cos, z float64) bool {
	variance := cos*cos*r.yy - 2*cos*sin*r.yb + sin*sin*r.bb
	bias := math.Abs(cos)*r.yBias + math.Abs(sin)*r.bBias
	return math.Abs(cos*r.y-sin*r.b) <= infer.Margin(math.Sqrt(max(variance, 0)), bias, z)
}

// biasAware finds the set by search, on the line closed at infinity. Should it have several gaps, only the widest is left out.
func (r *Ratio) biasAware(z float64) (shape string, bounds *[2]float64) {
	const steps = 1024
	// The angle 0 is the estimate, which is always kept, and ±π/2 is infinity.
	centre := r.y / r.b
	unit := (math.Sqrt(max(r.yy-2*centre*r.yb+centre*centre*r.bb, 0)) + r.yBias + math.Abs(centre)*r.bBias) / math.Abs(r.b)
	keeps := func(angle float64) bool {
		sin, cos := math.Sincos(angle)
		return r.keeps(centre*cos+unit*sin, cos, z)
	}
	edge := func(kept, refused float64) float64 {
		for range 50 {
			if middle := (kept + refused) / 2; keeps(middle) {
				kept = middle
			} else {
				refused = middle
			}
		}
		return centre + unit*math.Tan(kept)
	}
	const step = math.Pi / steps
	var end, widest, run int
	for i := 1; i < steps; i++ {
		run++
		if keeps(float64(i) * step) {
			run = 0
		} else if run > widest {
			end, widest = i, run
		}
	}
	if widest == 0 {
		return "everything", nil
	}
	start := end - widest
	from := edge(float64(start)*step, float64(start+1)*step)
	to := edge(float64(end+1)*step, float64(end)*step)
	if from > to { // the gap holds infinity
		return "between", &[2]float64{to, from}
	}
	return "outside", &[2]float64{from, to}
}
