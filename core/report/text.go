package report

import (
	"bytes"
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

const lineWidth = 96

// paragraph writes wrapped text. Control characters, which a terminal would obey, count as spaces.
func paragraph(out *bytes.Buffer, text string) {
	width := 0
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }) {
		n := utf8.RuneCountInString(word)
		if width > 0 && width+1+n > lineWidth {
			out.WriteByte('\n')
			width = 0
		} else if width > 0 {
			out.WriteByte(' ')
			width++
		}
		width += n
		out.WriteString(word)
	}
	out.WriteByte('\n')
}

func columns(out *bytes.Buffer, rows ...[]string) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t")+"\t") // a buffer does not fail
	}
	_ = w.Flush()
}

func warnings(out *bytes.Buffer, messages []string) {
	for _, message := range messages {
		paragraph(out, "Warning: "+message)
	}
}

// criticalWarnings sets each message between blank lines.
func criticalWarnings(out *bytes.Buffer, messages []string) {
	for i, message := range messages {
		if i == 0 {
			out.WriteByte('\n')
		}
		paragraph(out, "CRITICAL WARNING: "+message)
		out.WriteByte('\n')
	}
}

func resultText(out *bytes.Buffer, r *core.Result) {
	v := Describe(r)
	criticalWarnings(out, v.Critical)
	paragraph(out, v.Summary)
	paragraph(out, v.Settings)
	if v.FirstStage != "" {
		paragraph(out, v.FirstStage)
	}
	warnings(out, v.lesserWarnings())
	for _, e := range v.Effects {
		fmt.Fprintf(out, "\n%s\n", strings.ToUpper(e.Title))
		paragraph(out, e.Reading)
		columns(out, append([][]string{e.Header}, e.Rows...)...)
		for _, t := range e.Tests {
			fmt.Fprintf(out, "  Null: %-34s %s\n", strings.ToLower(t.Null), t.P)
		}
		warnings(out, e.Warnings)
	}
	if anyCorrected(r) {
		paragraph(out, correctedNote)
	}
	for _, call := range v.Calls {
		fmt.Fprintf(out, "\nTHE SAME IN %s\n%s\n", strings.ToUpper(call.Language), call.Code)
	}
}

func checksText(out *bytes.Buffer, r *diagnose.Report) {
	var critical, lesser []string
	for _, w := range r.Warnings {
		if w.Critical {
			critical = append(critical, w.Message)
		} else {
			lesser = append(lesser, w.Message)
		}
	}
	criticalWarnings(out, critical)
	result := &core.Result{Spec: r.Spec, Sample: r.Sample}
	n := namesOf(result)
	paragraph(out, fmt.Sprintf("Checks of the kink in %s at %s, for the outcome %s. %s",
		n.running.sourced(), words.Exact(*r.Spec.Kink), n.outcome.sourced(), describeAnalysis(result)))
	paragraph(out, otherSettings(r.Spec, core.Version))
	warnings(out, lesser)
	for _, c := range r.Checks {
		verdict := verdictOf(c)
		if c.Flagged {
			verdict = strings.ToUpper(verdict)
		}
		out.WriteByte('\n')
		paragraph(out, c.Title+": "+verdict)
		paragraph(out, c.Reading)
	}
	if r.Dependence != nil {
		dependenceText(out, r.Dependence)
	}
}

func dependenceText(out *bytes.Buffer, d *diagnose.Dependence) {
	out.WriteString("\nHow much does the mean effect depend on the method?\n")
	paragraph(out, d.Reading)
	rows := [][]string{{"Method", "Estimate", "Interval", "Bandwidth"}}
	for _, m := range d.Methods {
		if m.Interval != nil {
			rows = append(rows, []string{m.Method, number(*m.Estimate), between(*m.Interval), number(m.Bandwidth)})
		} else {
			paragraph(out, "None under "+m.Method+": "+m.Reason)
		}
	}
	for _, b := range d.Bounds {
		rows = append(rows, []string{"honest, scale " + number(b.Scale), number(b.Estimate), between(b.Interval), number(b.Bandwidth)})
	}
	columns(out, rows...)
}

func simulationText(out *bytes.Buffer, s *simulate.Summary) {
	figure := func(f simulate.Figure) string {
		return words.Number(f.Value, 3) + " (" + words.Number(f.Error, 2) + ")"
	}
	rate := func(f simulate.Figure) string { return fmt.Sprintf("%.1f%% (%.1f)", 100*f.Value, 100*f.Error) }
	paragraph(out, fmt.Sprintf("Design %s, %s of %s, method %s, level %s. Monte Carlo standard errors are in parentheses.",
		s.Design, words.Count(s.Samples, "sample"), words.Count(s.N, "row"), s.Spec.Method, percent(s.Spec.Level)))
	if s.Refused > 0 {
		warnings(out, []string{fmt.Sprintf("%s gave no result. The first: %s", words.Count(s.Refused, "sample"), s.Refusal)})
	}
	for _, e := range s.Effects {
		v := effect.Lookup(e.Name).Words
		fmt.Fprintf(out, "\n%s, given in %s\n", strings.ToUpper(v.Title), words.Count(e.Samples, "sample"))
		if len(e.Points) == 0 {
			continue
		}
		fmt.Fprintf(out, "  Coverage %s, half-width %s, median bandwidth %s\n", rate(e.Coverage), figure(e.HalfWidth), words.Number(e.MedianBandwidth, 3))
		var rates []string
		for _, test := range testNames {
			if f, ok := e.Rejections[test]; ok {
				rates = append(rates, test+" "+rate(f))
			}
		}
		fmt.Fprintf(out, "  Rejections: %s\n", strings.Join(rates, ", "))
		rows := [][]string{{v.Point, "Truth", "Bias", "RMSE"}}
		for _, p := range e.Points {
			rows = append(rows, []string{label(core.Point{At: p.At}), words.Number(p.Truth, 3), figure(p.Bias), figure(p.RMSE)})
		}
		columns(out, rows...)
	}
}

// Reading says, as a paragraph of text, how a table was read.
func Reading(t *table.Table) []byte {
	r := t.Reading
	how := map[string]string{
		"text": fmt.Sprintf(" of %s text with %s separators and a decimal %s", r.Encoding, r.Separator, r.Decimal),
		"xlsx": " from the sheet " + words.Quote(r.Sheet),
	}[r.Format]
	var out bytes.Buffer
	paragraph(&out, fmt.Sprintf("Read %s and %s%s. %s", words.Count(t.Rows, "row"), words.Count(len(t.Columns), "column"), how, strings.Join(r.Notes, " ")))
	return out.Bytes()
}
