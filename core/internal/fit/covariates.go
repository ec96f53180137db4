package fit

import (
	"errors"
	"fmt"
	"slices"

	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// Bounds on the covariates. The category with the most values is absorbed, and has none.
const (
	maxNumeric      = 1000
	maxNumericCells = 150_000_000
	maxOtherLevels  = 2000
)

// covariates are the controls on one window.
type covariates struct {
	numeric      [][]float64
	factors      []local.Factor // the one with the most levels first
	numericNames []string
	factorNames  []string
	dropped      []string
}

// factorOf numbers the codes that occur on the rows of a span that count.
func factorOf(codes []int32, span local.Span) local.Factor {
	f := local.Factor{Codes: local.CopyOver(span, codes[span.Lo:span.Hi])}
	numbers := make([]int32, slices.Max(f.Codes)+1)
	for i, code := range f.Codes {
		if numbers[code] == 0 {
			f.Levels++
			numbers[code] = int32(f.Levels)
		}
		f.Codes[i] = numbers[code] - 1
	}
	return f
}

func (m *Model) covariates(span local.Span) (c covariates) {
	type named struct {
		local.Factor
		name string
	}
	var factors []named
	for _, control := range m.Sample.Controls {
		name := words.Quote(control.Name)
		if control.Codes == nil {
			c.numeric = append(c.numeric, span.Cut(control.Values))
			c.numericNames = append(c.numericNames, name)
		} else {
			factors = append(factors, named{factorOf(control.Codes, span), name})
		}
		m.Job.Tick(span.Len())
	}
	slices.SortStableFunc(factors, func(a, b named) int { return b.Levels - a.Levels })
	for _, f := range factors {
		if f.Levels == 1 || slices.ContainsFunc(c.factors, func(finer local.Factor) bool { return finer.Within(f.Factor) }) {
			c.dropped = append(c.dropped, f.name)
		} else {
			c.factors = append(c.factors, f.Factor)
			c.factorNames = append(c.factorNames, f.name)
		}
	}
	if m.Sample.Groups != nil && len(c.factors) > 0 {
		clusters := factorOf(m.Sample.Groups, span)
		for i, f := range c.factors {
			c.factors[i].Nested = f.Within(clusters)
		}
	}
	return c
}

// check refuses more covariates than the window can bear, or than can be computed with.
func (c covariates) check(span local.Span, basis local.Basis) error {
	columns, others := len(c.numeric), 0
	for i, f := range c.factors {
		columns += f.Levels - 1
		if i > 0 {
			others += f.Levels
		}
	}
	switch {
	case columns > span.AllRows()-basis.Size()-minRows || len(c.numeric) > maxNumeric || len(c.numeric)*span.Len() > maxNumericCells:
		cause := fmt.Sprintf("With %s, the fit gains %s, too many for the window's %s.",
			words.List(few(slices.Concat(c.factorNames, c.numericNames)), "and"), words.Count(columns, "column"),
			words.Count(span.AllRows(), "row"))
		return notice.Refuse(notice.TooManyCovariates, cause, "Drop a covariate, or group its values.", "covariates")
	case others > maxOtherLevels:
		cause := fmt.Sprintf("Beside %s, the other categories have %s near the kink, and the most is %s.",
			c.factorNames[0], words.Count(others, "value"), words.Int(maxOtherLevels))
		return notice.Refuse(notice.TooManyCovariates, cause, "Drop one, or group its values.", "covariates")
	}
	return nil
}

// few shortens a long list of names.
func few(names []string) []string {
	if extra := len(names) - 2*words.Few; extra > 0 {
		return append(names[:2*words.Few], words.Int(extra)+" more")
	}
	return names
}

// Adjusted returns the same window with the covariates in its least-squares
// fits. Categories enter as if by an indicator for each value but one, and rows alone in theirs are omitted.
func (l *Local) Adjusted() (*Local, error) {
	m := l.Model
	if len(m.Sample.Controls) == 0 {
		return l, nil
	}
	if l.adjusted != nil {
		return l.adjusted, nil
	}
	lone := m.findLone(l.Span)
	if err := lone.check(m); err != nil {
		return nil, err
	}
	c := m.covariates(lone.span)
	if err := c.check(lone.span, l.Gram.Basis); err != nil {
		return nil, err
	}
	d, err := l.Narrowed(lone.span).Absorbing(l.Gram.Basis, c.factors, c.numeric)
	if errors.Is(err, local.ErrAbsorbed) {
		cause := fmt.Sprintf("%s barely varies within the values of %s, so no slope can be fitted.",
			words.Quote(m.Spec.Running), words.List(few(c.factorNames), "and"))
		return nil, notice.Refuse(notice.AbsorbedRunning, cause, "Drop the covariate that fixes it.", "covariates")
	} else if err != nil {
		return nil, m.unfit(l.H, err)
	}
	m.setErrors(d)
	for _, i := range d.Collinear {
		c.dropped = append(c.dropped, c.numericNames[i])
	}
	for i, free := range d.FreeLevels() {
		if lost := c.factors[i].Levels - 1 - free; lost > 0 {
			c.dropped = append(c.dropped, words.Count(lost, "value")+" of "+c.factorNames[i])
		}
	}
	if len(c.dropped) > 0 {
		m.Warnings.Warn(message.Message{
			Code:     notice.DroppedCovariate,
			Settings: []string{"covariates"},
			Cause: fmt.Sprintf("Dropped from the covariates, as constant or collinear with the other terms in the window: %s. "+
				"The estimate is the same without them.",
				words.List(few(c.dropped), "and")),
		})
	}
	lone.warn(m)
	c.warnIfMany(m, d)
	l.adjusted = &Local{Design: d, Outcomes: l.Outcomes, Model: m, plain: l}
	return l.adjusted, nil
}

// Coefficient returns a numeric covariate's in this fit, by its position among those, or false if it was dropped.
func (r *Regression) Coefficient(position int) (influence.Value, bool) {
	source := &coefficient{r, r.Design.CoefficientWeights(position)}
	value := influence.Value{Estimate: r.Coefficients()[position], Terms: []influence.Term{{Source: source}}}
	return value, !slices.Contains(r.Design.Collinear, position)
}

// A coefficient is the influence.Source of one covariate's, and has no contrasts.
type coefficient struct {
	*Regression
	weights *local.Weights
}

func (c *coefficient) Influence(local.Curve) func([]float64, local.Block) {
	return c.influence(c.weights)
}
