// Package sample turns a table into the rows that an estimate uses, sorted by the running variable.
package sample

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// Sample is the rows that pass the filters and have every value. Its columns are shared, and must not be changed.
type Sample struct {
	local.Rows
	// Kink is the origin of X, in the running variable's units.
	Kink     float64
	Y, B     []float64 // the outcome, and the treatment or nil
	Groups   []int32   // each row's cluster, from 0, or nil
	Controls []Control
	// Columns names every column that was read, those of the filters too.
	Columns []string
	// Origin is each row's row in the table.
	Origin []int32
	// OutcomeScale and TreatmentScale say whether Y and B are logs.
	OutcomeScale, TreatmentScale formula.Scale
}

// Control is a covariate: numbers, or text as codes into Levels.
type Control struct {
	Name   string
	Values []float64
	Codes  []int32
	Levels []string
}

// A drawer narrows a table's rows step by step.
type drawer struct {
	job      *job.Job
	table    *table.Table
	spec     *spec.Spec
	warnings *notice.List
	rows     []int32
	dropped  int
	causes   []string
	read     []string

	keeper    *Keeper
	lastText  *table.Categories
	lastIndex int
}

func newDrawer(j *job.Job, t *table.Table, warnings *notice.List) *drawer {
	d := &drawer{job: j, table: t, warnings: warnings, rows: make([]int32, t.Rows)}
	j.EachChunk(t.Rows, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			d.rows[i] = int32(i)
		}
	})
	return d
}

// Draw selects and sorts the rows. It reports every row that it drops for a reason other than a filter,
// and respells the spec's columns as the table does. keeper may be nil.
func Draw(j *job.Job, t *table.Table, settings *spec.Spec, warnings *notice.List, keeper *Keeper) (*Sample, error) {
	if keeper == nil {
		keeper = &Keeper{}
	}
	asked := ownSettings(settings)
	drawn := keeper.find(t, asked)
	if drawn == nil {
		d := newDrawer(j, t, &notice.List{})
		d.spec = new(ownSettings(settings))
		d.keeper = keeper
		s, err := d.draw()
		// A cancelled draw may have skipped a warning, and must not be kept.
		if err = cmp.Or(err, j.Context().Err()); err != nil {
			return nil, err
		}
		drawn = &drawing{table: t, asked: asked, respelled: *d.spec, sample: s, warnings: d.warnings.Warnings}
		keeper.drawn.Store(drawn)
	}
	names := drawn.respelled
	settings.Outcome = names.Outcome
	settings.Running = names.Running
	settings.Treatment = names.Treatment
	settings.Weights = names.Weights
	settings.Cluster = names.Cluster
	settings.Covariates = slices.Clone(names.Covariates)
	warnings.Warnings = append(warnings.Warnings, drawn.warnings...)
	return new(*drawn.sample), nil
}

func (d *drawer) draw() (*Sample, error) {
	s := &Sample{Kink: *d.spec.Kink}
	d.passOn(d.table.Reading.Warnings)
	columns, err := d.load(d.spec)
	if err != nil {
		return nil, err
	}
	for _, c := range columns.all() {
		d.warnOfModel(c)
		d.warnOfRounding(c)
	}
	for _, text := range d.spec.Where {
		if err := d.filter(text); err != nil {
			return nil, err
		}
	}
	if err := d.dropUnusable(columns); err != nil {
		return nil, err
	}
	if d.dropped > 0 {
		cause := fmt.Sprintf("Dropped %s: %s.", words.Count(d.dropped, "row"), words.List(d.causes, "and"))
		d.warnings.Warn(message.Message{Code: notice.DroppedRows, Cause: cause})
	}
	s.Columns = d.read
	s.OutcomeScale = columns.outcome.scale()
	s.TreatmentScale = columns.treatment.scale()
	if err := d.arrange(s, columns); err != nil {
		return nil, err
	}
	return s, nil
}

// passOn turns the cautions of a file or a column into warnings.
func (d *drawer) passOn(cautions []message.Message) {
	for _, caution := range cautions {
		d.warnings.Warn(caution)
	}
}

// warnOfReading says how a setting's column was understood, where the user may have meant otherwise.
func (d *drawer) warnOfReading(setting, cause, remedy string) {
	d.warnings.Warn(message.Message{Code: notice.FileReading, Settings: []string{setting}, Cause: cause, Remedy: remedy})
}

