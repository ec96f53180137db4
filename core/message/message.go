// Package message holds what the core says to a user: a warning, the reason for a missing number, or a refusal.
//
// Each is a value. Tell them apart by their codes, which are a promise. Their sentences may change in any release.
package message

import (
	"fmt"
	"strings"
)

// Message is one thing that went wrong, or that a reader should know.
type Message struct {
	// Code names its kind.
	Code string `json:"code"`
	// Settings holds the keys of the settings or reading options that it concerns.
	Settings []string `json:"settings,omitempty"`
	// Effects names those that it concerns; none means all.
	Effects []string `json:"effects,omitempty"`
	// Cause says what is so, in whole sentences. It can stand alone, as under a paper's table.
	Cause string `json:"cause"`
	// Remedy says what to do about it, if anything.
	Remedy string `json:"remedy,omitempty"`
	// Fix carries out the remedy, where a change of settings can.
	Fix *Fix `json:"fix,omitempty"`
	// Template is the Cause with {outcome}, {running} and {treatment} in place of their columns, for showing it with labels.
	// It is empty if the Cause names none of them, or is about the column itself.
	Template string `json:"template,omitempty"`
}

// Fix is a change of settings that answers a message.
type Fix struct {
	// Label says what it does, as a button would.
	Label string `json:"label"`
	// Texts holds the new texts of each setting that changes, by key, as Spec.Set takes them. None clears a setting.
	Texts map[string][]string `json:"texts"`
}

// String returns the cause and the remedy.
func (m Message) String() string {
	if m.Remedy == "" {
		return m.Cause
	}
	return m.Cause + " " + m.Remedy
}

// Refusal is the error for input that cannot be used. Find it with errors.As.
type Refusal struct {
	Message
	// Column counts a study's columns from 1, and is 0 outside a study.
	Column int `json:"column,omitempty"`
}

// Error opens with the column and the keys that the refusal concerns.
func (r *Refusal) Error() string {
	text := r.String()
	if len(r.Settings) > 0 {
		text = strings.Join(r.Settings, ", ") + ": " + text
	}
	if r.Column > 0 {
		text = fmt.Sprintf("column %d: %s", r.Column, text)
	}
	return text
}
