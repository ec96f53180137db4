package engine

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/calls"
	"rkdlab/core/internal/export"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/tabulate"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/message"
	"rkdlab/core/report"
)

// TableOptions chooses what the table of a result or a comparison holds.
type TableOptions struct {
	// Panels replace those of the style.
	Panels []string `json:"panels,omitzero"`
	// Checks are for the panel of checks: one for each column, or nil for a column without them.
	Checks []*diagnose.Report `json:"checks,omitzero"`
	// Style replaces the study's.
	Style *core.TableStyle `json:"style,omitempty"`
}

// Tabled is either a result or a comparison, with the options of its table.
type Tabled struct {
	TableOptions
	Result     *core.Result     `json:"result,omitempty"`
	Comparison *core.Comparison `json:"comparison,omitempty"`
}

// comparison gives a result one column.
func (t Tabled) comparison() (*core.Comparison, error) {
	switch {
	case (t.Result == nil) == (t.Comparison == nil):
		return nil, notice.Refuse(codeBadRequest, "A table needs a result or a comparison, and not both.", "")
	case t.Result != nil:
		return report.Alone(t.Result), nil
	}
	return t.Comparison, nil
}

// TableRequest writes a paper's table.
type TableRequest struct {
	Tabled
	Format Format `json:"format"`
}

func paperTable(_ context.Context, _ call, r TableRequest) (*Written, error) {
	c, err := r.comparison()
	switch {
	case err != nil:
		return nil, err
	case r.Result != nil && (r.Format == "json" || r.Format == "csv"):
		return written(report.Result(r.Result, string(r.Format)))
	}
	return written(report.Table(c, string(r.Format), report.TableOptions(r.TableOptions)))
}

// TablePreview is a table as LaTeX will set it, and what its form needs to know.
type TablePreview struct {
	// HTML has a div for each page.
	HTML     string   `json:"html"`
	Warnings []string `json:"warnings,omitempty"`
	// Caption is the one that it has unless it is given another.
	Caption string              `json:"caption"`
	Names   []reading.NamedText `json:"names"`
	// Interval says whether it shows intervals.
	Interval bool `json:"interval"`
}

func previewTable(_ context.Context, _ call, r Tabled) (*TablePreview, error) {
	c, err := r.comparison()
	if err != nil {
		return nil, err
	}
	options := tabulate.Options(r.TableOptions)
	if err := tabulate.Check(c, options); err != nil {
		return nil, err
	}
	sheet := tabulate.ComparisonSheet(c, options)
	var html bytes.Buffer
	typeset.Preview(&html, sheet)
	renamed := reading.Renamed(c, cmp.Or(r.Style, &c.Study.Table).Names)
	preview := &TablePreview{
		HTML: html.String(), Caption: reading.ComparisonTitle(renamed), Names: reading.NamedTexts(c),
		Interval: tabulate.ShowsIntervals(c, options),
	}
	if r.Result != nil { // its own settings name its variables, in its figures too
		s := r.Result.Spec
		preview.Names = slices.DeleteFunc(preview.Names, func(n reading.NamedText) bool {
			return slices.Contains([]string{s.Outcome, s.Running, s.Treatment}, n.Text)
		})
	}
	preview.Warnings = spelled(append(tabulate.StyleWarnings(c, options), tabulate.LaTeXWarnings(sheet)...))
	return preview, nil
}

func spelled(warnings []message.Message) (texts []string) {
	for _, w := range warnings {
		texts = append(texts, w.String())
	}
	return texts
}

// PackageRequest asks for a replication package, as a zip archive.
type PackageRequest struct {
	OnTable
	Source
	Tabled
	Figures []PackedFigure `json:"figures"`
}

// PackedFigure is a chart that the page has drawn.
type PackedFigure struct {
	Title   string `json:"title"`
	Caption string `json:"caption"`
	// PDF is in base 64.
	PDF string `json:"pdf"`
}

var packedTables = []struct{ name, format string }{{"table.tex", "latex"}, {"table.html", "html"}, {"estimates.csv", "csv"}}

const packedStudy = "study.json"

func replicationPackage(ctx context.Context, t openTable, r PackageRequest) (*Download, error) {
	c, err := r.comparison()
	if err != nil {
		return nil, err
	}
	c.Study.Table = *cmp.Or(r.Style, &c.Study.Table)
	if r.Panels != nil {
		c.Study.Table.Panels = r.Panels
	}
	study, err := json.MarshalIndent(c.Study, "", "  ")
	if err != nil {
		return nil, err
	}
	hash, err := checksum(ctx, t, r.OnTable)
	if err != nil {
		return nil, err
	}
	pack := export.Replication{
		Title: cmp.Or(c.Study.Table.Caption, report.DescribeComparison(c).Title), Version: c.Version,
		DataFile: r.File, SHA256: hash.SHA256, Study: export.File{Name: packedStudy, Bytes: append(study, '\n')},
	}
	for _, packed := range packedTables {
		table := export.Table{File: export.File{Name: packed.name}}
		table.Command, table.PowerShell = calls.StudyCommand(r.File, r.Options, packedStudy, packed.format)
		table.Bytes, err = report.Table(c, packed.format, report.TableOptions{Checks: r.Checks})
		if err != nil {
			return nil, err
		}
		pack.Tables = append(pack.Tables, table)
	}
	for i, figure := range r.Figures {
		file := export.File{Name: fmt.Sprintf("figure-%d-%s.pdf", i+1, reading.Stem(figure.Title))}
		file.Bytes, err = base64.StdEncoding.DecodeString(figure.PDF)
		if err != nil {
			return nil, err
		}
		pack.Figures = append(pack.Figures, export.Figure{File: file, Caption: figure.Caption})
	}
	archive, err := pack.Zip()
	return &Download{Bytes: archive}, err
}
