// Package naming puts the names and units of the variables into sentences.
package naming

import (
	"strings"

	"rkdlab/core/internal/words"
)

// These stand for the variables in a message's Template.
const (
	Outcome   = "{outcome}"
	Running   = "{running}"
	Treatment = "{treatment}"
)

// Names are what to call the variables.
type Names struct{ Outcome, Running, Treatment string }

// Fill puts the names, in quotes, into a template.
func (n Names) Fill(template string) string {
	return strings.NewReplacer(
		Outcome, words.Quote(n.Outcome), Running, words.Quote(n.Running), Treatment, words.Quote(n.Treatment),
	).Replace(template)
}
