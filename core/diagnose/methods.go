package diagnose

import (
	"context"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/method/honest"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Dependence shows how much the mean effect rests on the method.
type Dependence struct {
	// Methods has the interval of each that is meant for inference.
	Methods []MethodInterval `json:"methods"`
	// Bounds has the honest method's, from no curvature to several times that in the data or stated.
	Bounds []BoundInterval `json:"bounds"`
	// Breakdown is the scale up to which that interval excludes zero, and 0 if it does at none.
	Breakdown *float64 `json:"breakdown"`
	Reading   string   `json:"reading"`
}

// MethodInterval is the mean effect under one method.
type MethodInterval struct {
	Method    string      `json:"method"`
	Estimate  *float64    `json:"estimate"`
	Interval  *[2]float64 `json:"interval"`
	Bandwidth float64     `json:"bandwidth,omitempty"`
	Order     int         `json:"order,omitempty"`
	// Reason says why the method gives none.
	Reason string `json:"reason,omitempty"`
}

// BoundInterval is the honest mean effect at one curvatureScale.
type BoundInterval struct {
	Scale     float64    `json:"scale"`
	Curvature float64    `json:"curvature"`
	Estimate  float64    `json:"estimate"`
	Interval  [2]float64 `json:"interval"`
	Bandwidth float64    `json:"bandwidth"`
}

var scales = []float64{0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4}

// Methods estimates the mean effect under each method. The settings that the
// spec gives hold for all that take them, and each fills in its own defaults.
func Methods(ctx context.Context, t *table.Table, s core.Spec) (*Dependence, error) {
	if _, err := s.Complete(); err != nil {
		return nil, err
	}
	return job.Run(ctx, func(j *job.Job) (*Dependence, error) {
		d := &Dependence{}
		for _, m := range analysis.Methods {
			if m.Replicates {
				continue
			}
			adapted := adapt(spec.Spec(s), m)
			row, mean := estimateMean(j.Context(), t, core.Spec(adapted))
			if d.Methods = append(d.Methods, row); m == honest.Method && row.Reason == "" {
				d.Breakdown = mean.Breakdown
				d.Bounds = sweepBounds(j, t, adapted, d.Breakdown)
			}
		}
		d.Reading = d.read()
		return d, ctx.Err()
	})
}

// adapt returns the spec for another method's mean effect, without the settings that it does not take.
func adapt(s spec.Spec, m *method.Method) spec.Spec {
	s.Method, s.Effects = m.Name, []string{effect.Mean.Name}
	for _, setting := range spec.Settings() {
		if setting.Method != "" && setting.Method != m.Name {
			_ = s.Set(setting.Key) // clearing a known key cannot fail
		}
	}
	if _, err := analysis.NewPlan(s); err != nil {
		s.Kernel = ""
	}
	return s
}

func estimateMean(ctx context.Context, t *table.Table, s core.Spec) (MethodInterval, core.Effect) {
	result, err := core.Estimate(ctx, t, s)
	if err != nil {
		return MethodInterval{Method: s.Method, Reason: err.Error()}, core.Effect{}
	}
	e := result.Effects[0]
	p := e.Points[0]
	row := MethodInterval{Method: s.Method, Estimate: p.Estimate, Interval: p.Interval, Bandwidth: p.Bandwidth, Order: result.Spec.Order, Reason: p.Reason}
	if p.Corrected != nil { // the interval is around that one
		row.Estimate = &p.Corrected.Estimate
	}
	if slices.ContainsFunc(result.Warnings, func(w core.Warning) bool { return w.Code == notice.WeakFirstStage }) {
		row.Estimate, row.Interval, row.Reason = nil, nil, "Its first stage is too weak for an interval."
	}
	return row, e
}

// sweepBounds leaves out any scale at which there is no fit.
func sweepBounds(j *job.Job, t *table.Table, s spec.Spec, breakdown *float64) (bounds []BoundInterval) {
	plan, err := analysis.NewPlan(s)
	if err != nil {
		return nil
	}
	m, err := analysis.Open(j, t, plan.Spec)
	if err != nil {
		return nil
	}
	procedure, err := honest.New(m)
	if err != nil {
		return nil
	}
	for _, scale := range scalesAround(*plan.Spec.CurvatureScale, breakdown) {
		settled, err := procedure.MeanAt(scale)
		if err != nil || len(settled.Estimates) == 0 {
			continue
		}
		point, estimate := settled.Points[0], settled.Estimates[0]
		bounds = append(bounds, BoundInterval{
			Scale: scale, Curvature: point.Bound.Curvature, Bandwidth: point.H,
			Estimate: estimate.Value, Interval: estimate.Span(settled.Law.SE[0], infer.Z(plan.Spec.Level)),
		})
	}
	return bounds
}

// scalesAround returns the usual scales and the one in use, and doubles the last until it is past the breakdown.
func scalesAround(used float64, breakdown *float64) []float64 {
	all := slices.Clone(scales)
	for breakdown != nil && all[len(all)-1] < *breakdown {
		last := all[len(all)-1]
		all = append(all, 1.5*last, 2*last)
	}
	return slices.Compact(slices.Sorted(slices.Values(append(all, used))))
}

func (d *Dependence) read() string {
	var finding, silent []string
	signs := map[bool]bool{}
	for _, m := range d.Methods {
		switch {
		case m.Interval == nil:
		case m.Interval[0] > 0 || m.Interval[1] < 0:
			finding, signs[m.Interval[0] > 0] = append(finding, m.Method), true
		default:
			silent = append(silent, m.Method)
		}
	}
	var text string
	switch {
	case len(finding)+len(silent) == 0:
		return "No method gives an interval here."
	case len(signs) > 1:
		text = "The methods find effects of opposite signs, so the result rests on what they assume."
	case len(finding) == 0:
		text = "Every interval includes zero."
	case len(silent) == 0:
		text = "Every interval excludes zero, on the same side."
	default:
		text = fmt.Sprintf("The interval excludes zero under %s, and includes it under %s.", words.List(finding, "and"), words.List(silent, "and"))
	}
	switch {
	case d.Breakdown == nil:
		return text
	case *d.Breakdown == 0:
		return text + " The honest interval includes zero even with no curvature allowed."
	}
	return fmt.Sprintf("%s The honest interval excludes zero up to a curvature scale of %s.", text, words.Number(*d.Breakdown, 2))
}
