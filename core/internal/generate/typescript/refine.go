package main

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/engine"
	"rkdlab/core/policy"
	"rkdlab/core/report"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// publicTypes are what the JavaScript API takes and gives. They, and all that they hold, are a promise.
var publicTypes = []reflect.Type{
	reflect.TypeFor[core.Spec](),
	reflect.TypeFor[core.Result](),
	reflect.TypeFor[core.Comparison](),
	reflect.TypeFor[diagnose.Report](),
	reflect.TypeFor[policy.Options](),
	reflect.TypeFor[policy.Report](),
	reflect.TypeFor[table.Options](),
	reflect.TypeFor[engine.Table](),
	reflect.TypeFor[engine.Format](),
	reflect.TypeFor[engine.TableOptions](),
}

var failureType = reflect.TypeFor[engine.Failure]()

// pair is the name of [2]float64.
const pair = "Pair"

// sharedTypes declares the public names that no Go type has.
func sharedTypes() string {
	return fmt.Sprintf(`
export type %s = [number, number];

export type EffectName = %s;

/** That of a formula such as log(y), of log(y + 1) or asinh(y), and of other arithmetic on logs. A level has none. */
export type Scale = "log" | "near-log" | "from-log";
`, pair, union(analysis.Choices()["effects"]...))
}

// A refinement says of a type what its Go declaration cannot.
type refinement struct {
	// name and comment replace Go's.
	name, comment string
	// values replaces a type that is no struct.
	values string
	// types replaces the types of some fields, by key. In each, $ stands for the type that it replaces.
	types map[string]string
	// optional overrides what omitempty says, by key.
	optional map[string]bool
	readonly bool
}

type byKey = map[string]string

func refinements() map[reflect.Type]refinement {
	checkNames := union("first-stage", "density-jump", "density-kink", "outcome-jump", "covariate-kink", "bandwidth", "placebo")
	return map[reflect.Type]refinement{
		reflect.TypeFor[core.Spec]():   refineSpec(),
		reflect.TypeFor[core.Result](): {types: byKey{"schema": "1", "outcomeScale": "Scale", "treatmentScale": "Scale"}},
		// A result of release 1.1 has no adjustedP.
		reflect.TypeFor[core.Effect]():        {types: byKey{"name": "EffectName"}, optional: map[string]bool{"adjustedP": true}},
		reflect.TypeFor[core.ConfidenceSet](): {types: byKey{"shape": union("between", "outside", "everything")}},
		reflect.TypeFor[core.Warning]():       {types: byKey{"effects": "EffectName[]"}},

		reflect.TypeFor[core.Study]():       {types: byKey{"spec": "Partial<$>"}},
		reflect.TypeFor[core.StudyColumn](): {types: byKey{"spec": "{ [Key in keyof Spec]?: Spec[Key] | null }"}},
		reflect.TypeFor[core.Each]():        {types: byKey{"key": "keyof Spec", "values": "(Spec[keyof Spec] | null)[]"}},
		reflect.TypeFor[core.Comparison]():  {types: byKey{"schema": "1", "adjustment": union("romano-wolf", "holm")}},
		reflect.TypeFor[core.Column]():      {name: "ComparisonColumn"},

		reflect.TypeFor[diagnose.Report](): {
			name: "Diagnosis", types: byKey{"schema": "1", "outcomeScale": "Scale", "treatmentScale": "Scale"},
		},
		reflect.TypeFor[diagnose.Check]():          {types: byKey{"name": checkNames}},
		reflect.TypeFor[diagnose.Chart]():          {name: "CheckChart"},
		reflect.TypeFor[diagnose.Estimate]():       {name: "CheckEstimate"},
		reflect.TypeFor[diagnose.Dependence]():     {types: byKey{"bounds": "$ | null"}},
		reflect.TypeFor[diagnose.MethodInterval](): {types: byKey{"method": `NonNullable<Spec["method"]>`}},

		reflect.TypeFor[policy.Options](): {name: "ScheduleOptions"},
		reflect.TypeFor[policy.Report]():  {name: "Schedules"},
		reflect.TypeFor[policy.Kink]():    {name: "ScheduleKink"},
		reflect.TypeFor[policy.Pooled]():  {name: "PooledSchedule"},
		reflect.TypeFor[table.Options](): {
			name:    "ReadOptions",
			comment: "Each overrides what would be detected.",
			types:   byKey{"separator": union("comma", "semicolon", "tab", "pipe", "space"), "decimal": union("point", "comma")},
		},
		// A program of release 1.1 may assign the format to this union, so it cannot gain "rds" and "rdata".
		reflect.TypeFor[table.Reading](): {types: byKey{"format": union("text", "stata", "xlsx", "memory")}},
		reflect.TypeFor[engine.Table]():  {readonly: true},
		reflect.TypeFor[engine.Format](): {values: union("text", "json", "csv", "latex", "markdown", "html")},

		// The rest are the page's own.
		reflect.TypeFor[engine.FormatRequest](): {types: byKey{"format": `$ | "plot"`}},
		reflect.TypeFor[engine.Preview]():       {types: byKey{"spec": "Partial<$>"}},
		reflect.TypeFor[core.Field](): {
			types: byKey{"control": union("text", "switch", "choice", "choices", "column", "columns", "lines")},
		},
		reflect.TypeFor[simulate.Slider](): {types: byKey{"key": `Exclude<keyof Knobs, "sample">`}},
		reflect.TypeFor[report.View]():     {name: "ResultView"},
	}
}

// refineSpec takes the choices and the required keys from the settings.
func refineSpec() refinement {
	r := refinement{
		comment:  "Spec describes an estimate. A key that is left out takes its default, and an unknown key is an error.",
		types:    byKey{"effects": "EffectName[]"},
		optional: map[string]bool{},
	}
	for _, s := range analysis.Settings() {
		r.optional[s.Key] = !s.Field.Required
		if s.Choices != nil && s.Type.Kind() == reflect.String {
			r.types[s.Key] = union(s.Choices...)
		}
	}
	return r
}

func union(choices ...string) string {
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = strconv.Quote(choice)
	}
	return strings.Join(quoted, " | ")
}
