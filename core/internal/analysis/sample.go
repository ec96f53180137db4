package analysis

import (
	"rkdlab/core/internal/fit"
	"rkdlab/core/table"
)

// Sample counts the rows of a table at each step.
type Sample struct {
	Read, Used, Fitted int
	Columns            []string
	Covariates         []Covariate
}

// Covariate has no categories if it entered as a number.
type Covariate struct {
	Name       string
	Categories int
}

// Count describes the sample behind the mean's window.
func Count(t *table.Table, main *fit.Local) Sample {
	s := main.Model.Sample
	counted := Sample{Read: t.Rows, Used: len(s.X), Fitted: main.Len(), Columns: s.Columns}
	for _, control := range s.Controls {
		covariate := Covariate{Name: control.Name}
		if control.Codes != nil {
			covariate.Categories = len(control.Present(main.Lo, main.Hi))
		}
		counted.Covariates = append(counted.Covariates, covariate)
	}
	return counted
}
