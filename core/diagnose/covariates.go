package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
)

func (e *examiner) covariateKink(control sample.Control) Check {
	c := Check{Name: "covariate-kink", Title: "Kink in " + control.Name, Column: control.Name}
	test := e.numericKink
	if control.Codes != nil {
		test = e.categoryKink
	}
	if err := test(&c, control); err != nil {
		return c.skipped(err.Error())
	}
	name := words.Quote(control.Name)
	if c.Reading = fmt.Sprintf("No kink in %s is detected (%s).", name, words.P(*c.P)); c.Flagged {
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
	c.Bandwidth, c.Chart = l.H, e.scatter(control.Name, control.Values, l)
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
	sums, counts, levels := make([]float64, len(sizes)), make([]float64, len(sizes)), make([]int, len(sizes))
	var all float64
	for lo, hi := range e.model.Job.Chunks(0, len(y)) {
		for i := lo; i < hi; i++ {
			if code := control.Codes[i]; i < span.Lo || i >= span.Hi {
				sums[code], counts[code], all = sums[code]+y[i], counts[code]+1, all+y[i]
			}
		}
	}
	// One more row at the overall mean places a level that has none.
	for level := range levels {
		levels[level], sums[level] = level, (sums[level]+all/float64(max(1, len(y)-span.Len())))/(counts[level]+1)
	}
	slices.SortStableFunc(levels, func(a, b int) int { return cmp.Compare(sums[a], sums[b]) })
	pools := min(maxPools, max(2, span.Len()/minPoolRows))
	pooled, poolOf, before := sample.Control{Name: control.Name, Codes: make([]int32, len(y))}, make([]int32, len(sizes)), 0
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
		return fmt.Errorf("nearly all rows near the kink have one value of %s", words.Quote(control.Name))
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
	c.P, c.Flagged, c.Estimate, c.SE, c.Bandwidth = &p, e.rejects(p), new(points[top].Value.Estimate), &se, l.H
	shares := control.Indicator(make([]float64, len(e.model.Sample.X)), levels[top], 0)
	c.Chart = e.scatter("Share with "+control.Name+" = "+control.Levels[levels[top]], shares, l)
	return nil
}
