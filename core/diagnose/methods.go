package diagnose

import (
	"context"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/method/honest"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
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

// MethodInterval is the mean effect under one method. Under cct it is the corrected one.
type MethodInterval struct {
	Method    string      `json:"method"`
	Estimate  *float64    `json:"estimate"`
	Interval  *[2]float64 `json:"interval"`
	Bandwidth float64     `json:"bandwidth,omitempty"`
	Order     int         `json:"order,omitempty"`
	// AndersonRubin is the set that an estimate by this method has, if any. A weak first stage leaves only this.
	AndersonRubin *core.ConfidenceSet `json:"andersonRubin,omitempty"`
	// Reason says why the method gives none.
	Reason string `json:"reason,omitempty"`
	// Why is the same reason as a value.
	Why *message.Message `json:"why,omitempty"`
	// Alarm is the gravest critical warning that an estimate by this method carries.
	Alarm *message.Message `json:"alarm,omitempty"`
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
		j.Stage("Comparing the methods", 1, 200*t.Rows)
		return compareMethods(j, t, spec.Spec(s), &fit.Memory{}), ctx.Err()
	})
}

func compareMethods(j *job.Job, t *table.Table, s spec.Spec, memory *fit.Memory) *Dependence {
	d := &Dependence{}
	for _, m := range analysis.Methods {
		if m.Replicates {
			continue
		}
		row := MethodInterval{Method: m.Name}
		if err := d.add(&row, j, t, adapt(s, m), memory); err != nil {
			row.Why = notice.ReasonOf(err)
		}
		row.Reason = notice.Text(row.Why)
		d.Methods = append(d.Methods, row)
	}
	d.Reading = d.read() + d.readSets() + d.alarms(sample.Names(t, s))
	return d
}

// adapt returns the spec for another method's mean effect, without the settings that it does not take.
func adapt(s spec.Spec, m *method.Method) spec.Spec {
	s.Method = m.Name
	s.Effects = []string{effect.Mean.Name}
	for _, setting := range spec.Settings() {
		if setting.Method != "" && setting.Method != m.Name {
			_ = s.Set(setting.Key) // clearing a known key cannot fail
		}
	}
	if m.OwnErrors {
		s.Errors = ""
	}
	if _, err := analysis.NewPlan(s); err != nil {
		s.Kernel = ""
	}
	return s
}

// add fills in a method's row, and the bounds if it is the honest one.
func (d *Dependence) add(row *MethodInterval, j *job.Job, t *table.Table, s spec.Spec, memory *fit.Memory) error {
	plan, err := analysis.NewPlan(s)
	if err != nil {
		return err
	}
	plan.Memory = memory
	m, err := analysis.Open(j, t, plan)
	if err != nil {
		return err
	}
	procedure, err := plan.Method.Start(m)
	if err != nil {
		return err
	}
	points, err := procedure.Points(effect.Mean)
	if err != nil {
		return err
	}
	mean, err := method.Settle(procedure, points)
	if err != nil {
		return err
	}
	method.Review(procedure, mean)
	if warnings := m.Warnings.Ranked(); len(warnings) > 0 && warnings[0].Critical {
		row.Alarm = &warnings[0].Message
	}
	z := infer.Z(m.Spec.Level)
	if err := row.addSet(procedure.Main(), mean, z); err != nil {
		return err
	}
	row.Bandwidth = points[0].H
	row.Order = m.Spec.Order
	row.Why = notice.Copy(points[0].Reason)
	if row.Why != nil {
		return nil
	}
	row.Estimate = &mean.Estimates[0].Value
	row.Interval = new(mean.Estimates[0].Span(mean.Law.SE[0], z))
	if bounded, ok := procedure.(*honest.Procedure); ok {
		d.Breakdown, err = bounded.Breakdown(effect.Mean, mean)
		d.Bounds = sweepBounds(bounded, scalesAround(*m.Spec.CurvatureScale, d.Breakdown), z)
	}
	return err
}

// addSet gives a fuzzy design's row any Anderson–Rubin set. It then refuses a weak first stage, which leaves the row no interval.
func (row *MethodInterval) addSet(main *fit.Local, mean method.Settled, z float64) error {
	if !main.Model.Spec.Fuzzy() {
		return nil
	}
	first, err := main.FirstStage()
	if err != nil {
		return err
	}
	if len(mean.Estimates) > 0 && first.Change.Estimate != 0 { // an estimate refuses a treatment with no kink
		ratio, err := analysis.MeanRatio(main, first, mean.Points[0].Bound)
		if err != nil {
			return err
		}
		if ratio != nil {
			shape, bounds := ratio.AndersonRubin(z)
			row.AndersonRubin = &core.ConfidenceSet{Shape: shape, Bounds: bounds}
		}
	}
	return first.RefuseIfWeak()
}

// sweepBounds leaves out any scale at which there is no interval.
func sweepBounds(procedure *honest.Procedure, scales []float64, z float64) (bounds []BoundInterval) {
	for _, scale := range scales {
		settled, err := procedure.MeanAt(scale)
		if err != nil || len(settled.Estimates) == 0 {
			continue
		}
		point, estimate := settled.Points[0], settled.Estimates[0]
		bounds = append(bounds, BoundInterval{
			Scale: scale, Curvature: point.Bound.Curvature, Bandwidth: point.H,
			Estimate: estimate.Value, Interval: estimate.Span(settled.Law.SE[0], z),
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
