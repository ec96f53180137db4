package notice

import (
	"errors"

	"rkdlab/core/message"
)

// Unknown is the code of an error that is not one of our refusals.
const Unknown = "error"

// Refuse returns the error for input that cannot be used. The cause and the remedy are whole sentences.
func Refuse(code, cause, remedy string, settings ...string) error {
	return &message.Refusal{Message: message.Message{Code: code, Settings: settings, Cause: cause, Remedy: remedy}}
}

// AsRefusal returns a copy of an error's refusal, or makes one of any other error.
func AsRefusal(err error) *message.Refusal {
	if refusal, ok := errors.AsType[*message.Refusal](err); ok {
		return new(*refusal)
	}
	return &message.Refusal{Message: message.Message{Code: Unknown, Cause: err.Error()}}
}

// About names the settings that a refusal concerns, where the code that raised it could not know them. Other errors pass.
func About(err error, settings ...string) error {
	refusal, ok := errors.AsType[*message.Refusal](err)
	if !ok {
		return err
	}
	named := *refusal
	named.Settings = settings
	return &named
}

// InColumn places an error in a study's column, counted from 1.
func InColumn(err error, column int) error {
	refusal := AsRefusal(err)
	refusal.Column = column
	return refusal
}
