package core

import (
	"maps"
	"math"
	"slices"

	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
)

// publish copies an analysis into a Result, which shares no memory with it.
func publish(s spec.Spec, a *analysis.Analysis, inferences []infer.Inference) *Result {
	names := a.Spec
	s.Outcome, s.Running, s.Treatment = names.Outcome, names.Running, names.Treatment
	s.Cluster = names.Cluster
	s.Weights = names.Weights
	s.Covariates = slices.Clone(names.Covariates)
	r := &Result{
		Schema: 1, Version: Version, Spec: Spec(s), Sample: publicSample(a.Sample),
		Plot: publicPlot(a.Plot), FirstStage: publicFirstStage(a.FirstStage), Warnings: []Warning{},
		OutcomeScale: string(a.Sample.OutcomeScale), TreatmentScale: string(a.Sample.TreatmentScale),
	}
	r.Plot.Intervals = a.Plot.Intervals(s.Level)
	if r.FirstStage != nil && r.FirstStage.SE != nil {
		r.FirstStage.Plot.Intervals = a.FirstStage.Plot.Intervals(s.Level)
	}
	for _, w := range a.Warnings {
		r.Warnings = append(r.Warnings, Warning(w.Flatten()))
	}
	for i, e := range a.Effects {
		r.Effects = append(r.Effects, publicEffect(e, inferences[i], s))
	}
	adjustAcross(r.Effects)
	return r
}

// adjustAcross gives each effect that has a test its AdjustedP.
func adjustAcross(effects []Effect) {
	var tested []*Effect
	var own []float64
	for i, e := range effects {
		if test := e.Tests.Significance; test != nil {
			tested = append(tested, &effects[i])
			own = append(own, test.P)
		}
	}
	for i, p := range infer.Holm(own) {
		tested[i].AdjustedP = new(p)
	}
}

func publicSample(s analysis.Sample) Sample {
	public := Sample{
		Read: s.Read, Used: s.Used, Fitted: s.Fitted, Clusters: s.Clusters, Columns: slices.Clone(s.Columns),
		Labels: maps.Clone(s.Labels), Facts: publicFacts(s.Facts),
	}
	for _, c := range s.Covariates {
		if c.Coefficient != nil {
			c.Coefficient, c.SE = new(*c.Coefficient), new(*c.SE)
		}
		public.Covariates = append(public.Covariates, Covariate(c))
	}
	return public
}

func publicFacts(f *sample.Facts) *Facts {
	if f == nil {
		return nil
	}
	public := &Facts{Columns: map[string]ColumnFacts{}, Bases: cloneLists(f.Bases), Constant: slices.Clone(f.Constant), Grid: f.Grid}
	for name, c := range f.Columns {
		c.Missing = slices.Clone(c.Missing)
		c.Texts = slices.Clone(c.Texts)
		c.Numbers = cloneLists(c.Numbers)
		public.Columns[name] = ColumnFacts(c)
	}
	return public
}

// cloneLists returns nil for an empty map, as JSON would.
func cloneLists[T any](lists map[string][]T) map[string][]T {
	if len(lists) == 0 {
		return nil
	}
	clone := map[string][]T{}
	for key, list := range lists {
		clone[key] = slices.Clone(list)
	}
	return clone
}

func publicBins(bins []fit.Bin) []Bin {
	public := make([]Bin, len(bins))
	for i, bin := range bins {
		public[i] = Bin(bin)
	}
	return public
}

func publicPlot(p fit.Plot) Plot {
	left, right := p.Sides[local.Left], p.Sides[local.Right]
	if !p.Broken {
		right = right[1:]
	}
	return Plot{
		Bins: publicBins(p.Bins), Fit: slices.Concat(left, right), Bandwidth: p.H, Adjusted: p.Adjusted,
		Sharpest: slices.Clone(p.Sharpest),
	}
}

func publicFirstStage(f *analysis.FirstStage) *FirstStage {
	if f == nil {
		return nil
	}
	public := &FirstStage{SlopeLeft: f.SlopeLeft, SlopeRight: f.SlopeRight, Estimate: f.Change, Plot: publicPlot(f.Plot)}
	if f.SE > 0 {
		public.SE, public.F = new(f.SE), new(f.F)
	}
	return public
}

func publicEffect(e *analysis.Fitted, inference infer.Inference, s spec.Spec) Effect {
	test := func(which int) *Test { return (*Test)(inference.Tests[which]) }
	public := Effect{Name: e.Effect.Name, Breakdown: e.Breakdown, Tests: Tests{
		Significance: test(infer.Significance), Homogeneity: test(infer.Homogeneity),
		Nonnegative: test(infer.Nonnegative), Nonpositive: test(infer.Nonpositive),
	}}
	public.ElasticityWhy = notice.Copy(e.ElasticityReason)
	public.ElasticityReason = notice.Text(e.ElasticityReason)
	z := infer.Z(s.Level)
	k := 0
	for _, p := range e.Points {
		point := Point{Bandwidth: p.H, Left: p.Rows(local.Left), Right: p.Rows(local.Right)}
		point.Why = notice.Copy(p.Reason)
		point.Reason = notice.Text(p.Reason)
		if e.Effect.Grid != nil {
			point.At = new(p.At)
		}
		if p.Reason == nil {
			estimate, se := e.Estimates[k], e.Law.SE[k]
			point.Estimate, point.SE = &estimate.Value, &se
			point.Interval = new(estimate.Span(se, z))
			point.Band = new(estimate.Span(e.Law.Scale[k], inference.Critical))
			point.Detectable = new(estimate.Detectable(se, z))
			point.addDetails(p, s.Fuzzy())
			k++
		}
		public.Points = append(public.Points, point)
	}
	if el := e.Elasticity; el != nil {
		interval := el.Estimate.Span(el.SE, z)
		public.Elasticity = &Elasticity{Estimate: el.Estimate.Value, SE: el.SE, Interval: interval, Treatment: el.Treatment}
	}
	if e.Ratio != nil {
		shape, bounds := e.Ratio.AndersonRubin(z)
		public.AndersonRubin = &ConfidenceSet{Shape: shape, Bounds: bounds}
	}
	return public
}

// addDetails adds what only some effects and methods have.
func (point *Point) addDetails(p fit.Point, fuzzy bool) {
	if baseline := p.Baseline.Estimate; order.Finite(baseline) {
		point.Baseline = &baseline
	}
	if p.Bound != nil {
		point.Bias = new(p.Bound.Bias)
		if !math.IsNaN(p.Bound.Curvature) {
			point.Curvature = new(p.Bound.Curvature)
			if fuzzy {
				point.TreatmentCurvature = new(p.Bound.TreatmentCurvature)
			}
		}
	}
	if u := p.Uncorrected; u != nil {
		point.Corrected = &Corrected{Estimate: *point.Estimate, SE: *point.SE, Bandwidth: u.BiasBandwidth}
		point.Estimate, point.SE = new(u.Estimate), new(u.SE)
	}
}
