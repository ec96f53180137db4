package reading

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/naming"
	"rkdlab/core/message"
)

// reworded returns a copy of a result whose warnings and reasons call the variables by their present names.
// Remedies stay, since they say what to type.
func reworded(r *core.Result) *core.Result {
	n := NamesOf(r)
	copied := *r
	copied.Warnings = n.Warnings(r.Warnings)
	copied.Effects = slices.Clone(r.Effects)
	for i, e := range r.Effects {
		points := slices.Clone(e.Points)
		for k, p := range points {
			if p.Why != nil && p.Why.Template != "" {
				points[k].Why = new(n.reword(*p.Why))
				points[k].Reason = points[k].Why.String()
			}
		}
		copied.Effects[i].Points = points
	}
	return &copied
}

// Warnings returns a copy of the warnings in these names.
func (n Names) Warnings(warnings []core.Warning) []core.Warning {
	warnings = slices.Clone(warnings)
	for i, w := range warnings {
		if w.Template != "" {
			named := n.reword(message.Message{Template: w.Template, Remedy: w.Remedy})
			warnings[i].Cause = named.Cause
			warnings[i].Message = named.String()
		}
	}
	return warnings
}

// Cause returns a message's cause in these names.
func (n Names) Cause(m message.Message) string { return n.reword(m).Cause }

func (n Names) reword(m message.Message) message.Message {
	if m.Template != "" {
		m.Cause = naming.Names{Outcome: n.Outcome.Name, Running: n.Running.Name, Treatment: n.Treatment.Name}.Fill(m.Template)
	}
	return m
}
