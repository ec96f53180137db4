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
		if p.Reason == "" {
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
	Reasons []string
}

// obstacle says why two columns can have no difference at all, if so.
func obstacle(a, b *Column) string {
	switch {
	case a.Refusal != nil || b.Refusal != nil:
		return "One of the two columns has no result."
	case a.Plan.Units == nil || b.Plan.Units == nil:
		return "The published procedure has no joint distribution across estimates, so it gives no difference: use another method."
	case a.Plan.Units != b.Plan.Units:
		return "The two columns are clustered differently, so their errors cannot be matched: give both the same cluster."
	case a.isWeak() || b.isWeak():
		return "A first stage is too weak for a difference of ratios to have a usable interval."
	}
	return ""
}

func (c *Column) isWeak() bool {
	return slices.ContainsFunc(c.Analysis.Warnings, func(w notice.Warning) bool { return w.Code == notice.WeakFirstStage })
}

// difference subtracts each effect that two columns share, and draws its bands as the earlier column does.
func difference(j *job.Job, columns []*Column, later, earlier int) Difference {
	a, b := columns[later], columns[earlier]
	d := Difference{Column: later, Less: earlier}
	if reason := obstacle(a, b); reason != "" {
		d.Reasons = []string{reason}
		return d
	}
	for _, e := range a.Analysis.Effects {
		i := slices.Index(b.Plan.Spec.Effects, e.Effect.Name)
		if i < 0 {
			d.Reasons = append(d.Reasons, "Only one column has the "+e.Effect.Name+" effect.")
			continue
		}
		other := b.Analysis.Effects[i]
		if reason := mismatch(e, other, a.Analysis.Spec.Outcome == b.Analysis.Spec.Outcome); reason != "" {
			d.Reasons = append(d.Reasons, reason)
			continue
		}
		if commonPoints(e, other) < min(len(e.Points), len(other.Points)) {
			d.Reasons = append(d.Reasons, "The "+e.Effect.Name+" effects are compared only at the points that both columns have.")
		}
		gap := subtract(j, e, other, b.Plan.Units)
		d.Effects = append(d.Effects, gap)
		d.Inferences = append(d.Inferences, gap.infer(j, b.Plan.Spec))
	}
	return d
}

// mismatch says why an effect has no difference, if so.
func mismatch(a, b *Fitted, sameOutcome bool) string {
	name := a.Effect.Name
	shared := commonPoints(a, b) > 0
	switch {
	case a.Points[0].Threshold != nil && !sameOutcome && !shared:
		return "The " + name + " effects are at values of different outcomes. Give both the same thresholds for a difference."
	case !shared:
		return "The " + name + " effects have different grids. Give both the same points for a difference."
	case len(a.Estimates) == 0 || len(b.Estimates) == 0:
		return "The " + name + " effect is withheld in one of the columns."
	case a.Scores == nil || b.Scores == nil:
		return "The comparison is too large to hold the errors of the " + name + " effect: use fewer columns, effects or points."
	}
	return ""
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
		if p.Reason == "" {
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
		if point.Reason == "" {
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
		if math.Sqrt(sigma.At(k, k)) > gap.Points[i].Noise {
			kept = append(kept, k)
			gap.Estimates = append(gap.Estimates, estimates[k])
		} else {
			gap.Points[i].Reason = "The two columns have the same fit here, so their difference has no standard error."
		}
	}
	if len(kept) > 0 {
		var subset mat.SymDense
		subset.SubsetSym(sigma, kept)
		gap.Law = infer.Gaussian(&subset)
	}
	return gap
}
