// Package fit holds what the methods and effects share: the fits at one bandwidth, the
// refusals, the handling of heaps, and the points of an effect.
package fit

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// Model is a sample and the settings of its fits.
type Model struct {
	// Spec has its columns' names as the table spells them.
	Spec   spec.Spec
	Sample *sample.Sample
	Kernel local.Kernel
	// SlopeChange is the policy's right slope less its left, and 1 in a fuzzy design.
	SlopeChange float64
	// Separate gives each side its own intercept, whatever the spec says of a jump.
	Separate bool
	// Subtracts says that the method takes the covariates' part from the outcome, and then fits as if there were none.
	Subtracts bool
	// Heaps are the outcome's in the mean's window, once that has been reviewed.
	Heaps Heaps
	// Policy is what the treatment's schedule says of the design, once the mean's window has been reviewed.
	Policy Policy

	memory *Memory
	jumps  bool // the outcome or the treatment jumps, and the fits do not

	Job      *job.Job
	Warnings *notice.List
}

// New draws a spec's sample from a table. It is the one path from the first to the second.
func New(j *job.Job, t *table.Table, s spec.Spec, memory *Memory) (m *Model, err error) {
	m = &Model{
		Spec: s, Kernel: local.Kernel(slices.Index(local.KernelNames, s.Kernel)), SlopeChange: 1, Job: j,
		Warnings: &notice.List{}, memory: memory,
	}
	if s.SlopeLeft != nil && s.SlopeRight != nil {
		m.SlopeChange = *s.SlopeRight - *s.SlopeLeft
	}
	m.Sample, err = sample.Draw(j, t, &m.Spec, m.Warnings, memory.keeper(j))
	return m, err
}

// minRows is the least size of a side.
const minRows = 10

// Check refuses a sample that no bandwidth could make usable.
func (m *Model) Check() error {
	running := words.Quote(m.Spec.Running)
	low := m.Sample.X[0]
	high := m.Sample.X[len(m.Sample.X)-1]
	if low > 0 || high < 0 {
		empty := local.Left
		if high < 0 {
			empty = local.Right
		}
		cause := fmt.Sprintf("The kink at %s is outside the data, so the %s side is empty: %s runs from %s to %s in the rows used.",
			words.Exact(m.Sample.Kink), local.SideNames[empty], running, words.Number(low+m.Sample.Kink, 6),
			words.Number(high+m.Sample.Kink, 6))
		return notice.Refuse(notice.KinkOutside, cause, "Give the kink in that column's units.", "kink")
	}
	if m.Spec.Outcome == m.Spec.Running {
		cause := fmt.Sprintf("The outcome and the running variable are both %s.", running)
		return notice.Refuse(notice.SameColumn, cause, "Choose two columns.", "outcome")
	}
	if least, most := order.Range(m.Job, m.Sample.Y); least == most {
		cause := fmt.Sprintf("The outcome %s is constant, at %s in every row used.", words.Quote(m.Spec.Outcome), words.Number(least, 6))
		return notice.Refuse(notice.ConstantColumn, cause, "Choose another column or filter.", "outcome")
	}
	if lack := m.Lack(m.Sample.Span(m.Kernel, bandwidth.Whole(m.Sample.X)), m.Spec.Order); lack != "" {
		cause := fmt.Sprintf("In the rows used, %s.", lack)
		return notice.Refuse(notice.TooFewRows, cause, fmt.Sprintf("Check the kink and any filter%s.", lowerOrder(m.Spec.Order)))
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
			return fmt.Sprintf("the %s side of the kink has %s of %s, and a fit needs %d",
				name, words.Count(hi-lo, "row"), words.Quote(m.Spec.Running), minRows)
		}
		if n := local.Distinct(m.Sample.X[lo:hi], p+2); n < p+2 {
			return fmt.Sprintf("the %s side of the kink has %s of %s, and a fit of order %d needs %d",
				name, words.Count(n, "distinct value"), words.Quote(m.Spec.Running), p, p+2)
		}
	}
	return ""
}

// At returns the fits at bandwidth h, without covariates.
func (m *Model) At(h float64) (*Local, error) {
	if lack := m.Lack(m.Sample.Span(m.Kernel, h), m.Spec.Order); lack != "" {
		cause := fmt.Sprintf("Within the bandwidth %s, %s.", words.Number(h, 6), lack)
		return nil, notice.Refuse(notice.TooFewRows, cause, "Widen the bandwidth, or leave it to be chosen.", "bandwidth")
	}
	w := m.Sample.Window(m.Job, m.Kernel, h)
	d, err := w.Design(local.Basis{Order: m.Spec.Order, Broken: m.Spec.Jump || m.Separate})
	if err != nil {
		return nil, m.unfit(h, err)
	}
	m.setErrors(d)
	return &Local{Design: d, Outcomes: w.Cut(m.Sample.Y), Model: m}, nil
}

// unfit places the failure of a fit at its bandwidth.
func (m *Model) unfit(h float64, err error) error {
	failure := notice.AsRefusal(err)
	cause := fmt.Sprintf("At the bandwidth %s, the values of %s that carry weight are too close together. %s",
		words.Number(h, 6), words.Quote(m.Spec.Running), failure.Cause)
	return notice.Refuse(failure.Code, cause, "Widen the bandwidth"+lowerOrder(m.Spec.Order)+".", "bandwidth")
}

// SE returns a value's standard error, clustered if the sample is.
func (m *Model) SE(v influence.Value) (float64, error) {
	sigma, err := influence.Covariance(m.Job, []influence.Value{v}, m.Sample.Groups)
	if err != nil {
		return 0, err
	}
	return math.Sqrt(sigma.At(0, 0)), nil
}

// Law returns the normal law of the points' errors, from their influence values.
func (m *Model) Law(points []Point) (infer.Law, error) {
	values := make([]influence.Value, len(points))
	for i, point := range points {
		values[i] = point.Value
	}
	sigma, err := influence.Covariance(m.Job, values, m.Sample.Groups)
	if err != nil {
		return infer.Law{}, err
	}
	return infer.Gaussian(sigma), nil
}

// WholeSample returns a bandwidth that holds every row, and warns that none could be chosen.
func (m *Model) WholeSample() float64 {
	m.Warnings.Warn(m.Named(message.Message{
		Code:     notice.FewObservations,
		Settings: []string{"bandwidth"},
		Cause: fmt.Sprintf("There are too few rows or distinct values of %s to choose a bandwidth, so all rows are used. "+
			"Curvature far from the kink can then bias the estimate.", naming.Running),
		Remedy: "Compare orders.",
	}))
	return bandwidth.Whole(m.Sample.X)
}

// Quiet returns a copy whose warnings go nowhere, for fits that are not reported.
func (m *Model) Quiet() *Model {
	quiet := *m
	quiet.Warnings = &notice.List{}
	return &quiet
}
