package fit

import (
	"fmt"
	"math"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

const (
	// weakF is Staiger and Stock's rule of thumb for a weak instrument.
	weakF = 10
	// A stated slope change is in doubt when the fitted one differs at this level, and by this share.
	mismatchLevel = 0.05
	mismatchShare = 0.10
	// flatShare of the treatment's range is the bend over one bandwidth that rounding can fake.
	flatShare = 1e-9
	// sharpShare of the bend over the window is the scatter that rounding or a few miscoded rows give a schedule.
	sharpShare = 0.1
)

// FirstStage is the fit of the treatment.
type FirstStage struct {
	*Regression
	// Change is the right slope less the left.
	Change influence.Value
	// SE is 0 when the treatment is an exact function of the running variable.
	SE float64

	local *Local
}

// FirstStage fits the treatment on this window.
func (l *Local) FirstStage() (*FirstStage, error) {
	m := l.Model
	f := &FirstStage{Regression: l.treatmentFit(), local: l}
	f.Change = f.Value(l.Kink(1))
	if f.Exact() {
		if least, most := order.Range(m.Job, l.Cut(m.Sample.B)); !(math.Abs(f.Change.Estimate)*l.H > flatShare*(most-least)) {
			f.Change.Estimate = 0
		}
		return f, nil
	}
	var err error
	if f.SE, err = m.SE(f.Change); err == nil && !order.Finite(f.SE) {
		cause := fmt.Sprintf("The standard error of the kink in %s overflows.", words.Quote(m.Spec.Treatment))
		err = notice.Refuse(notice.NotFinite, cause, "Rescale it or the running variable.", "treatment")
	}
	return f, err
}

// Slope returns one side's fitted slope.
func (f *FirstStage) Slope(side int) float64 { return f.Curve.Dot(f.Design.Slope(side)) }

// Against returns the t statistic for a slope change, which is infinite or 0 in an exact fit.
func (f *FirstStage) Against(change float64) float64 {
	gap := f.Change.Estimate - change
	if math.Abs(gap) <= flatShare*math.Abs(change) {
		return 0
	}
	return gap / f.SE
}

// F returns the squared t statistic of the slope change.
func (f *FirstStage) F() float64 { return f.Against(0) * f.Against(0) }

// Weak reports whether the slope change is too uncertain to divide by.
func (f *FirstStage) Weak() bool { return f.F() < weakF }

// Jump returns the treatment's jump, and whether it is one that the fit leaves out.
func (f *FirstStage) Jump() (Jump, bool) { return f.local.jump(f.local.Model.Sample.B, scheduleShare) }

// Sharp reports whether the treatment is close to an exact function of the running variable, and this fit is that function.
func (f *FirstStage) Sharp() bool {
	bend := math.Abs(f.Change.Estimate) * f.local.reach()
	_, jumps := f.Jump()
	return math.Sqrt(f.MeanSquare()) < sharpShare*bend && !jumps
}

// Close reports whether the stated slope change is within mismatchShare of the fitted one.
func (f *FirstStage) Close() bool { return f.local.Model.isStated(f.Change.Estimate) }

func (m *Model) isStated(change float64) bool {
	return math.Abs(change-m.SlopeChange) <= mismatchShare*math.Abs(m.SlopeChange)
}

// Mismatch reports whether the stated slope change is both significantly and materially off.
func (f *FirstStage) Mismatch() bool {
	return infer.P(f.Against(f.local.Model.SlopeChange)) < mismatchLevel && !f.Close()
}

// ReviewedFirstStage is FirstStage, with its warnings and refusals.
func (l *Local) ReviewedFirstStage() (*FirstStage, error) {
	first, err := l.FirstStage()
	if err != nil {
		return nil, err
	}
	return first, first.review()
}

// review warns of a weak or contradicted first stage, and refuses a fuzzy design without one.
func (f *FirstStage) review() error {
	m := f.local.Model
	switch {
	case m.Spec.Fuzzy() && f.Change.Estimate == 0 && m.Policy.Misplaced:
		refusal := &message.Refusal{Message: m.misplacement()}
		refusal.Code = notice.NoKink
		return refusal
	case m.Spec.Fuzzy() && f.Change.Estimate == 0:
		cause := fmt.Sprintf("The treatment %s has no kink at %s, so there is nothing to divide by.",
			words.Quote(m.Spec.Treatment), words.Exact(m.Sample.Kink))
		return notice.Refuse(notice.NoKink, cause, "Check the column and the kink.", "treatment")
	case m.Spec.Fuzzy() && f.Weak():
		m.Warnings.WarnOnce(m.Named(message.Message{
			Code:     notice.WeakFirstStage,
			Settings: []string{"treatment"},
			Cause: fmt.Sprintf("The kink in %s is weak (F = %s at bandwidth %s, under %d). Intervals and bands can mislead.",
				naming.Treatment, words.Number(f.F(), 2), words.Number(f.Design.H, 3), weakF),
			Remedy: "For the mean, rely on the Anderson–Rubin set.",
		}))
	case !m.Spec.Fuzzy() && !m.jumps && !f.local.fakesSlopes() && f.Mismatch():
		m.Warnings.Warn(m.Named(message.Message{
			Code:     notice.SlopeMismatch,
			Settings: []string{"slopeLeft", "slopeRight"},
			Cause: fmt.Sprintf("The slopes given change by %s, but %s changes slope by %s (from %s to %s). "+
				"Every effect is divided by the change given.",
				words.Number(m.SlopeChange, 3), naming.Treatment,
				words.Number(f.Change.Estimate, 3), words.Number(f.Slope(local.Left), 3),
				words.Number(f.Slope(local.Right), 3)),
			Remedy: "Check the slopes' order, sign and units.",
		}))
	}
	return nil
}

// RefuseIfWeak fails in a fuzzy design whose first stage is too weak here for a plain interval.
func (l *Local) RefuseIfWeak() error {
	if !l.Model.Spec.Fuzzy() {
		return nil
	}
	first, err := l.FirstStage()
	if err != nil {
		return err
	}
	return first.RefuseIfWeak()
}

// RefuseIfWeak is [Local.RefuseIfWeak] for a fuzzy design's first stage that is already fitted.
func (f *FirstStage) RefuseIfWeak() error {
	if f.Weak() {
		return notice.Refuse(notice.WeakFirstStage, "The first stage is too weak for an interval.", "", "treatment")
	}
	return nil
}
