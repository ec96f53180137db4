package analysis

import (
	"context"
	"fmt"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
)

// Fitted is one effect before its bands are drawn.
type Fitted struct {
	Effect *effect.Effect
	// Its points have no influence values, which would keep the whole sample in memory.
	method.Settled

	// Scores are those of the points that are not withheld, if they were asked for and fit in memory.
	Scores *influence.Scores

	Breakdown  *float64
	Elasticity *Elasticity
	// ElasticityReason says why there is none, although the treatment's level is known.
	ElasticityReason *message.Message
	// Ratio is present when the first stage is too weak, or may be too biased, to divide by.
	Ratio *Ratio
}

type briefKey struct{}

// Brief returns a context for simulations, which skips the breakdown and other extras that take several more fits.
func Brief(ctx context.Context) context.Context { return context.WithValue(ctx, briefKey{}, true) }

// IsBrief reports whether a context came from Brief.
func IsBrief(ctx context.Context) bool { return ctx.Value(briefKey{}) != nil }

func fitEffect(procedure method.Procedure, e *effect.Effect, first *fit.FirstStage, units *Units) (_ *Fitted, err error) {
	main := procedure.Main()
	m := main.Model
	m.Warnings.Effect = e.Name
	if len(m.Spec.Covariates) > 0 && !e.Linear {
		m.Warnings.Warn(message.Message{
			Code:     notice.NoCovariates,
			Settings: []string{"covariates"},
			Cause: fmt.Sprintf("Covariates adjust only the %s effects. They would change the meaning of the others, "+
				"which are estimated without them.", linearEffects()),
		})
	}
	if !e.Average {
		m.WarnIfCells()
	}
	f := &Fitted{Effect: e}
	points, err := procedure.Points(e)
	if err != nil {
		return nil, err
	}
	if f.Settled, err = method.Settle(procedure, points); err != nil {
		return nil, err
	}
	method.Review(procedure, f.Settled)
	if bounded, ok := procedure.(method.Bounded); ok && len(f.Estimates) > 0 && !IsBrief(m.Job.Context()) {
		if f.Breakdown, err = bounded.Breakdown(e, f.Settled); err != nil {
			return nil, err
		}
	}
	if e.Average && len(f.Estimates) > 0 {
		if f.Elasticity, f.ElasticityReason, err = elasticity(procedure, f.Points[0], first); err != nil {
			return nil, err
		}
		f.Ratio, err = MeanRatio(main, first, f.Points[0].Bound)
	}
	if units != nil {
		f.Scores = units.score(m, f.Points)
	}
	for i := range f.Points {
		p := &f.Points[i]
		p.Value.Terms, p.Baseline.Terms, p.Rivals = nil, nil, nil
	}
	return f, err
}

// infer draws the band and tests, if any point is not withheld.
func (f *Fitted) infer(j *job.Job, s spec.Spec) infer.Inference {
	if len(f.Estimates) == 0 {
		return infer.Inference{}
	}
	return f.Law.Infer(j, f.Estimates, s.Level, s.Draws, *s.Seed)
}
