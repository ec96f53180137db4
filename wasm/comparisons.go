//go:build js && wasm

package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

type comparisonRequest struct {
	Comparison core.Comparison
	File       string
	Options    table.Options
}

func describeComparison(_ context.Context, _ host, r comparisonRequest) (any, error) {
	view := report.DescribeComparison(&r.Comparison)
	for i, column := range view.Columns {
		view.Columns[i].Reason = report.DescribeRefusal(column.Reason).Message
	}
	command, powerShell, studyFile := report.CompareCommand(r.File, r.Options, &r.Comparison)
	return map[string]any{
		"view": view, "fileName": view.FileName, "command": command, "commandPowerShell": powerShell, "studyFile": studyFile,
	}, nil
}

type paperTableRequest struct {
	Result     *core.Result
	Comparison *core.Comparison
	Format     string
	report.TableOptions
}

func paperTable(_ context.Context, _ host, r paperTableRequest) (any, error) {
	switch {
	case (r.Result == nil) == (r.Comparison == nil):
		return nil, errors.New("a table needs a result or a comparison, and not both")
	case r.Result != nil && (r.Format == "json" || r.Format == "csv"):
		return asText(report.Result(r.Result, r.Format))
	case r.Result != nil:
		r.Comparison = report.Alone(r.Result)
	}
	return asText(report.Table(r.Comparison, r.Format, r.TableOptions))
}

func asText(text []byte, err error) (any, error) { return string(text), err }

type checksRequest struct {
	Diagnosis diagnose.Report
	Format    string
}

func formatChecks(_ context.Context, _ host, r checksRequest) (any, error) {
	return asText(report.Checks(&r.Diagnosis, r.Format))
}

// A formColumn is a study's column with all of its settings, as a form holds them.
type formColumn struct {
	Title string              `json:"title"`
	Texts map[string][]string `json:"texts"`
}

// parseStudy opens a study file, or a spec file as a study of one column.
func parseStudy(_ context.Context, _ host, r struct{ File string }) (any, error) {
	var study core.Study
	if err := study.UnmarshalJSON([]byte(strings.TrimPrefix(r.File, "\uFEFF"))); err != nil {
		return nil, err
	}
	specs, err := study.Specs()
	columns := make([]formColumn, len(specs))
	for i, spec := range specs {
		columns[i].Texts = spec.Texts()
		if i < len(study.Columns) {
			columns[i].Title = study.Columns[i].Title
		}
	}
	return map[string]any{"study": study, "texts": study.Spec.Texts(), "columns": columns}, err
}

type studyRequest struct {
	Columns []formColumn
	By      string
}

func makeStudy(_ context.Context, _ host, r studyRequest) (any, error) {
	specs := make([]core.Spec, len(r.Columns))
	for i, c := range r.Columns {
		if err := setTexts(&specs[i], c.Texts); err != nil {
			return nil, fmt.Errorf("column %d: %w", i+1, err)
		}
	}
	study, err := core.NewStudy(specs...)
	for i := range study.Columns {
		study.Columns[i].Title = r.Columns[i].Title
	}
	study.By = r.By
	return study, err
}
