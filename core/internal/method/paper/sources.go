package paper

import (
	"fmt"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// A loading gives each row the weight cᵀΓ⁻¹r·K/(n·h·f_X), the limit of its least-squares weight.
type loading struct {
	window *local.Window
	gram   *local.Gram
}

func (p *Procedure) loading(w *local.Window) (*loading, error) {
	gram, err := p.model.Kernel.Limit(p.model.Spec.Order).Gram(w, float64(len(p.model.Sample.X))*p.densities.atKink)
	if err != nil {
		cause := fmt.Sprintf("The bandwidth %s is out of all proportion to the data.", words.Number(w.H, 3))
		return nil, notice.Refuse(notice.SingularFit, cause, "Give a smaller one.", "bandwidth")
	}
	return &loading{w, gram}, nil
}

func (l *loading) Span() local.Span { return l.window.Span }

func (l *loading) Influence(contrast local.Curve) func([]float64, local.Block) {
	weights := l.gram.Solve(contrast)
	return func(dst []float64, b local.Block) {
		weights[b.Side].Weigh(dst, b.Of(l.window.K), b.Of(l.window.U))
	}
}

// A multiplier is a least-squares fit, whose error is drawn as Σ ξ·loading·residual with ξ ~ N(0, 1).
type multiplier struct {
	*loading
	fit *local.Fit
}

func (m *multiplier) Influence(contrast local.Curve) func([]float64, local.Block) {
	load := m.loading.Influence(contrast)
	scratch := make([]float64, job.Chunk)
	return func(dst []float64, b local.Block) {
		load(dst, b)
		m.fit.Residuals(scratch[:b.Len()], b)
		local.Multiply(dst, scratch)
	}
}

// A pivotal is a quantile fit, whose error is drawn as Σ loading·(τ − 1{U ≤ τ})/density with U ~ U(0, 1).
type pivotal struct {
	*loading
	tau, density float64
}
