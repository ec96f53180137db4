// Package diagnose runs the checks that a referee asks of a kink design.
//
// The checks use the default method's bandwidths and standard errors, whatever
// the spec's, and test at 1 − level. Their readings have the names, units and step
// of the spec that they were run with. Their figures are per unit.
package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/method/robust"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// Report is the checks of one design.
type Report struct {
	Schema   int            `json:"schema"`
	Spec     core.Spec      `json:"spec"`
	Sample   core.Sample    `json:"sample"`
	Checks   []Check        `json:"checks"`
	Warnings []core.Warning `json:"warnings"`
	// Dependence is what [Methods] gives.
	Dependence *Dependence `json:"dependence"`
	// OutcomeScale and TreatmentScale are as in a Result.
	OutcomeScale   string `json:"outcomeScale,omitempty"`
	TreatmentScale string `json:"treatmentScale,omitempty"`
}

// Check is one check's verdict and figures.
type Check struct {
	// Name is first-stage, density-jump, density-kink, outcome-jump, covariate-kink, bandwidth or placebo.
	Name  string `json:"name"`
	Title string `json:"title"`
	// Column is the covariate of a covariate-kink.
	Column string `json:"column,omitempty"`
	// P is nil when the check could not be run; Reading then says why.
	P *float64 `json:"p"`
	// Why is that reason as a value.
	Why *message.Message `json:"why,omitempty"`
	// Flagged means a cause for concern.
	Flagged bool `json:"flagged"`
	// Verdict is two or three words for a badge.
	Verdict string `json:"verdict"`
	Reading string `json:"reading"`
	// Estimate is what the check measures: a jump, a change of slope, or the mean effect.
	Estimate  *float64 `json:"estimate"`
	SE        *float64 `json:"se"`
	Bandwidth float64  `json:"bandwidth,omitempty"`
	Chart     *Chart   `json:"chart,omitempty"`
}

// Chart is the figures behind a check.
type Chart struct {
	XLabel string `json:"xLabel"`
	YLabel string `json:"yLabel"`
	// Mark is the x to point out: the kink, or the bandwidth in use.
	Mark float64    `json:"mark"`
	Bins []core.Bin `json:"bins,omitempty"`
	// Bars holds a histogram's left edges, right edges and heights.
	Bars [][3]float64 `json:"bars,omitempty"`
	// Curves holds a fitted curve for each side.
	Curves    [][][2]float64 `json:"curves,omitempty"`
	Estimates []Estimate     `json:"estimates,omitempty"`
}

// Estimate is one estimate of a series, with its interval.
type Estimate struct {
	Series   string     `json:"series"`
	X        float64    `json:"x"`
	Estimate float64    `json:"estimate"`
	Interval [2]float64 `json:"interval"`
}

// An examiner runs the checks on one sample.
type examiner struct {
	model     *fit.Model
	procedure *robust.Procedure
	main      *fit.Local // the mean's window
	table     *table.Table
	names     naming.Names
}

func newExaminer(t *table.Table, procedure *robust.Procedure) *examiner {
	m := procedure.Model()
	return &examiner{model: m, procedure: procedure, main: procedure.Main(), table: t, names: sample.Names(t, m.Spec)}
}

// Run runs every check.
func Run(ctx context.Context, t *table.Table, given core.Spec) (*Report, error) {
	plan, err := analysis.NewPlan(spec.Spec(given))
	if err != nil {
		return nil, err
	}
	return job.Run(ctx, func(j *job.Job) (*Report, error) {
		j.Stage("Choosing the bandwidth", 0.15, 30*t.Rows)
		plan.Memory = &fit.Memory{}
		m, err := analysis.Open(j, t, plan)
		if err != nil {
			return nil, err
		}
		procedure, err := robust.New(m)
		if err != nil {
			return nil, err
		}
		if err := reviewMean(procedure); err != nil {
			return nil, err
		}
		e := newExaminer(t, procedure)
		r := newReport(core.Spec(plan.Spec), analysis.Count(t, e.main), m.Warnings.Ranked())
		j.Stage("Checking the design", 0.45, 40*len(m.Sample.X))
		r.Checks = slices.Concat([]Check{e.firstStage()}, e.density(), []Check{e.outcomeJump()})
		for _, control := range m.Sample.Controls {
			r.Checks = append(r.Checks, e.covariateKink(control))
		}
		r.Checks = append(r.Checks, e.sensitivity())
		j.Stage("Fitting placebo kinks", 0.6, 5*placebos*e.main.Len())
		r.Checks = append(r.Checks, e.placebo())
		addVerdicts(r.Checks)
		if !analysis.IsBrief(ctx) {
			j.Stage("Comparing the methods", 1, 200*t.Rows)
			r.Dependence = compareMethods(j, t, spec.Spec(given), plan.Memory)
		}
		return r, ctx.Err()
	})
}

