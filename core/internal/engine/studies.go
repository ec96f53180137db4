package engine

import (
	"context"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/notice"
	"rkdlab/core/report"
)

// FormColumn is a study's column with all of its settings, as a form holds them.
type FormColumn struct {
	Title string `json:"title"`
	Texts Texts  `json:"texts"`
}

// ParseStudyRequest opens a study file, or a spec file as a study of one column.
type ParseStudyRequest struct {
	// File is its text.
	File string `json:"file"`
}

// ParsedStudy is a study, and the forms that spell it.
type ParsedStudy struct {
	Study   core.Study   `json:"study"`
	Columns []FormColumn `json:"columns"`
}

func parseStudy(_ context.Context, _ call, r ParseStudyRequest) (*ParsedStudy, error) {
	var study core.Study
	if err := study.UnmarshalJSON([]byte(strings.TrimPrefix(r.File, "\uFEFF"))); err != nil {
		return nil, err
	}
	specs, err := study.Specs()
	if err != nil {
		return nil, err
	}
	columns := make([]FormColumn, len(specs))
	for i, spec := range specs {
		columns[i].Texts = spec.Texts()
		if i < len(study.Columns) {
			columns[i].Title = study.Columns[i].Title
		}
	}
	return &ParsedStudy{Study: study, Columns: columns}, nil
}

// MakeStudyRequest makes a study of several forms.
type MakeStudyRequest struct {
	Columns []FormColumn `json:"columns"`
	By      string       `json:"by"`
}

func makeStudy(_ context.Context, _ call, r MakeStudyRequest) (*core.Study, error) {
	specs := make([]core.Spec, len(r.Columns))
	for i, column := range r.Columns {
		if err := column.Texts.setIn(&specs[i]); err != nil {
			return nil, notice.InColumn(err, i+1)
		}
	}
	study, err := core.NewStudy(specs...)
	if err != nil {
		return nil, err
	}
	for i := range study.Columns {
		study.Columns[i].Title = r.Columns[i].Title
	}
	study.By = r.By
	return &study, nil
}

// CompareRequest applies a study to an open table.
type CompareRequest struct {
	OnTable
	Study core.Study `json:"study"`
}

func compare(ctx context.Context, t openTable, r CompareRequest) (*core.Comparison, error) {
	return core.Compare(ctx, t.table, r.Study)
}

// DescribeComparisonRequest puts a comparison into words.
type DescribeComparisonRequest struct {
	Source
	Comparison core.Comparison `json:"comparison"`
}

// ComparisonDescription is all that the page says of a comparison.
type ComparisonDescription struct {
	Commands
	View report.ComparisonView `json:"view"`
	// StudyFile is the file from which the commands read the study, or "" if their flags spell it.
	StudyFile string `json:"studyFile"`
}

func describeComparison(_ context.Context, _ call, r DescribeComparisonRequest) (*ComparisonDescription, error) {
	view := report.DescribeComparison(&r.Comparison)
	command, powerShell, studyFile := report.CompareCommand(r.File, r.Options, &r.Comparison)
	commands := Commands{Command: command, CommandPowerShell: powerShell}
	return &ComparisonDescription{Commands: commands, View: view, StudyFile: studyFile}, nil
}

// TableOptions chooses what the table of a result or a comparison holds.
type TableOptions struct {
	// Panels are effects' names, and "differences", "adjusted", "design", "covariates" and "checks".
	// All but the last two by default.
	Panels []string `json:"panels,omitzero"`
	// Checks are for the panel of checks: one for each column, or nil for a column without them.
	Checks []*diagnose.Report `json:"checks,omitzero"`
}

// TableRequest writes a paper's table, of either a result or a comparison.
type TableRequest struct {
	TableOptions
	Result     *core.Result     `json:"result,omitempty"`
	Comparison *core.Comparison `json:"comparison,omitempty"`
	Format     Format           `json:"format"`
}

func paperTable(_ context.Context, _ call, r TableRequest) (*Written, error) {
	switch {
	case (r.Result == nil) == (r.Comparison == nil):
		return nil, notice.Refuse(codeBadRequest, "A table needs a result or a comparison, and not both.", "")
	case r.Result != nil && (r.Format == "json" || r.Format == "csv"):
		return written(report.Result(r.Result, string(r.Format)))
	case r.Result != nil:
		r.Comparison = report.Alone(r.Result)
	}
	return written(report.Table(r.Comparison, string(r.Format), report.TableOptions(r.TableOptions)))
}
