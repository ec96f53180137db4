package core

import (
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// TableStyle shapes a table for a paper. It changes no estimate, and nothing in JSON or CSV.
type TableStyle struct {
	// Panels are effects' names, and "tests", "differences", "adjusted", "sample", "design", "covariates" and "checks".
	// Without them, the table has those that a journal would print.
	Panels []string `json:"panels,omitzero"`
	// Stars mark p-values under 0.10, 0.05 and 0.01.
	Stars bool `json:"stars,omitempty"`
	// Decimals, from 0 to 10, are those of every estimate. Without them, each outcome has as many as its standard errors need.
	Decimals *int `json:"decimals,omitempty"`
	// Interval adds each estimate's interval or band. Without it, they are there for a lone result,
	// and where they allow for a bias that the standard error leaves out.
	Interval *bool  `json:"interval,omitempty"`
	Caption  string `json:"caption,omitempty"`
	// Note opens the table's note.
	Note string `json:"note,omitempty"`
	// NoteOnly leaves out the account of the design and the method that all the columns share. Warnings stay.
	NoteOnly bool `json:"noteOnly,omitempty"`
	// Names say what to call columns and formulas, in place of the spec's labels and the file's.
	Names map[string]string `json:"names,omitempty"`
}

const maxDecimals = 10

// Check refuses a style that no table can have.
func (s TableStyle) Check() error {
	if s.Decimals != nil && (*s.Decimals < 0 || *s.Decimals > maxDecimals) {
		cause := "A table has from 0 to 10 decimals, not " + words.Int(*s.Decimals) + "."
		return notice.Refuse(notice.OutOfRange, cause, "Leave them out to have them chosen.", "decimals")
	}
	return nil
}
