// Package fit holds what both procedures share: the fits at one bandwidth, the
// refusals, the handling of heaps, and the points of an effect.
package fit

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Model is a sample and the settings of its fits.
type Model struct {
	*sample.Sample
	Kernel local.Kernel
	Order  int
	// Bandwidth is 0 when it is to be chosen.
	Bandwidth float64
	// SlopeChange is the policy's right slope less its left, and 1 in a fuzzy design.
	SlopeChange float64
	Fuzzy       bool
	// Jump gives each side of every fit its own intercept.
	Jump bool

	jumps bool // the outcome or the treatment jumps, and the fits do not

	Job      *job.Job
	Warnings *notice.List
}

// Settings are a spec's choices for the fits. Without slopes the design is fuzzy.
type Settings struct {
	Kernel                string
	Order                 int
	Bandwidth             float64
	SlopeLeft, SlopeRight *float64
	Jump                  bool
}

// New draws the sample from a table.
func New(j *job.Job, t *table.Table, selection sample.Selection, s Settings) (m *Model, err error) {
	m = &Model{
		Job: j, Warnings: &notice.List{}, Kernel: local.Kernel(slices.Index(local.KernelNames, s.Kernel)),
		Order: s.Order, Bandwidth: s.Bandwidth, Jump: s.Jump, SlopeChange: 1, Fuzzy: s.SlopeLeft == nil || s.SlopeRight == nil,
	}
	if !m.Fuzzy {
		m.SlopeChange = *s.SlopeRight - *s.SlopeLeft
	}
	m.Sample, err = sample.Draw(j, t, selection, m.Warnings)
	return m, err
}

// minRows is the least size of a side.
const minRows = 10

// Check refuses a sample that no bandwidth could make usable.
func (m *Model) Check() error {
	running, low, high := words.Quote(m.Running), m.X[0], m.X[len(m.X)-1]
	if low > 0 || high < 0 {
		empty := local.Left
		if high < 0 {
			empty = local.Right
		}
		return fmt.Errorf("the kink at %s is outside the data, so the %s side is empty: %s runs from %s to %s in the rows used. Give the kink in that column's units",
			words.Exact(m.Kink), local.SideNames[empty], running, words.Number(low+m.Kink, 6), words.Number(high+m.Kink, 6))
	}
	if m.Outcome == m.Running {
		return fmt.Errorf("the outcome and the running variable are both %s: choose two columns", running)
	}
	if least, most := order.Range(m.Job, m.Y); least == most {
		return fmt.Errorf("the outcome %s is constant, at %s in every row used: choose another column or filter", words.Quote(m.Outcome), words.Number(least, 6))
	}
	if lack := m.Lack(m.Span(m.Kernel, bandwidth.Whole(m.X)), m.Order); lack != "" {
		return fmt.Errorf("%s. Check the kink and any filter%s", lack, lowerOrder(m.Order))
	}
	return nil
}

func lowerOrder(p int) string {
	if p > 1 {
		return ", or lower the order"
	}
	return ""
}

// Lack says what a span lacks for a fit of order p, if anything.
func (m *Model) Lack(span local.Span, p int) string {
	for side, name := range local.SideNames {
		lo, hi := span.Side(side)
		if hi-lo < minRows {
			return fmt.Sprintf("the %s side of the kink has %s of %s, and a fit needs %d", name, words.Count(hi-lo, "row"), words.Quote(m.Running), minRows)
		}
		if n := local.Distinct(m.X[lo:hi], p+2); n < p+2 {
			return fmt.Sprintf("the %s side of the kink has %s of %s, and a fit of order %d needs %d",
				name, words.Count(n, "distinct value"), words.Quote(m.Running), p, p+2)
		}
	}
	return ""
}

// At returns the fits at bandwidth h, without covariates.
func (m *Model) At(h float64) (*Local, error) {
	if lack := m.Lack(m.Span(m.Kernel, h), m.Order); lack != "" {
		return nil, fmt.Errorf("within the bandwidth %s, %s. Widen the bandwidth, or leave it to be chosen", words.Number(h, 6), lack)
	}
	w := m.Window(m.Job, m.Kernel, h)
	d, err := w.Design(local.Basis{Order: m.Order, Broken: m.Jump})
	if err != nil {
		return nil, m.unfit(h, err)
	}
	return &Local{Design: d, Y: w.Cut(m.Y), model: m}, nil
}

func (m *Model) unfit(h float64, err error) error {
	return fmt.Errorf("at the bandwidth %s, %w: the values of %s that carry weight are too close together. Widen the bandwidth%s",
		words.Number(h, 6), err, words.Quote(m.Running), lowerOrder(m.Order))
}

// Rule returns the default rule for the model's bandwidths.
func (m *Model) Rule() *bandwidth.Rule {
	rule := bandwidth.New(m.Job, m.Rows, m.Kernel, m.Order)
	rule.Broken = m.Jump
	return rule
}

// SE returns a value's standard error, clustered if the sample is.
func (m *Model) SE(v influence.Value) (float64, error) {
	sigma, err := influence.Covariance(m.Job, []influence.Value{v}, m.Groups)
	if err != nil {
		return 0, err
	}
	return math.Sqrt(sigma.At(0, 0)), nil
}