// reviewMean raises the warnings that the mean effect has in an estimate. Only heaps and other kinks give it any of its own.
func reviewMean(procedure *robust.Procedure) error {
	if m := procedure.Model(); len(m.Heaps) == 0 && len(m.Policy.Others) == 0 {
		return nil
	}
	points, err := procedure.Points(effect.Mean)
	if err != nil {
		return err
	}
	mean, err := method.Settle(procedure, points)
	if err == nil {
		method.Review(procedure, mean)
	}
	return err
}

// addVerdicts gives the usual words to each check that has none of its own.
func addVerdicts(checks []Check) {
	for i, c := range checks {
		usual := "Not flagged"
		if c.Flagged {
			usual = "Flagged"
		}
		checks[i].Verdict = cmp.Or(c.Verdict, usual)
	}
}

func newReport(s core.Spec, rows analysis.Sample, warnings []notice.Warning) *Report {
	r := &Report{Schema: 1, Spec: s, Warnings: []core.Warning{}}
	r.OutcomeScale = string(rows.OutcomeScale)
	r.TreatmentScale = string(rows.TreatmentScale)
	r.Sample = core.Sample{
		Read: rows.Read, Used: rows.Used, Fitted: rows.Fitted, Clusters: rows.Clusters, Columns: rows.Columns,
		Labels: rows.Labels,
	}
	for _, c := range rows.Covariates {
		r.Sample.Covariates = append(r.Sample.Covariates, core.Covariate(c))
	}
	for _, w := range warnings {
		r.Warnings = append(r.Warnings, core.Warning(w.Flatten()))
	}
	return r
}

func (e *examiner) rejects(p float64) bool { return p <= 1-e.model.Spec.Level }

// skipped returns the check with the reason that it has no test. Any chart still stands.
func (c Check) skipped(why *message.Message) Check {
	c.Why = why
	c.P = nil
	c.Flagged = false
	c.Verdict = "Not run"
	c.Reading = "Not run. " + why.String()
	if c.Chart != nil {
		c.Verdict = "Chart only"
		c.Reading = "The chart has no test. " + why.String()
	}
	return c
}

// measure records an estimate, and tests whether it is zero.
func (e *examiner) measure(c *Check, estimate, se float64) {
	c.Estimate, c.SE, c.P = &estimate, &se, new(1.0)
	if estimate != 0 {
		c.P = new(infer.P(estimate / se))
	}
	c.Flagged = e.rejects(*c.P)
}

// contrast returns a contrast of a fit and its standard error. An exact fit has none, and no rounding error either.
func (e *examiner) contrast(r *fit.Regression, contrast local.Curve) (estimate, se float64, err error) {
	v := r.Value(contrast)
	if !r.Exact() {
		se, err = e.model.SE(v)
	} else if math.Abs(v.Estimate) <= 1e-9*math.Sqrt(r.Curve.Dot(r.Curve)*contrast.Dot(contrast)) {
		v.Estimate = 0
	}
	return v.Estimate, se, err
}

func (e *examiner) interval(series string, x, estimate, se float64) Estimate {
	margin := infer.Z(e.model.Spec.Level) * se
	return Estimate{series, x, estimate, [2]float64{estimate - margin, estimate + margin}}
}

// scatter charts a column with a fit.
func (e *examiner) scatter(label string, column []float64, l *fit.Local) *Chart {
	plot := l.Plot(column)
	chart := &Chart{XLabel: e.names.Running, YLabel: label, Mark: e.model.Sample.Kink, Curves: plot.Sides[:]}
	for _, bin := range plot.Bins {
		chart.Bins = append(chart.Bins, core.Bin(bin))
	}
	return chart
}

// joint tests whether all the points are zero. It also returns the one with the largest |t|, and its standard error.
func (e *examiner) joint(points []fit.Point) (p float64, top int, se float64, err error) {
	law, err := e.model.Law(points)
	if err != nil {
		return 0, 0, 0, err
	}
	estimates := make([]float64, len(points))
	for i, point := range points {
		estimates[i] = point.Value.Estimate
		if !(law.SE[i] > 0) || math.IsInf(law.SE[i], 0) {
			return 0, 0, 0, errNoScatter
		}
		if math.Abs(estimates[i])/law.SE[i] > math.Abs(estimates[top])/law.SE[top] {
			top = i
		}
	}
	s := e.model.Spec
	inference := law.Infer(e.model.Job, infer.Plain(estimates), s.Level, s.Draws, *s.Seed)
	return inference.Tests[infer.Significance].P, top, law.SE[top], nil
}
