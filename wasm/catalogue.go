//go:build js && wasm

package main

import (
	"context"

	"rkdlab/core"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

func catalogue(context.Context, host, []byte) (any, error) {
	var examples, methods []any
	for _, e := range simulate.Examples() {
		examples = append(examples, struct {
			simulate.Example
			Texts   map[string][]string `json:"texts"`
			Sliders []simulate.Slider   `json:"sliders"`
		}{e, e.Spec.Texts(), e.Sliders()})
	}
	for _, m := range core.Methods() {
		methods = append(methods, struct {
			core.Method
			Refuses map[string][]string `json:"refuses"`
		}{m, refusals(m.Name)})
	}
	fuzzy, _ := core.Spec{Treatment: "any"}.Complete() // the defaults are filled in though the spec is incomplete
	return map[string]any{
		"version": core.Version, "settings": core.Settings(), "methods": methods, "examples": examples,
		"encodings": table.Encodings(), "fuzzyEffects": fuzzy.Effects,
	}, nil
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
		sample, sampled := samples[s.Field.Control]
		if s.Method != "" && s.Method != method || sampled && refuses(method, s.Key, sample) {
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
