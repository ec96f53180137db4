package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
)

// Units are what the influence values of several analyses are matched by: the table's rows, or their clusters.
type Units struct {
	count    int
	clusters []int32 // by row of the table, or nil
	// numbers holds each one's, plus 1, in the order met. Samples sorted alike then read their Scores in order.
	numbers []int32
	met     int32
	held    *int // values, in all the Scores of one comparison
}

// maxHeld bounds the memory of a comparison's Scores, at 8 bytes each.
const maxHeld = 100_000_000

func (u *Units) score(m *fit.Model, points []fit.Point) *influence.Scores {
	var values []influence.Value
	rows := 0
	for _, p := range points {
		if p.Reason == nil {
			values = append(values, p.Value)
			rows = max(rows, p.Len())
		}
	}
	if len(values) == 0 || *u.held+min(rows, u.count)*len(values) > maxHeld {
		return nil
	}
	scores := influence.NewScores(m.Job, values, u.count, func(row int) int32 { return u.number(m.Sample.Origin[row]) })
	*u.held += scores.Size()
	return scores
}

// number returns the unit of a row of the table.
func (u *Units) number(row int32) int32 {
	if u.clusters != nil {
		row = u.clusters[row]
	}
	if u.numbers == nil {
		u.numbers = make([]int32, u.count)
	}
	if u.numbers[row] == 0 {
		u.met++
		u.numbers[row] = u.met
	}
	return u.numbers[row] - 1
}

// Difference is one column less another.
type Difference struct {
	Column, Less int
	Effects      []*Fitted
	Inferences   []infer.Inference
	// Reasons say why there is no difference, or none for some effect.
	Reasons []*message.Message
}

// obstacle says why two columns can have no difference at all, if so.
func obstacle(a, b *Column) *message.Message {
	switch {
	case a.Refusal != nil || b.Refusal != nil:
		return notice.Reason(notice.NoResult, "One of the two columns has no result.", "")
	case a.Plan.Units == nil || b.Plan.Units == nil:
		cause := "The published procedure has no joint distribution across estimates, so it gives no difference."
		return notice.Reason(notice.NotForMethod, cause, "Use another method.", "method")
	case a.Plan.Units != b.Plan.Units:
		cause := "The two columns are clustered differently, so their errors cannot be matched."
		return notice.Reason(notice.DifferentClusters, cause, "Give both the same cluster.", "cluster")
	case a.isWeak() || b.isWeak():
		cause := "A first stage is too weak for a difference of ratios to have a usable interval."
		return notice.Reason(notice.WeakFirstStage, cause, "", "treatment")
	}
	return nil
}

func (c *Column) isWeak() bool {
	return slices.ContainsFunc(c.Analysis.Warnings, func(w notice.Warning) bool { return w.Code == notice.WeakFirstStage })
}

// difference subtracts each effect that two columns share, and draws its bands as the earlier column does.
func difference(j *job.Job, columns []*Column, later, earlier int) Difference {
	a, b := columns[later], columns[earlier]
	d := Difference{Column: later, Less: earlier}
	if reason := obstacle(a, b); reason != nil {
		d.Reasons = []*message.Message{reason}
		return d
	}
	for _, e := range a.Analysis.Effects {
		name := e.Effect.Name
		i := slices.Index(b.Plan.Spec.Effects, name)
		if i < 0 {
			d.explain(name, notice.Reason(notice.UnsharedEffect, "Only one column has the "+name+" effect.", "", "effects"))
			continue
		}
		other := b.Analysis.Effects[i]
		if reason := mismatch(e, other, a.Analysis.Spec.Outcome == b.Analysis.Spec.Outcome); reason != nil {
			d.explain(name, reason)
			continue
		}
		if commonPoints(e, other) < min(len(e.Points), len(other.Points)) {
			cause := "The " + name + " effects are compared only at the points that both columns have."
			d.explain(name, notice.Reason(notice.FewerPoints, cause, ""))
		}
		gap := subtract(j, e, other, b.Plan.Units)
		d.Effects = append(d.Effects, gap)
		d.Inferences = append(d.Inferences, gap.infer(j, b.Plan.Spec))
	}
	return d
}

// explain adds a reason that concerns one effect.
func (d *Difference) explain(effect string, reason *message.Message) {
	own := notice.Copy(reason)
	own.Effects = []string{effect}
	d.Reasons = append(d.Reasons, own)
}

