package analysis

import (
	"fmt"
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// Elasticity is Δ·b/μ, where b is the treatment at the kink. A log is already
// relative, so a log outcome leaves out μ, and a log treatment b.
type Elasticity struct {
	Estimate      infer.Estimate
	SE, Treatment float64
}

// elasticity gives a reason instead, unless the b and μ that it needs are clearly positive. Without any b it gives neither.
func elasticity(procedure method.Procedure, mean fit.Point, first *fit.FirstStage) (*Elasticity, *message.Message, error) {
	main := procedure.Main()
	m, s := main.Model, main.Model.Sample
	if first == nil && m.Spec.TreatmentAtKink == nil {
		return nil, nil, nil
	}
	reason, err := doubtOfElasticity(main, mean.Bound, first)
	if reason != nil || err != nil {
		return nil, reason, err
	}
	level, err := treatmentLevel(procedure)
	if err != nil {
		return nil, nil, err
	}
	b, mu := level, mean.Baseline
	if s.TreatmentScale.IsLog() {
		b = influence.Known(1)
	}
	if s.OutcomeScale.IsLog() {
		mu = influence.Known(1)
	}
	mean.Value = mean.Value.Times(b).Over(mu)
	law, err := procedure.Law([]fit.Point{mean})
	if err != nil {
		return nil, nil, err
	}
	if !order.Finite(law.SE[0]) {
		return nil, notice.Reason(notice.NotFinite, "Its standard error overflows.", ""), nil
	}
	estimate := infer.Estimate{Value: mean.Value.Estimate, Bias: mean.Bias() * b.Estimate / mu.Estimate}
	return &Elasticity{Estimate: estimate, SE: law.SE[0], Treatment: level.Estimate}, nil, nil
}

// treatmentLevel returns the treatment at the kink, as stated or fitted.
func treatmentLevel(procedure method.Procedure) (influence.Value, error) {
	main := procedure.Main()
	if stated := main.Model.Spec.TreatmentAtKink; stated != nil {
		return influence.Known(*stated), nil
	}
	treatment, err := procedure.Wald(main, fit.Column(main.Model.Sample.B))
	return treatment.Baseline, err
}

// doubtOfElasticity says why relative changes in the treatment or the outcome have no meaning, if so.
func doubtOfElasticity(main *fit.Local, bound *fit.Bound, first *fit.FirstStage) (*message.Message, error) {
	s := main.Model.Sample
	if s.OutcomeScale == formula.FromLog || s.TreatmentScale == formula.FromLog {
		cause := "A formula does arithmetic on a log, and so is neither a level nor a natural log."
		return notice.Reason(notice.LogArithmetic, cause, ""), nil
	}
	var outcomeBias, treatmentBias float64
	if bound != nil {
		unit := levelBias(main)
		outcomeBias = unit * bound.Curvature
		treatmentBias = unit * bound.TreatmentCurvature
	}
	if main.Model.Spec.TreatmentAtKink == nil && !s.TreatmentScale.IsLog() {
		// A policy that starts from nothing at the kink has a level of rounding error.
		rounding := fit.Rounding * math.Abs(first.Change.Estimate) * main.H
		reason, err := doubtOfLevel(main, "treatment", s.B, treatmentBias, rounding)
		if reason != nil || err != nil {
			return reason, err
		}
		if isNet(main, first) {
			cause := "The treatment is negative in most rows near the kink, so its mean cannot serve as a base for percentages."
			return notice.Reason(notice.NotPositive, cause, ""), nil
		}
	}
	if s.OutcomeScale.IsLog() {
		return nil, nil
	}
	return doubtOfLevel(main, "mean outcome", s.Y, outcomeBias, 0)
}

// isNet recognises a treatment such as a net transfer: its scatter exceeds its level, and most rows of the window are negative.
func isNet(main *fit.Local, first *fit.FirstStage) bool {
	values := main.Cut(main.Model.Sample.B)
	negative := 0
	for _, b := range values {
		if b < 0 {
			negative++
		}
	}
	return 2*negative > len(values) && math.Sqrt(first.MeanSquare()) > first.Curve.Dot(local.Level)
}

// levelConfidence is fixed, because the fits serve every level of a spec.
const levelConfidence = 0.95

// doubtOfLevel says why a column's level at the kink is not clearly positive, if so.
// Its standard error is the default method's, since the published one gives levels none.
func doubtOfLevel(main *fit.Local, name string, column []float64, bias, rounding float64) (*message.Message, error) {
	level := main.Wald(fit.Column(column)).Baseline
	if math.Abs(level.Estimate) <= rounding {
		return notice.Reason(notice.NotPositive, "The "+name+" at the kink is zero.", ""), nil
	}
	se, err := main.Model.SE(level)
	if err != nil {
		return nil, err
	}
	ends := infer.Estimate{Value: level.Estimate, Bias: bias}.Span(se, infer.Z(levelConfidence))
	switch {
	case ends[0] > 0:
		return nil, nil
	case ends[1] < 0:
		cause := fmt.Sprintf("The %s at the kink, %s, is negative.", name, words.Number(level.Estimate, 3))
		return notice.Reason(notice.NotPositive, cause, ""), nil
	}
	cause := fmt.Sprintf("The %s at the kink, %s, cannot be told from zero (%s interval: %s to %s).",
		name, words.Number(level.Estimate, 3), words.Percent(levelConfidence), words.Number(ends[0], 3), words.Number(ends[1], 3))
	return notice.Reason(notice.NotPositive, cause, ""), nil
}

// levelBias returns the level that the fit gives to |x|^q/q!, with q = order + 1: its bias under a curvature of 1.
func levelBias(main *fit.Local) float64 {
	m := main.Model
	q := float64(m.Spec.Order + 1)
	curve := m.Job.Floats(len(m.Sample.X))
	for lo, hi := range m.Job.Chunks(0, len(curve)) {
		for i := lo; i < hi; i++ {
			curve[i] = math.Pow(math.Abs(m.Sample.X[i]), q)
		}
	}
	return math.Abs(main.Wald(fit.Column(curve)).Baseline.Estimate) / math.Gamma(q+1)
}
