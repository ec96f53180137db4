package fit

import (
	"fmt"
	"slices"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// lone describes the rows of a window that are alone in a category. Each has an intercept to itself, and so tells nothing.
type lone struct {
	span  local.Span // omits them
	names []string   // of the covariates in which they are alone
}

// A tally holds each level's number of rows, and the exclusive or of their positions: the position itself when one is left.
type tally struct {
	name           string
	codes          []int32
	counts, merged []int32
	hasLone        bool
}

func newTally(c sample.Control, span local.Span) *tally {
	t := &tally{name: words.Quote(c.Name), codes: c.Codes[span.Lo:span.Hi]}
	t.counts = make([]int32, len(c.Levels))
	t.merged = make([]int32, len(c.Levels))
	for row, code := range t.codes {
		t.counts[code]++
		t.merged[code] ^= int32(row)
	}
	return t
}

// findLone finds a window's lone rows. Omitting one can leave another alone in a second category, and so on.
func (m *Model) findLone(span local.Span) lone {
	var tallies []*tally
	for _, control := range m.Sample.Controls {
		if control.Codes != nil {
			tallies = append(tallies, newTally(control, span))
			m.Job.Tick(span.Len())
		}
	}
	if len(tallies) == 0 {
		return lone{span: span}
	}
	marked := make([]bool, span.Len())
	var pending []int32
	markIfAlone := func(t *tally, level int32) {
		if row := t.merged[level]; t.counts[level] == 1 && !marked[row] {
			marked[row] = true
			pending = append(pending, row)
			t.hasLone = true
		}
	}
	for _, t := range tallies {
		for level := range t.counts {
			markIfAlone(t, int32(level))
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		row := pending[0]
		for _, t := range tallies {
			level := t.codes[row]
			t.counts[level]--
			t.merged[level] ^= row
			markIfAlone(t, level)
		}
		m.Job.Tick(len(tallies))
	}
	found := lone{span: span.Omitting(marked)}
	for _, t := range tallies {
		if t.hasLone {
			found.names = append(found.names, t.name)
		}
	}
	return found
}

// describe says how many rows are alone, and in what.
func (l lone) describe() string {
	return fmt.Sprintf("%s alone in a category of %s",
		words.Count(l.span.Len()-l.span.AllRows(), "row"), words.List(few(slices.Clone(l.names)), "or"))
}

// check refuses a window whose other rows are too few for a fit.
func (l lone) check(m *Model) error {
	if len(l.names) == 0 {
		return nil
	}
	rest := *m
	rest.Sample = &sample.Sample{Rows: local.Rows{X: local.Counted(l.span, l.span.Cut(m.Sample.X))}}
	if lack := rest.Lack(local.Span{Mid: l.span.Rows(local.Left), Hi: l.span.AllRows()}, m.Spec.Order); lack != "" {
		cause := fmt.Sprintf("With %s, the categories are too many for the window. Without such rows, %s.", l.describe(), lack)
		return notice.Refuse(notice.TooManyCovariates, cause, "Drop the covariate, group its values or widen the bandwidth.", "covariates")
	}
	return nil
}

// warn says how many rows are alone, and whether the others are few.
func (l lone) warn(m *Model) {
	if len(l.names) == 0 {
		return
	}
	consequence := "so the fits with covariates count it neither as a row nor as a cluster"
	if m.Subtracts {
		consequence = "and is left out of the counts of rows and clusters. Like rdrobust, this method keeps it in its standard errors"
	}
	m.Warnings.Warn(message.Message{
		Code:     notice.DroppedRows,
		Settings: []string{"covariates"},
		Cause:    fmt.Sprintf("The window has %s. Such a row carries no information, %s.", l.describe(), consequence),
	})
	m.warnIfSmall(l.span)
}

// Categories counts a covariate's values on the rows of a span that count.
func Categories(c sample.Control, span local.Span) int { return factorOf(c.Codes, span).Levels }

// rowsPerLevel is the least number of rows for each indicator at which standard errors keep their size.
const rowsPerLevel = 10

// warnIfMany warns of categories that take so many terms that the standard errors are off.
func (c covariates) warnIfMany(m *Model, d *local.Design) {
	if m.Subtracts {
		m.warnIfManySubtracted(d)
		return
	}
	if rowsPerLevel*d.UnnestedLevels <= d.AllRows() {
		return
	}
	largest := c.factorNames[slices.IndexFunc(c.factors, func(f local.Factor) bool { return !f.Nested })]
	m.Warnings.Warn(message.Message{
		Code:     notice.ManyCategories,
		Settings: []string{"covariates", "cluster"},
		Cause: fmt.Sprintf("The categories, chiefly those of %s, take over a tenth of the window's rows as terms, "+
			"so standard errors with covariates are too large.", largest),
		Remedy: "Cluster on that category to mend them.",
	})
}

// warnIfManySubtracted counts nested categories and lone rows too, since the method allows for neither.
func (m *Model) warnIfManySubtracted(d *local.Design) {
	terms := d.Len() - d.AllRows()
	for _, free := range d.FreeLevels() {
		terms += free
	}
	if rowsPerLevel*terms <= d.Len() {
		return
	}
	whole := m.covariates(d.Omitting(nil))
	m.Warnings.Alarm(message.Message{
		Code:     notice.ManyCategories,
		Settings: []string{"covariates", "cluster", "method"},
		Cause: fmt.Sprintf("The categories, chiefly those of %s, take over a tenth of the window's rows as terms, "+
			"so this method's standard errors are too small.", whole.factorNames[0]),
		Remedy: "Cluster on that category, and use the robust or honest method.",
	})
}