// mismatch says why an effect has no difference, if so.
func mismatch(a, b *Fitted, sameOutcome bool) *message.Message {
	name := a.Effect.Name
	shared := commonPoints(a, b) > 0
	switch {
	case a.Points[0].Threshold != nil && !sameOutcome && !shared:
		cause := "The " + name + " effects are at values of different outcomes."
		return notice.Reason(notice.DifferentGrids, cause, "Give both the same thresholds for a difference.", "thresholds")
	case !shared:
		cause := "The " + name + " effects have different grids."
		return notice.Reason(notice.DifferentGrids, cause, "Give both the same points for a difference.")
	case len(a.Estimates) == 0 || len(b.Estimates) == 0:
		return notice.Reason(notice.NoResult, "The "+name+" effect is withheld in one of the columns.", "")
	case a.Scores == nil || b.Scores == nil:
		cause := "The comparison is too large to hold the errors of the " + name + " effect."
		return notice.Reason(notice.TooLarge, cause, "Use fewer columns, effects or points.")
	}
	return nil
}

// commonPoints counts those on both grids. Either column may have merged thresholds that the other keeps apart.
func commonPoints(a, b *Fitted) (count int) {
	for _, p := range a.Points {
		if b.find(p.At) >= 0 {
			count++
		}
	}
	return count
}

// find returns the position of a grid point, or −1.
func (f *Fitted) find(at float64) int {
	return slices.IndexFunc(f.Points, func(p fit.Point) bool { return p.At == at })
}

// usable returns a point's position among those that are not withheld.
func (f *Fitted) usable(point int) (k int) {
	for _, p := range f.Points[:point] {
		if p.Reason == nil {
			k++
		}
	}
	return k
}

// sameShare of two standard errors is the rounding that is left when one estimate is taken from itself.
const sameShare = 1e-7

// subtract returns a less b, at the points that both have. Its ψ is the difference of theirs, and their bounds on bias add.
func subtract(j *job.Job, a, b *Fitted, units *Units) *Fitted {
	gap := &Fitted{Effect: a.Effect}
	var sums [][]influence.Part
	var positions []int
	for i, p := range a.Points {
		k := b.find(p.At)
		if k < 0 {
			continue
		}
		q := b.Points[k]
		point := fit.Point{At: p.At, Span: p.Span, H: p.H, Reason: cmp.Or(p.Reason, q.Reason), Baseline: p.Baseline.Plus(-1, q.Baseline)}
		if point.Reason == nil {
			mine := a.usable(i)
			theirs := b.usable(k)
			x, y := a.Estimates[mine], b.Estimates[theirs]
			point.Noise = sameShare * (a.Law.SE[mine] + b.Law.SE[theirs])
			if p.Bound != nil || q.Bound != nil {
				point.Bound = &fit.Bound{Bias: p.Bias() + q.Bias(), Curvature: math.NaN()}
			}
			gap.Estimates = append(gap.Estimates, infer.Estimate{Value: x.Value - y.Value, Bias: x.Doubt() + y.Doubt()})
			sums = append(sums, []influence.Part{{Scores: a.Scores, Value: mine, Times: 1}, {Scores: b.Scores, Value: theirs, Times: -1}})
			positions = append(positions, len(gap.Points))
		}
		gap.Points = append(gap.Points, point)
	}
	if len(sums) == 0 {
		return gap
	}
	sigma := influence.Joint(j, sums, int(units.met), units.clusters != nil)
	var kept []int
	estimates := gap.Estimates
	gap.Estimates = nil
	for k, i := range positions {
		// One estimate with two kinds of standard error has two ψ, and a difference of exactly zero.
		if math.Sqrt(sigma.At(k, k)) > gap.Points[i].Noise && estimates[k].Value != 0 {
			kept = append(kept, k)
			gap.Estimates = append(gap.Estimates, estimates[k])
		} else {
			cause := "The two columns have the same fit here, so their difference has no standard error."
			gap.Points[i].Reason = notice.Reason(notice.SameFit, cause, "")
		}
	}
	if len(kept) > 0 {
		var subset mat.SymDense
		subset.SubsetSym(sigma, kept)
		gap.Law = infer.Gaussian(&subset)
	}
	return gap
}
