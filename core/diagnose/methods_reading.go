package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"rkdlab/core/internal/method/honest"
	"rkdlab/core/internal/naming"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// read says which of the methods' intervals exclude zero, and how much curvature that survives.
func (d *Dependence) read() string {
	var finding, silent []string
	signs := map[bool]bool{}
	for _, m := range d.Methods {
		switch {
		case m.Interval == nil:
		case excludesZero(*m.Interval):
			finding = append(finding, m.Method)
			signs[m.Interval[0] > 0] = true
		default:
			silent = append(silent, m.Method)
		}
	}
	var text string
	switch {
	case len(finding)+len(silent) == 0:
		return "No method gives an interval here."
	case len(signs) > 1:
		text = "The methods find effects of opposite signs, so the result rests on what they assume."
	case len(finding) == 0:
		text = "Every interval includes zero."
	case len(silent) == 0:
		text = "Every interval excludes zero, on the same side."
	default:
		text = fmt.Sprintf("The interval excludes zero under %s, and includes it under %s.",
			words.List(finding, "and"), words.List(silent, "and"))
	}
	switch {
	case d.Breakdown == nil:
		return text
	case *d.Breakdown == 0:
		return text + " The honest interval includes zero even with no curvature allowed."
	case slices.Contains(silent, honest.Method.Name):
		return text + " The honest interval would exclude zero only up to a curvature scale of " + words.Number(*d.Breakdown, 2) + "."
	}
	return fmt.Sprintf("%s The honest interval excludes zero up to a curvature scale of %s.", text, words.Number(*d.Breakdown, 2))
}

func excludesZero(ends [2]float64) bool { return ends[0] > 0 || ends[1] < 0 }

// readSets returns a sentence for each Anderson–Rubin set that stands in for an interval, or contradicts one.
func (d *Dependence) readSets() (text string) {
	var alone []string
	for _, m := range d.Methods {
		set := m.AndersonRubin
		switch {
		case set == nil:
		case m.Interval == nil:
			alone = append(alone, m.Method)
		case set.Shape != "between":
			text += " Under " + m.Method + " the Anderson–Rubin set is unbounded, so the interval may be far too short."
		case excludesZero(*set.Bounds) != excludesZero(*m.Interval):
			text += " Under " + m.Method + " the Anderson–Rubin set and the interval disagree about zero, so that result is borderline."
		}
	}
	if alone != nil {
		text += " Under " + words.List(alone, "and") + " the first stage is weak, so rely on the Anderson–Rubin set."
	}
	return text
}

// alarms returns a sentence for each critical warning, which names the methods that have it.
func (d *Dependence) alarms(names naming.Names) (text string) {
	var first []message.Message
	methods := map[string][]string{}
	for _, m := range d.Methods {
		if m.Alarm == nil {
			continue
		}
		if methods[m.Alarm.Code] == nil {
			first = append(first, *m.Alarm)
		}
		methods[m.Alarm.Code] = append(methods[m.Alarm.Code], m.Method)
	}
	for _, alarm := range first {
		cause := cmp.Or(names.Fill(alarm.Template), alarm.Cause)
		text += fmt.Sprintf(" A critical warning holds under %s: %s", words.List(methods[alarm.Code], "and"), cause)
	}
	return text
}
