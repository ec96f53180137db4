package diagnose

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method/robust"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Covariates runs only the checks of the spec's covariates, which adjust nothing here.
// It so serves for columns that the estimate leaves out.
func Covariates(ctx context.Context, t *table.Table, s core.Spec) ([]Check, error) {
	s.Method, s.Curvature, s.CurvatureScale = "", nil, nil // the checks are the default method's, and not all take covariates
	plan, err := analysis.NewPlan(spec.Spec(s))
	if err != nil {
		return nil, err
	}
	return job.Run(ctx, func(j *job.Job) (checks []Check, _ error) {
		j.Stage("Checking the covariates", 1, (30+15*len(s.Covariates))*t.Rows)
		m, err := analysis.Open(j, t, plan)
		if err != nil {
			return nil, err
		}
		controls := m.Sample.Controls
		m.Sample.Controls = nil
		procedure, err := robust.New(m)
		if err != nil {
			return nil, err
		}
		e := newExaminer(t, procedure)
		for _, control := range controls {
			checks = append(checks, e.covariateKink(control))
		}
		addVerdicts(checks)
		return checks, nil
	})
}

func (e *examiner) covariateKink(control sample.Control) Check {
	label := sample.Label(e.table, control.Name)
	c := Check{Name: "covariate-kink", Title: "Kink in " + label, Column: control.Name}
	control.Name = label
	test := e.numericKink
	if control.Codes != nil {
		test = e.categoryKink
	}
	if err := test(&c, control); err != nil {
		return c.skipped(notice.ReasonOf(err))
	}
	name := words.Quote(control.Name)
	c.Reading = fmt.Sprintf("No kink in %s is detected (%s).", name, words.P(*c.P))
	if c.Flagged {
		c.Reading = fmt.Sprintf("%s bends at the kink too (%s), so the outcome's bend may not be the policy's alone.", name, words.P(*c.P))
	}
	return c
}

func (e *examiner) numericKink(c *Check, control sample.Control) error {
	l, err := e.model.At(e.procedure.Choose(bandwidth.Column(e.model.Sample.Groups, control.Values)))
	if err != nil {
		return err
	}
	r := fit.Regress(l.Design, l.Column(control.Values))
	kink, se, err := e.contrast(r, l.Kink(1))
	e.measure(c, kink, se)
	c.Bandwidth = l.H
	c.Chart = e.scatter(control.Name, control.Values, l)
	return err
}

// Shares are tested level by level if there are at most maxLevels, each with minLevelRows in the window.
// Otherwise the t statistics are too many to afford or too far from normal, and the levels are pooled.
const (
	maxLevels    = 100
	minLevelRows = 10
	maxPools     = 10
	minPoolRows  = 50
)

// needsPooling also returns each level's rows in the window.
func needsPooling(control sample.Control, span local.Span) (sizes []int, needs bool) {
	sizes = make([]int, len(control.Levels))
	for _, code := range control.Codes[span.Lo:span.Hi] {
		sizes[code]++
	}
	present := slices.DeleteFunc(slices.Clone(sizes), func(n int) bool { return n == 0 })
	return sizes, len(present) > 2 && (len(present) > maxLevels || slices.Min(present) < minLevelRows)
}

// pool merges levels into groups of about equal size, by their mean outcome outside the window.
// Only a shift between such groups could pass for an effect, and the rows tested play no part in forming them.
func (e *examiner) pool(control sample.Control, sizes []int, span local.Span) sample.Control {
	y := e.model.Sample.Y
	sums := make([]float64, len(sizes))
	counts := make([]float64, len(sizes))
	levels := make([]int, len(sizes))
	var all float64
	for lo, hi := range e.model.Job.Chunks(0, len(y)) {
		for i := lo; i < hi; i++ {
			if code := control.Codes[i]; i < span.Lo || i >= span.Hi {
				sums[code] += y[i]
				counts[code]++
				all += y[i]
			}
		}
	}
	// One more row at the overall mean places a level that has none.
	for level := range levels {
		levels[level] = level
		sums[level] = (sums[level] + all/float64(max(1, len(y)-span.Len()))) / (counts[level] + 1)
	}
	slices.SortStableFunc(levels, func(a, b int) int { return cmp.Compare(sums[a], sums[b]) })
	pools := min(maxPools, max(2, span.Len()/minPoolRows))
	pooled := sample.Control{Name: control.Name, Codes: make([]int32, len(y))}
	poolOf := make([]int32, len(sizes))
	before := 0
	for _, level := range levels {
		poolOf[level] = int32(min(pools-1, pools*(2*before+sizes[level])/(2*span.Len())))
		before += sizes[level]
	}
	for i, code := range control.Codes {
		pooled.Codes[i] = poolOf[code]
	}
	for k := range pools {
		pooled.Levels = append(pooled.Levels, fmt.Sprintf("group %d of %d, by mean outcome", k+1, pools))
	}
	return pooled
}

// categoryKink tests the shares of all levels at once, and charts the one that bends most.
func (e *examiner) categoryKink(c *Check, control sample.Control) error {
	l := e.main.Plain()
	if sizes, needs := needsPooling(control, l.Span); needs {
		control = e.pool(control, sizes, l.Span)
	}
	levels := control.Present(l.Lo, l.Hi)
	if len(levels) < 2 {
		cause := fmt.Sprintf("Nearly all rows near the kink have one value of %s.", words.Quote(control.Name))
		return notice.Refuse(notice.ConstantColumn, cause, "", "covariates")
	}
	var points []fit.Point
	for _, level := range levels {
		r := fit.Regress(l.Design, func(z []float64, b local.Block) []float64 {
			return control.Indicator(z, level, l.Lo+b.Lo)
		})
		points = append(points, fit.Point{Value: r.Value(l.Kink(1))})
	}
	p, top, se, err := e.joint(points)
	if err != nil {
		return err
	}
	c.P = &p
	c.Flagged = e.rejects(p)
	c.Estimate = new(points[top].Value.Estimate)
	c.SE = &se
	c.Bandwidth = l.H
	shares := control.Indicator(make([]float64, len(e.model.Sample.X)), levels[top], 0)
	c.Chart = e.scatter("Share with "+control.Name+" = "+control.Levels[levels[top]], shares, l)
	return nil
}
