package analysis

import (
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/job"
	"rkdlab/core/table"
)

// A progress divides the bar among the stages, and guesses the passes over the rows in each.
type progress struct {
	job  *job.Job
	plan Plan
	// selected, chosen and fitted are where those stages end.
	selected, chosen, fitted float64
	passes, effectsDone      int
}

func newProgress(j *job.Job, plan Plan) *progress {
	if plan.Method.DrawsRows {
		return &progress{job: j, plan: plan, selected: 0.02, chosen: 0.04, fitted: 0.4, passes: 1500}
	}
	return &progress{job: j, plan: plan, selected: 0.15, chosen: 0.25, fitted: 0.95, passes: 120}
}

func (p *progress) selecting(t *table.Table) { p.job.Stage("Selecting rows", p.selected, 15*t.Rows) }

func (p *progress) choosing(m *fit.Model) {
	p.job.Stage("Choosing the bandwidth", p.chosen, 15*len(m.Sample.X))
}

func (p *progress) fitting(e *effect.Effect, m *fit.Model) {
	p.effectsDone++
	share := float64(p.effectsDone) / float64(len(p.plan.Effects))
	p.job.Stage("Fitting the "+e.Name+" effect", p.chosen+(p.fitted-p.chosen)*share, p.passes*len(m.Sample.X))
}

func (p *progress) drawing(effects []*Fitted, draws int) {
	perDraw := 0
	for _, e := range effects {
		n := len(e.Estimates)
		perDraw += n * (8 + n/4)
		if p.plan.Method.DrawsRows {
			perDraw += min(e.Points[0].Len(), 10_000) * (1 + n/3)
		}
	}
	p.job.Stage("Drawing bands", 1, draws*perDraw)
}
