package report

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"rkdlab/core"
)

// markdown escapes what CommonMark, tables, Pandoc's maths and citations, and automatic links would act on.
func markdown(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch {
		case unicode.IsControl(r):
			out.WriteByte(' ')
		case r == '<' || r == '>' || r == '&':
			out.WriteString(map[rune]string{'<': "&lt;", '>': "&gt;", '&': "&amp;"}[r])
		case strings.ContainsRune("\\`*_{}[]#|$~^@", r) || strings.HasPrefix(text[i:], "://"):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

func resultMarkdown(out *bytes.Buffer, r *core.Result) {
	v := Describe(r)
	paragraphs := func(prefix string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				fmt.Fprintf(out, "%s%s\n\n", prefix, markdown(text))
			}
		}
	}
	row := func(cells []string) { fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")) }
	paragraphs("> **Critical warning.** ", v.Critical...)
	paragraphs("", v.Summary, v.Settings, v.FirstStage)
	paragraphs("**Warning.** ", v.lesserWarnings()...)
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
	if anyCorrected(r) {
		paragraphs("", correctedNote)
	}
	for _, call := range v.Calls {
		paragraphs("### The same in ", call.Language)
		// Users' text starts no line of a call, and so cannot close the fence.
		fmt.Fprintf(out, "```%s\n%s\n```\n\n", strings.ToLower(call.Language), call.Code)
	}
}