// fix returns a change of one setting, which change makes on a copy of the spec.
func (d *drawer) fix(label, key string, change func(*spec.Spec)) *message.Fix {
	changed := *d.spec
	changed.Covariates = slices.Clone(changed.Covariates)
	changed.Where = slices.Clone(changed.Where)
	change(&changed)
	return &message.Fix{Label: label, Texts: map[string][]string{key: changed.Texts()[key]}}
}

// arrange sorts by x, removes the donut, and copies each column in that order.
func (d *drawer) arrange(s *Sample, columns *roles) error {
	if err := d.centreAgain(s, columns.running.values); err != nil {
		return err
	}
	s.Origin = d.rows
	s.Y = gather(d.job, columns.outcome.values, d.rows)
	d.noteSentinels(columns.running, s.X, s.Kink)
	d.noteSentinels(columns.outcome, s.Y, 0)
	if columns.treatment != nil {
		s.B = gather(d.job, columns.treatment.values, d.rows)
		d.noteSentinels(columns.treatment, s.B, 0)
	}
	if columns.weights != nil {
		s.Weight = gather(d.job, columns.weights.values, d.rows)
		d.warnOfCounts(columns.weights.name, s)
		_, heaviest := order.Range(d.job, s.Weight)
		for i := range s.Weight {
			s.Weight[i] /= heaviest
		}
	}
	if columns.cluster != nil {
		s.Groups = d.groups(columns.cluster)
	}
	for _, c := range columns.covariates {
		control := Control{Name: c.name}
		if c.categories != nil {
			control.Codes = gather(d.job, c.categories.Codes, d.rows)
			control.Levels = c.categories.Levels
		} else {
			control.Values = gather(d.job, c.values, d.rows)
			d.noteSentinels(c, control.Values, 0)
		}
		s.Controls = append(s.Controls, control)
	}
	return nil
}

func gather[T any](j *job.Job, column []T, rows []int32) []T {
	out := make([]T, len(rows))
	j.Tick(len(rows) / 4)
	j.EachChunk(len(rows), func(lo, hi int) { pick(out[lo:hi], column, rows[lo:hi]) })
	return out
}

//go:noinline
func pick[T any](dst, column []T, rows []int32) {
	for i, row := range rows {
		dst[i] = column[row]
	}
}

func (d *drawer) groups(c *column) []int32 {
	if c.categories != nil {
		return gather(d.job, c.categories.Codes, d.rows)
	}
	groups := make([]int32, len(d.rows))
	codes := map[float64]int32{}
	for i, row := range d.rows {
		d.job.Tick(8)
		code, known := codes[c.values[row]]
		if !known {
			code = int32(len(codes))
			codes[c.values[row]] = code
		}
		groups[i] = code
	}
	return groups
}

// Around returns the rows among [lo, hi) that lie within h of x, with x as their kink and no other columns.
func (s *Sample) Around(x, h float64, lo, hi int) *Sample {
	lo = max(lo, sort.SearchFloat64s(s.X, x-h-s.Slack))
	hi = min(hi, sort.SearchFloat64s(s.X, math.Nextafter(x+h+s.Slack, math.Inf(1))))
	hi = max(lo, hi)
	near := &Sample{Kink: s.Kink + x, Rows: local.Rows{X: make([]float64, hi-lo), Slack: s.Slack}, Y: s.Y[lo:hi]}
	local.Shift(near.X, s.X[lo:hi], -x)
	if s.Weight != nil {
		near.Weight = s.Weight[lo:hi]
	}
	if s.Groups != nil {
		near.Groups = s.Groups[lo:hi]
	}
	return near
}

// Indicator fills dst with a text covariate's level as 0 and 1, from a row on, and returns it.
//
//go:noinline
func (c Control) Indicator(dst []float64, level, from int) []float64 {
	clear(dst)
	for i, code := range c.Codes[from:][:len(dst)] {
		if int(code) == level {
			dst[i] = 1
		}
	}
	return dst
}

// Present returns the levels of a text covariate that occur on the rows [lo, hi).
func (c Control) Present(lo, hi int) (levels []int) {
	seen := make([]bool, len(c.Levels))
	for _, code := range c.Codes[lo:hi] {
		seen[code] = true
	}
	for level, present := range seen {
		if present {
			levels = append(levels, level)
		}
	}
	return levels
}
