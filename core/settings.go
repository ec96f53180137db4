package core

import "rkdlab/core/internal/analysis"

// Setting documents one key of a Spec.
type Setting struct {
	Key string `json:"key"`
	// Flag is the key in kebab case, as flags, links and attributes spell it.
	Flag    string   `json:"flag"`
	Help    string   `json:"help"`
	Default string   `json:"default,omitempty"`
	Choices []string `json:"choices,omitempty"`
	Field   Field    `json:"field"`
}

// Field is how a form shows a setting.
type Field struct {
	Group string `json:"group"`
	Label string `json:"label"`
	// Control is text, switch, choice, choices, column, columns or lines.
	Control string `json:"control"`
	// Empty says what leaving it empty means, if it has no default.
	Empty    string `json:"empty,omitempty"`
	Required bool   `json:"required,omitempty"`
}

// Settings lists the keys of a Spec, in the order of its fields.
func Settings() (settings []Setting) {
	for _, s := range analysis.Settings() {
		settings = append(settings, Setting{Key: s.Key, Flag: s.Flag, Help: s.Help, Default: s.Default, Choices: s.Choices, Field: Field(s.Field)})
	}
	return settings
}
