package engine

import (
	"context"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/report"
)

// FormColumn is a study's column with all of its settings, as a form holds them.
type FormColumn struct {
	Title string `json:"title"`
	Texts Texts  `json:"texts"`
}

// FormEach is a level of a study's grid, as a form holds it.
type FormEach struct {
	Key string `json:"key"`
	// List has the values, with commas between them.
	List string `json:"list"`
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
	Each    []FormEach   `json:"each,omitempty"`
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
	parsed := &ParsedStudy{Study: study, Columns: columns}
	for _, each := range study.Each {
		parsed.Each = append(parsed.Each, FormEach{Key: each.Key, List: each.List()})
	}
	return parsed, nil
}

// MakeStudyRequest makes a study of several forms.
type MakeStudyRequest struct {
	Columns []FormColumn `json:"columns"`
	By      string       `json:"by"`
	// Each may hold empty lists, which are no part of the grid.
	Each  []FormEach      `json:"each,omitempty"`
	Table core.TableStyle `json:"table,omitzero"`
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
	study.Table = r.Table
	for _, level := range r.Each {
		each, err := core.NewEach(level.Key, level.List)
		if err != nil {
			return nil, err
		}
		if each.Values != nil {
			study.Each = append(study.Each, each)
		}
	}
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
