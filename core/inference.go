package core

import (
	"slices"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
)

// infer adds intervals, bands and tests to the fits.
func (f *fitted) infer(j *job.Job, spec Spec) *Result {
	names := f.names
	spec.Outcome, spec.Running, spec.Treatment = names.Outcome, names.Running, names.Treatment
	spec.Cluster, spec.Weights, spec.Covariates = names.Cluster, names.Weights, slices.Clone(names.Covariates)
	r := &Result{Schema: 1, Version: Version, Spec: spec, Sample: f.sample, Plot: f.plot.clone(), Warnings: []Warning{}}
	r.Sample.Columns, r.Sample.Covariates = slices.Clone(f.sample.Columns), slices.Clone(f.sample.Covariates)
	if f.firstStage != nil {
		r.FirstStage = new(*f.firstStage)
		r.FirstStage.Plot = f.firstStage.Plot.clone()
	}
	for _, w := range f.warnings {
		r.Warnings = append(r.Warnings, Warning{w.Code, w.Message, slices.Clone(w.Effects), w.Critical})
	}
	perDraw := 0
	for _, e := range f.effects {
		n := len(e.law.SE)
		if perDraw += n * (8 + n/4); spec.Method == paperMethod {
			perDraw += (e.points[0].Len()) * (1 + n/3)
		}
	}
	j.Stage("Drawing bands", 1, spec.Draws*perDraw)
	for _, e := range f.effects {
		r.Effects = append(r.Effects, e.infer(j, spec))
	}
	return r
}

func around(centre, halfWidth float64) [2]float64 {
	return [2]float64{centre - halfWidth, centre + halfWidth}
}

func (e fittedEffect) infer(j *job.Job, spec Spec) Effect {
	estimates := e.estimates
	var inference infer.Inference
	if len(estimates) > 0 {
		inference = e.law.Infer(j, estimates, spec.Level, spec.Draws, *spec.Seed)
	}
	test := func(which int) *Test { return (*Test)(inference.Tests[which]) }
	effect := Effect{Name: e.name, Tests: Tests{test(infer.Significance), test(infer.Homogeneity), test(infer.Nonnegative), test(infer.Nonpositive)}}
	z, k := infer.Z(spec.Level), 0
	for _, p := range e.points {
		point := Point{Bandwidth: p.H, Left: p.Mid - p.Lo, Right: p.Hi - p.Mid, Reason: p.Reason}
		if e.hasGrid {
			point.At = new(p.At)
		}
		if p.Reason == "" {
			estimate, se := estimates[k].Value, e.law.SE[k]
			point.Estimate, point.SE = &estimate, &se
			point.Interval, point.Band = new(estimates[k].Span(se, z)), new(estimates[k].Span(e.law.Scale[k], inference.Critical))
			if isFinite(p.Baseline.Estimate) {
				point.Baseline = new(p.Baseline.Estimate)
			}
			k++
		}
		effect.Points = append(effect.Points, point)
	}
	if e.elasticity != nil {
		effect.Elasticity = new(*e.elasticity)
		effect.Elasticity.Interval = around(e.elasticity.Estimate, z*e.elasticity.SE)
	}
	if e.weak != nil {
		effect.AndersonRubin = e.weak.confidenceSet(z)
	}
	return effect
}
