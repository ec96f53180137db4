package notice

import (
	"slices"

	"rkdlab/core/message"
)

// Reason returns why a number is withheld. Points may share one, so it is never changed.
func Reason(code, cause, remedy string, settings ...string) *message.Message {
	return &message.Message{Code: code, Settings: settings, Cause: cause, Remedy: remedy}
}

// ReasonOf returns an error as the reason for a missing result.
func ReasonOf(err error) *message.Message { return Copy(&AsRefusal(err).Message) }

// Copy returns a reason that shares no memory with the one given, or nil for none.
func Copy(reason *message.Message) *message.Message {
	if reason == nil {
		return nil
	}
	copied := *reason
	copied.Settings = slices.Clone(reason.Settings)
	copied.Effects = slices.Clone(reason.Effects)
	copied.Fix = copyFix(reason.Fix)
	return &copied
}

func copyFix(fix *message.Fix) *message.Fix {
	if fix == nil {
		return nil
	}
	copied := &message.Fix{Label: fix.Label, Texts: map[string][]string{}}
	for key, texts := range fix.Texts {
		copied.Texts[key] = append([]string{}, texts...)
	}
	return copied
}

// Text returns a reason's sentences, or "" for none.
func Text(reason *message.Message) string {
	if reason == nil {
		return ""
	}
	return reason.String()
}
