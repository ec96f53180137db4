package policy

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/schedule"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

const schema = 1

type reader struct {
	job   *job.Job
	table *table.Table
	// merges says that the groups are our own guess, so that those with the same kinks give one schedule.
	merges bool
}

// A reading is a schedule with what its specs are made of.
type reading struct {
	Schedule
	found schedule.Schedule
	// subject is the running variable as a formula spells it, and condition selects the group.
	subject, condition string
}

func newReport() *Report { return &Report{Schema: schema, Schedules: []Schedule{}} }

// read reads a named pair, whole or by group.
func (r reader) read(o Options) (*Report, error) {
	report := newReport()
	whole, err := r.draw(o)
	if err != nil {
		return nil, err
	}
	report.Warnings = whole.warnings
	if o.By == "" {
		report.Schedules = append(report.Schedules, r.describe(whole, o.Where).Schedule)
		return report, nil
	}
	groups, err := sample.Split(r.job, r.table, o.By, o.Where)
	if err != nil {
		return nil, err
	}
	var readings []reading
	for _, group := range groups {
		own := o
		own.Where = append(slices.Clip(o.Where), group.Condition)
		part, err := r.draw(own)
		if err != nil && notice.AsRefusal(err).Code != notice.NoRowsLeft {
			return nil, err
		}
		if err != nil {
			part = &pair{running: whole.running, treatment: whole.treatment}
		}
		one := r.describe(part, own.Where)
		one.Group = &group.Title
		one.condition = group.Condition
		readings = append(readings, one)
		report.Schedules = append(report.Schedules, one.Schedule)
	}
	if r.merges {
		shared, isShared := sharedSchedule(whole, readings)
		if isShared {
			report.Schedules = []Schedule{r.present(whole, shared, o.Where).Schedule}
			report.Warnings = append(report.Warnings, levelsDiffer(o.By))
			return report, nil
		}
	}
	report.By = o.By
	report.Pooled = pool(readings, o.Where)
	return report, nil
}

// A pair is two columns in order of the first, with their names as the table spells them.
type pair struct {
	running, treatment string
	x, b               []float64
	origin             []int32
	warnings           []message.Message
}

// draw selects the rows as an estimate would. The treatment takes the place of the outcome.
func (r reader) draw(o Options) (*pair, error) {
	settings := spec.Spec{Outcome: o.Treatment, Running: o.Running, Kink: new(0.0), Where: o.Where}
	var warnings notice.List
	s, err := sample.Draw(r.job, r.table, &settings, &warnings, nil)
	if err != nil {
		return nil, notice.About(err, asTreatment(notice.AsRefusal(err).Settings)...)
	}
	p := &pair{running: settings.Running, treatment: settings.Outcome, x: s.X, b: s.Y, origin: s.Origin}
	for _, w := range warnings.Warnings {
		p.warnings = append(p.warnings, message.Message{Code: w.Code, Settings: asTreatment(w.Settings), Cause: w.Cause, Remedy: w.Remedy})
	}
	return p, nil
}

// asTreatment renames the outcome among a message's settings, since draw put the treatment in its place.
func asTreatment(settings []string) []string {
	renamed := slices.Clone(settings)
	for i, key := range renamed {
		if key == "outcome" {
			renamed[i] = "treatment"
		}
	}
	return renamed
}

func (r reader) describe(p *pair, where []string) reading {
	return r.present(p, schedule.Find(r.job, p.x, p.b), where)
}

// present gives each of a schedule's kinks a spec. A curve's specs are fuzzy, since its slopes are rough.
func (r reader) present(p *pair, found schedule.Schedule, where []string) reading {
	found.Exact = found.Exact && !found.Curved
	one := reading{found: found, subject: r.subject(p.running)}
	one.Schedule = Schedule{
		Running: p.running, Treatment: p.treatment, Rows: len(p.x),
		Exact: found.Exact, OnSchedule: found.OnSchedule, Kinks: []Kink{}, Plot: plot(p, found),
	}
	for i, b := range found.Breaks {
		kink := Kink{At: b.At, SlopeLeft: b.SlopeLeft, SlopeRight: b.SlopeRight, Jump: b.Jump}
		if !found.Exact {
			kink.Range = &[2]float64{b.Low, b.High}
		}
		if b.Bends() {
			kink.Spec = &core.Spec{Running: p.running, Treatment: p.treatment, Kink: &b.At, Jump: b.Jump != 0, Where: slices.Clone(where)}
			for _, end := range one.limits(i) {
				kink.Spec.Where = append(kink.Spec.Where, end.condition(one.subject))
			}
			if found.Exact {
				kink.Spec.SlopeLeft, kink.Spec.SlopeRight = &b.SlopeLeft, &b.SlopeRight
			}
		}
		one.Kinks = append(one.Kinks, kink)
	}
	return one
}

// subject spells a column or a formula so that it can be part of another formula.
func (r reader) subject(text string) string {
	if slices.ContainsFunc(r.table.Columns, func(c table.Column) bool { return c.Name == text }) {
		return formula.QuoteName(text)
	}
	return "(" + text + ")"
}
