package engine

import (
	"context"

	"rkdlab/core"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// Catalogue is what the page offers. The build records it, so it must be the same at every start.
type Catalogue struct {
	Version  string         `json:"version"`
	Settings []core.Setting `json:"settings"`
	// Methods has the default first.
	Methods   []Method  `json:"methods"`
	Examples  []Example `json:"examples"`
	Encodings []string  `json:"encodings"`
	// FuzzyEffects are the default effects of a fuzzy design.
	FuzzyEffects []string `json:"fuzzyEffects"`
}

// Method is a method, with what the form must turn off under it.
type Method struct {
	core.Method
	// Refuses holds, by key, the choices that it refuses. The list is empty if it refuses the setting altogether.
	Refuses map[string][]string `json:"refuses"`
}

// Example is an example, with its form and its playground.
type Example struct {
	simulate.Example
	Texts   Texts             `json:"texts"`
	Sliders []simulate.Slider `json:"sliders"`
}

func catalogue(context.Context, call, Nothing) (*Catalogue, error) {
	fuzzy, _ := core.Spec{Treatment: "any"}.Complete() // the defaults are filled in though the spec is incomplete
	c := &Catalogue{Version: core.Version, Settings: core.Settings(), Encodings: table.Encodings(), FuzzyEffects: fuzzy.Effects}
	for _, e := range simulate.Examples() {
		c.Examples = append(c.Examples, Example{Example: e, Texts: e.Spec.Texts(), Sliders: e.Sliders()})
	}
	for _, m := range core.Methods() {
		c.Methods = append(c.Methods, Method{Method: m, Refuses: refusals(m.Name)})
	}
	return c, nil
}

// refusals returns, by key, the choices that a method refuses, or an empty list if it
// refuses the setting whatever its value. It asks the core, one setting at a time.
func refusals(method string) map[string][]string {
	refused := map[string][]string{}
	for _, s := range core.Settings() {
		for _, choice := range s.Choices {
			if refuses(method, s.Key, choice) {
				refused[s.Key] = append(refused[s.Key], choice)
			}
		}
		text, sampled := samples[s.Field.Control]
		if s.Method != "" && s.Method != method || sampled && refuses(method, s.Key, text) {
			refused[s.Key] = []string{}
		}
	}
	return refused
}

// samples holds a valid value for each control whose values are all alike to a method.
var samples = map[string]string{"switch": "true", "column": "z", "columns": "z"}

// refuses reports whether a method turns down a plain sharp design with one more setting.
func refuses(method, key, text string) bool {
	s := core.Spec{Method: method, Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0)}
	if err := s.Set(key, text); err != nil {
		return true
	}
	_, err := s.Complete()
	return err != nil
}
