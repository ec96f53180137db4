package export

import (
	"bytes"
	"fmt"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
)

// ResultMarkdown writes a result's view as a report.
func ResultMarkdown(out *bytes.Buffer, r *core.Result, v reading.View) {
	paragraphs := func(prefix string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				fmt.Fprintf(out, "%s%s\n\n", prefix, typeset.EscapeMarkdown(text))
			}
		}
	}
	row := func(cells []string) { fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")) }
	paragraphs("> **Critical warning.** ", v.Critical...)
	paragraphs("", v.Summary, v.Settings, v.FirstStage)
	paragraphs("**Warning.** ", lesserWarnings(r)...)
	for _, e := range v.Effects {
		paragraphs("### ", e.Title)
		paragraphs("", e.Reading)
		row(e.Header)
		out.WriteString("|" + strings.Repeat("---:|", len(e.Header)) + "\n")
		for _, cells := range e.Rows {
			row(cells)
		}
		out.WriteByte('\n')
		for _, t := range e.Tests {
			fmt.Fprintf(out, "- Null: %s, %s\n", strings.ToLower(t.Null), t.P)
		}
		if len(e.Tests) > 0 {
			out.WriteByte('\n')
		}
		paragraphs("**Warning.** ", e.Warnings...)
	}
	if reading.AnyCorrected(r) {
		paragraphs("", reading.CorrectedNote)
	}
	for _, call := range v.Calls {
		paragraphs("### The same in ", call.Language)
		// Users' text starts no line of a call, and so cannot close the fence.
		fmt.Fprintf(out, "```%s\n%s\n```\n\n", strings.ToLower(call.Language), call.Code)
	}
}
