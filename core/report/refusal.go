package report

import (
	"slices"
	"strconv"
	"strings"

	"rkdlab/core/internal/reading"
	"rkdlab/core/message"
)

// RefusalView is a refusal as a form shows it: the keys of the Settings to correct, and a Message that calls them by their labels.
type RefusalView = reading.RefusalView

// DescribeRefusal finds the settings that an error's text opens with, and puts their labels in.
//
// Deprecated: Use [errors.As] to get the error's [message.Refusal], which has its code and its settings.
func DescribeRefusal(text string) RefusalView {
	var refusal message.Refusal
	opening, rest, _ := strings.Cut(text, ": ")
	number, inColumn := strings.CutPrefix(opening, "column ")
	column, err := strconv.Atoi(number)
	if inColumn && err == nil && column > 0 {
		refusal.Column = column
		text = rest
	}
	refusal.Cause = text
	opening, rest, found := strings.Cut(text, ": ")
	keys := strings.Split(opening, ", ")
	isPhrase := func(key string) bool { return strings.Contains(key, " ") }
	if found && !slices.ContainsFunc(keys, isPhrase) {
		refusal.Settings = keys
		refusal.Cause = rest
	}
	return reading.DescribeRefusal(&refusal)
}
