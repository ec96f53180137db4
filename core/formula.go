package core

import (
	"context"
	"strings"
	"unicode/utf16"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/table"
)

// FormulaProblem is a fault in a formula, and its place.
type FormulaProblem struct {
	// Code names the kind of fault, as a refusal's does.
	Code    string `json:"code"`
	Message string `json:"message"`
	// Start and End count UTF-16 code units from 0, as a browser's text field does.
	// They are equal where something is lacking.
	Start int `json:"start"`
	End   int `json:"end"`
}

// CheckFormula tries a column's name or a formula on a table, and returns nil if it is sound or empty.
// key is "outcome", "running", "treatment", "weights", "cluster", "by" for a split into groups,
// or "covariates" or "where" for one item of theirs. The only error is the context's.
func CheckFormula(ctx context.Context, t *table.Table, key, text string) (*FormulaProblem, error) {
	return job.Run(ctx, func(j *job.Job) (*FormulaProblem, error) {
		if strings.TrimSpace(text) == "" {
			return nil, nil
		}
		fault := sample.Check(j, t, key, text)
		if fault == nil || ctx.Err() != nil {
			return nil, ctx.Err()
		}
		units := func(offset int) int { return len(utf16.Encode([]rune(text[:offset]))) }
		refusal := notice.AsRefusal(fault)
		return &FormulaProblem{Code: refusal.Code, Message: refusal.String(), Start: units(fault.Start), End: units(fault.End)}, nil
	})
}

// FormulaFunctions returns the names of the functions that a formula may call.
func FormulaFunctions() []string { return formula.Functions() }

// FormulaName spells a column's name for a formula, in backticks if it needs them.
func FormulaName(column string) string { return formula.QuoteName(column) }
