package sample

import (
	"errors"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Check returns the fault in a text for a setting that takes a column or a condition, or nil.
// A fault with no narrower place spans the text.
func Check(j *job.Job, t *table.Table, key, text string) *formula.Error {
	d := newDrawer(j, t, &notice.List{})
	var err error
	switch key {
	case whereKey:
		_, err = d.test(text)
	case splitRole:
		_, err = d.splitter(text)
	case "outcome", "running", "treatment", "weights", clusterRole, covariateRole:
		err = d.checkColumn(key, text)
	default:
		err = notice.Refuse(notice.FormulaNotTaken, "The setting "+words.Quote(key)+" takes no formula.", "")
	}
	if err == nil {
		return nil
	}
	refusal := notice.AsRefusal(err)
	placed := &formula.Error{End: len(text)}
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		refusal = d.withOddName(text, fault)
		placed.Start, placed.End = fault.Start, fault.End
	}
	d.adviseOnModel(refusal, key, text)
	placed.Err = refusal
	return placed
}

func (d *drawer) checkColumn(role, text string) error {
	c, err := d.resolve(role, text)
	if err != nil {
		return err
	}
	return d.fill(c)
}
