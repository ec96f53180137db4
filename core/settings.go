package core

import (
	"maps"
	"slices"

	"rkdlab/core/internal/analysis"
)

// Setting documents one key of a Spec.
type Setting struct {
	Key string `json:"key"`
	// Flag is the key in kebab case, as flags, links and attributes spell it.
	Flag    string   `json:"flag"`
	Help    string   `json:"help"`
	Default string   `json:"default,omitempty"`
	Choices []string `json:"choices,omitempty"`
	Field   Field    `json:"field"`
	// Method is the one method that takes the setting, if not all do.
	Method string `json:"method,omitempty"`
	// Wording marks a setting that changes how a Result is put, and none of its numbers.
	Wording bool `json:"wording,omitempty"`
	// UnitsOf lists the keys whose units the setting has, or which it names. A study's
	// column that replaces one of them does not inherit the setting, unless it is Kept.
	UnitsOf []string `json:"unitsOf,omitempty"`
	// Kept marks a setting with units that states the design or selects the rows.
	Kept bool `json:"kept,omitempty"`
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
		settings = append(settings, Setting{
			Key: s.Key, Flag: s.Flag, Help: s.Help, Default: s.Default, Choices: s.Choices, Field: Field(s.Field),
			Method: s.Method, Wording: s.Wording, UnitsOf: slices.Clone(s.UnitsOf), Kept: s.Kept,
		})
	}
	return settings
}

// Method documents one choice of Spec.Method.
type Method struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Help says what it assumes.
	Help string `json:"help"`
	// Defaults override Setting.Default, by key.
	Defaults map[string]string `json:"defaults,omitempty"`
	// Citations lists this software and the method's papers, a line each, and BibTeX the same.
	Citations string `json:"citations"`
	BibTeX    string `json:"bibtex"`
}

const (
	software = "RKD Lab: regression kink designs, estimated in the browser"
	citation = "The RKD Lab authors (2026). " + software + ". Version " + Version + "."
	bibtex   = "@misc{rkdlab,\n  author = {{The RKD Lab authors}},\n  title = {{" + software + "}},\n" +
		"  year = {2026},\n  note = {Version " + Version + "},\n}"
)

// Methods lists the methods, the default first.
func Methods() (methods []Method) {
	for _, m := range analysis.Methods {
		public := Method{Name: m.Name, Title: m.Title, Help: m.Help, Defaults: maps.Clone(m.Defaults), Citations: citation, BibTeX: bibtex}
		for _, work := range m.Works {
			public.Citations += "\n" + work.Text()
			public.BibTeX += "\n\n" + work.BibTeX()
		}
		methods = append(methods, public)
	}
	return methods
}
