package fit

import (
	"rkdlab/core/internal/naming"
	"rkdlab/core/message"
)

// Named takes a message whose cause is a template, and fills in the columns' names.
// Labels come in when it is shown, since they can change while the fits stay.
func (m *Model) Named(text message.Message) message.Message {
	columns := naming.Names{Outcome: m.Spec.Outcome, Running: m.Spec.Running, Treatment: m.Spec.Treatment}
	text.Template = text.Cause
	text.Cause = columns.Fill(text.Template)
	return text
}
