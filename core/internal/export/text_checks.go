package export

import (
	"bytes"
	"fmt"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// ChecksText writes each check with its reading.
func ChecksText(out *bytes.Buffer, r *diagnose.Report) {
	result := reading.Checked(r)
	n := reading.NamesOf(result)
	var critical, lesser []string
	for _, w := range n.Warnings(r.Warnings) {
		if w.Critical {
			critical = append(critical, w.Message)
		} else {
			lesser = append(lesser, w.Message)
		}
	}
	criticalWarnings(out, critical)
	typeset.Paragraph(out, fmt.Sprintf("Checks of the kink in %s at %s, for the outcome %s. %s",
		n.Running.Quoted(), words.Exact(*r.Spec.Kink), n.Outcome.Quoted(), reading.DescribeAnalysis(result)))
	typeset.Paragraph(out, reading.OtherSettings(result, core.Version))
	warnings(out, lesser)
	for _, c := range r.Checks {
		verdict := reading.VerdictOf(c)
		if c.Flagged {
			verdict = strings.ToUpper(verdict)
		}
		out.WriteByte('\n')
		typeset.Paragraph(out, c.Title+": "+verdict)
		typeset.Paragraph(out, c.Reading)
	}
	if r.Dependence != nil {
		dependenceText(out, r.Dependence, n)
	}
}

func dependenceText(out *bytes.Buffer, d *diagnose.Dependence, n reading.Names) {
	out.WriteString("\nHow much does the mean effect depend on the method?\n")
	typeset.Paragraph(out, d.Reading)
	rows := [][]string{{"Method", "Estimate " + n.Per(), "Interval", "Bandwidth"}}
	add := func(title string, estimate float64, interval [2]float64, bandwidth float64) {
		ends := [2]float64{n.Step * interval[0], n.Step * interval[1]}
		rows = append(rows, []string{title, reading.Number(n.Step * estimate), reading.Between(ends), reading.Number(bandwidth)})
	}
	for _, m := range d.Methods {
		if m.Interval != nil {
			add(m.Method, *m.Estimate, *m.Interval, m.Bandwidth)
		} else {
			typeset.Paragraph(out, "None under "+m.Method+": "+m.Reason)
		}
		set := reading.SetPerStep(m.AndersonRubin, n.Step)
		if set != nil {
			rows = append(rows, []string{m.Method + ", Anderson–Rubin", "", reading.Set(set), ""})
		}
	}
	for _, b := range d.Bounds {
		add("honest, scale "+reading.Number(b.Scale), b.Estimate, b.Interval, b.Bandwidth)
	}
	typeset.AlignColumns(out, rows...)
}
