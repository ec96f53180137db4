package report

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/export"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/tabulate"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// TableOptions chooses what a [Table] holds.
//
// Its Style replaces the study's [core.TableStyle], and its Panels that style's, unless they are nil.
// Its Checks are each column's, for the panel "checks".
type TableOptions = tabulate.Options

// Result writes an estimate as "text" or "markdown", with its readings; as a [Table]
// in "latex" or "html"; or as "json" or "csv". "plot" is the scatter's bins and curves as CSV.
func Result(r *core.Result, format string) ([]byte, error) {
	formats := tableFormats(func() typeset.Sheet { return tabulate.ComparisonSheet(Alone(r), TableOptions{}) })
	formats["text"] = func(out *bytes.Buffer) { export.ResultText(out, r, Describe(r)) }
	formats["markdown"] = func(out *bytes.Buffer) { export.ResultMarkdown(out, r, Describe(r)) }
	formats["csv"] = func(out *bytes.Buffer) { export.ResultCSV(out, r) }
	formats["plot"] = func(out *bytes.Buffer) { export.PlotCSV(out, r) }
	return formats.write(format, r)
}

// Table writes a comparison as a table for a paper, in "text", "markdown", "html" or "latex".
// In "csv" and "json" it has every effect, per unit of the treatment, whatever the options.
func Table(c *core.Comparison, format string, options TableOptions) ([]byte, error) {
	if isData(format) {
		options.Style = &core.TableStyle{}
	}
	if err := tabulate.Check(c, options); err != nil {
		return nil, err
	}
	formats := tableFormats(func() typeset.Sheet { return tabulate.ComparisonSheet(c, options) })
	formats["csv"] = func(out *bytes.Buffer) { export.ComparisonCSV(out, c) }
	return formats.write(format, c)
}

// TableWarnings says what the author should know of a [Table]: a character that pdfLaTeX cannot set,
// too few decimals, or a name that is not used.
func TableWarnings(c *core.Comparison, format string, options TableOptions) []message.Message {
	if isData(format) || tabulate.Check(c, options) != nil {
		return nil
	}
	warnings := tabulate.StyleWarnings(c, options)
	if format == "latex" {
		warnings = append(warnings, tabulate.LaTeXWarnings(tabulate.ComparisonSheet(c, options))...)
	}
	return warnings
}

// isData reports whether a format has every number, whatever the style.
func isData(format string) bool { return format == "json" || format == "csv" }

// Checks writes the checks of a design as "text", with their readings; as a table
// in "markdown", "html" or "latex"; or as "json" or "csv".
func Checks(r *diagnose.Report, format string) ([]byte, error) {
	out, _, err := StyledChecks(r, format, core.TableStyle{})
	return out, err
}

// StyledChecks is [Checks] with a style's caption, note, decimals and names, and with any warnings about the table.
func StyledChecks(r *diagnose.Report, format string, style core.TableStyle) (_ []byte, warnings []message.Message, _ error) {
	if err := style.Check(); err != nil {
		return nil, nil, err
	}
	sheet := func() typeset.Sheet { return tabulate.ChecksSheet(r, style) }
	if format == "latex" {
		warnings = tabulate.LaTeXWarnings(sheet())
	}
	formats := tableFormats(sheet)
	formats["text"] = func(out *bytes.Buffer) { export.ChecksText(out, r) }
	formats["csv"] = func(out *bytes.Buffer) { export.ChecksCSV(out, r) }
	out, err := formats.write(format, r)
	return out, warnings, err
}

// Simulation writes a Monte Carlo study as "text" or "json".
func Simulation(s *simulate.Summary, format string) ([]byte, error) {
	formats := writers{"text": func(out *bytes.Buffer) { export.SimulationText(out, s) }}
	return formats.write(format, s)
}

// Reading says, as a paragraph of text, how a table was read.
func Reading(t *table.Table) []byte { return export.TableReading(t) }

// Extract returns some columns of a table as CSV, having checked that the spec's
// mean effect is the same on them.
func Extract(ctx context.Context, t *table.Table, columns []int, spec core.Spec) ([]byte, error) {
	return export.Extract(ctx, t, columns, spec)
}

// writers holds each format of one value, apart from JSON.
type writers map[string]func(*bytes.Buffer)

func tableFormats(sheet func() typeset.Sheet) writers {
	return writers{
		"text":     func(out *bytes.Buffer) { typeset.Text(out, sheet()) },
		"markdown": func(out *bytes.Buffer) { typeset.Markdown(out, sheet()) },
		"html":     func(out *bytes.Buffer) { typeset.HTML(out, sheet()) },
		"latex":    func(out *bytes.Buffer) { typeset.LaTeX(out, sheet()) },
	}
}

func (w writers) write(format string, value any) ([]byte, error) {
	var out bytes.Buffer
	if write, ok := w[format]; ok {
		write(&out)
		return out.Bytes(), nil
	}
	if format != "json" {
		known := append(slices.Sorted(maps.Keys(w)), "json")
		cause := "The format " + words.Quote(format) + " is unknown."
		return nil, notice.Refuse(notice.UnknownFormat, cause, "Use "+words.List(known, "or")+".")
	}
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return out.Bytes(), err
}
