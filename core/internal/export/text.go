// Package export writes what is not a table for a paper: reports in text and Markdown, numbers as CSV, and extracts of data.
package export

import (
	"bytes"
	"fmt"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

func warnings(out *bytes.Buffer, messages []string) {
	for _, message := range messages {
		typeset.Paragraph(out, "Warning: "+message)
	}
}

// criticalWarnings sets each message between blank lines.
func criticalWarnings(out *bytes.Buffer, messages []string) {
	for i, message := range messages {
		if i == 0 {
			out.WriteByte('\n')
		}
		typeset.Paragraph(out, "CRITICAL WARNING: "+message)
		out.WriteByte('\n')
	}
}

// ResultText writes a result's view as a report.
func ResultText(out *bytes.Buffer, r *core.Result, v reading.View) {
	criticalWarnings(out, v.Critical)
	typeset.Paragraph(out, v.Summary)
	typeset.Paragraph(out, v.Settings)
	if v.FirstStage != "" {
		typeset.Paragraph(out, v.FirstStage)
	}
	warnings(out, lesserWarnings(r))
	for _, e := range v.Effects {
		fmt.Fprintf(out, "\n%s\n", strings.ToUpper(e.Title))
		typeset.Paragraph(out, e.Reading)
		typeset.AlignColumns(out, append([][]string{e.Header}, e.Rows...)...)
		for _, t := range e.Tests {
			fmt.Fprintf(out, "  Null: %-34s %s\n", strings.ToLower(t.Null), t.P)
		}
		warnings(out, e.Warnings)
	}
	if reading.AnyCorrected(r) {
		typeset.Paragraph(out, reading.CorrectedNote)
	}
	for _, call := range v.Calls {
		fmt.Fprintf(out, "\nTHE SAME IN %s\n%s\n", strings.ToUpper(call.Language), call.Code)
	}
}

// TableReading says, as a paragraph of text, how a table was read.
func TableReading(t *table.Table) []byte {
	r := t.Reading
	how := map[string]string{
		"text": fmt.Sprintf(" of %s text with %s separators and a decimal %s", r.Encoding, r.Separator, r.Decimal),
		"xlsx": " from the sheet " + words.Quote(r.Sheet),
	}[r.Format]
	var out bytes.Buffer
	size := words.Count(t.Rows, "row") + " and " + words.Count(len(t.Columns), "column")
	typeset.Paragraph(&out, fmt.Sprintf("Read %s%s. %s", size, how, strings.Join(r.Notes, " ")))
	return out.Bytes()
}

// lesserWarnings are those that concern every effect and are not critical.
func lesserWarnings(r *core.Result) (messages []string) {
	for _, w := range reading.NamesOf(r).Warnings(r.Warnings) {
		if !w.Critical && len(w.Effects) == 0 {
			messages = append(messages, w.Message)
		}
	}
	return messages
}
