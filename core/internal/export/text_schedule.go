package export

import (
	"bytes"
	"fmt"

	"rkdlab/core"
	"rkdlab/core/internal/calls"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
	"rkdlab/core/policy"
	"rkdlab/core/table"
)

// SchedulesText writes each schedule's kinks, with the commands that estimate at them.
func SchedulesText(out *bytes.Buffer, r *policy.Report) {
	if len(r.Schedules) == 0 {
		typeset.Paragraph(out, "No column is an exact schedule of another, with a kink. "+
			"For a noisy treatment, name both the running variable and the treatment.")
	}
	for i, s := range r.Schedules {
		if i > 0 {
			out.WriteString("\n")
		}
		scheduleText(out, s)
	}
	if r.Pooled != nil {
		fmt.Fprintf(out, "\n%s:\n  %s\n", reading.PooledLabel(r), command(r.Pooled.Spec))
	}
	var texts []string
	for _, w := range r.Warnings {
		texts = append(texts, w.String())
	}
	warnings(out, texts)
}

func scheduleText(out *bytes.Buffer, s policy.Schedule) {
	const digits = 7
	text := reading.ScheduleSentence(s)
	if s.Group != nil {
		text = *s.Group + ": " + text
	}
	if s.Exact {
		text += fmt.Sprintf(" %.1f%% of %s lie on it.", 100*s.OnSchedule, words.Count(s.Rows, "row"))
	}
	typeset.Paragraph(out, text)
	if len(s.Kinks) == 0 {
		return
	}
	rows := [][]string{{"Place", "Slope on the left", "Slope on the right", "Jump"}}
	if !s.Exact {
		rows[0] = append(rows[0], "95% range")
	}
	for i, k := range s.Kinks {
		row := []string{reading.KinkLabel(s, i)}
		for _, v := range []float64{k.SlopeLeft, k.SlopeRight, k.Jump} {
			row = append(row, words.Number(v, digits))
		}
		if k.Range != nil {
			row = append(row, words.Number(k.Range[0], digits)+" to "+words.Number(k.Range[1], digits))
		}
		rows = append(rows, row)
	}
	out.WriteString("\n")
	typeset.AlignColumns(out, rows...)
	for i, k := range s.Kinks {
		if k.Spec != nil {
			fmt.Fprintf(out, "\n%s:\n  %s\n", reading.KinkLabel(s, i), command(*k.Spec))
		}
	}
}

// command spells a spec with stand-ins for the file and the outcome.
func command(spec core.Spec) string {
	spec.Outcome = "OUTCOME"
	return calls.Command("FILE", table.Options{}, spec)
}
