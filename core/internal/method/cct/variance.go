package cct

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// errors returns the e of a variance: z less its nearest neighbours among the rows, or with clusters less this fit.
func (f *sideFit) errors(z column, rows stretch) []float64 {
	s := f.model.Sample
	if s.Groups != nil {
		return f.residuals(z, rows)
	}
	return neighbourResiduals(f.model.Job, s.X[rows.lo:rows.hi], z.on(rows), s.Slack)
}

// variance returns that of Σ a·z, on the fit's own rows.
func (f *sideFit) variance(a []float64, z column) (float64, error) {
	psi := f.errors(z, f.stretch)
	local.Multiply(psi, a)
	return sumOfSquares(f.model, f.stretch, f.order, psi)
}

// sumOfSquares returns one side's variance from its ψ, for a fit of this order.
func sumOfSquares(m *fit.Model, rows stretch, order int, psi []float64) (float64, error) {
	if m.Sample.Groups == nil {
		return floats.Dot(psi, psi), nil
	}
	sums, factor, err := clusterSums(m, rows, order, psi)
	return factor * floats.Dot(sums, sums), err
}

// clusterSums sums one side's ψ within clusters. Their squares take the factor G/(G−1)·(n−1)/(n−order−1).
func clusterSums(m *fit.Model, rows stretch, order int, psi []float64) (sums []float64, factor float64, _ error) {
	slots, count := influence.Clusters(m.Sample.Groups, local.Span{Lo: rows.lo, Hi: rows.hi})
	if count < 2 {
		cause := fmt.Sprintf("The %s side's window holds a single cluster of %s, and each side needs two or more.",
			local.SideNames[rows.side], words.Quote(m.Spec.Cluster))
		return nil, 0, notice.Refuse(notice.SingleCluster, cause, "")
	}
	sums = make([]float64, count)
	groups := m.Sample.Groups[rows.lo:rows.hi]
	for lo, hi := range m.Job.Chunks(0, len(psi)) {
		for i := lo; i < hi; i++ {
			sums[slots[groups[i]]] += psi[i]
		}
	}
	g := float64(count)
	n := float64(rows.len())
	return sums, g / (g - 1) * (n - 1) / (n - float64(order) - 1), nil
}

// clusteredLaw adds the two sides' covariances, as if no cluster were on both.
func (p *Procedure) clusteredLaw(points []fit.Point) (infer.Law, error) {
	m := p.model
	sigma := mat.NewSymDense(len(points), nil)
	var sums [2][][]float64
	for i, point := range points {
		psi := column{p.span.Lo, m.Job.Floats(p.span.Len())}
		for first, block := range influence.NewMatrix([]influence.Value{point.Value}).Blocks(m.Job) {
			copy(psi.values[first-psi.first:], block[0])
		}
		for side := range sums {
			rows := sideOf(p.span, side)
			own, factor, err := clusterSums(m, rows, m.Spec.Order+1, psi.on(rows))
			if err != nil {
				return infer.Law{}, err
			}
			sums[side] = append(sums[side], own)
			for k, other := range sums[side] {
				sigma.SetSym(k, i, sigma.At(k, i)+factor*floats.Dot(own, other))
			}
		}
	}
	return infer.Gaussian(sigma), nil
}

func warnOfSplitClusters(m *fit.Model, span local.Span) {
	groups := m.Sample.Groups
	if groups == nil {
		return
	}
	var counts [2]int
	for side := range counts {
		lo, hi := span.Side(side)
		_, counts[side] = influence.Clusters(groups, local.Span{Lo: lo, Hi: hi})
	}
	_, all := influence.Clusters(groups, span)
	if split := counts[local.Left] + counts[local.Right] - all; split > 0 {
		m.Warnings.Warn(message.Message{
			Code:     notice.SplitClusters,
			Settings: []string{"cluster", "method"},
			Cause: fmt.Sprintf("The window has %s of %s, with rows on both sides of the kink in %s. Like rdrobust, "+
				"the bias-corrected method treats the sides as independent, so its standard errors may be too small or too large.",
				words.Count(all, "cluster"), words.Quote(m.Spec.Cluster), words.Int(split)),
			Remedy: "Compare the robust method, which allows for this.",
		})
	}
}

// byRow is a source whose ψ is held for each row. A contrast scales it by its first coefficient.
type byRow struct {
	span local.Span
	psi  []float64
}

func (r *byRow) value(estimate float64) influence.Value {
	return influence.Of(r, local.Curve{{estimate}}, local.Curve{{1}})
}

// Span implements influence.Source.
func (r *byRow) Span() local.Span { return r.span }

// Influence implements influence.Source.
func (r *byRow) Influence(contrast local.Curve) func([]float64, local.Block) {
	return func(dst []float64, b local.Block) { floats.ScaleTo(dst, contrast[0][0], b.Of(r.psi)) }
}
