package engine

import (
	"context"
	"maps"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
	"rkdlab/core/message"
	"rkdlab/core/report"
)

// Texts are settings as the user types them, by Spec key.
type Texts map[string][]string

func (t Texts) setIn(spec *core.Spec) error {
	for _, key := range slices.Sorted(maps.Keys(t)) {
		if err := spec.Set(key, t[key]...); err != nil {
			return err
		}
	}
	return nil
}

// ParseRequest makes a spec of a file, a form, or both.
type ParseRequest struct {
	// File is a spec file's text, over which Texts are set. A variable that they replace loses its name, unit and step.
	File  *string `json:"file,omitempty"`
	Texts Texts   `json:"texts,omitempty"`
}

// Parsed is a spec, and the form that spells it.
type Parsed struct {
	Spec  core.Spec `json:"spec"`
	Texts Texts     `json:"texts"`
}

func parse(_ context.Context, _ call, r ParseRequest) (*Parsed, error) {
	var spec core.Spec
	if r.File != nil {
		if err := spec.UnmarshalJSON([]byte(*r.File)); err != nil {
			return nil, err
		}
	}
	base := spec.Texts()
	if err := r.Texts.setIn(&spec); err != nil {
		return nil, err
	}
	r.Texts.dropStaleWording(&spec, base)
	return &Parsed{Spec: spec, Texts: spec.Texts()}, nil
}

// dropStaleWording clears the names, units and step that a spec inherits from its base for a variable that the texts replace.
// Without a column, the slopes alone say what the treatment is, so other slopes replace it.
func (t Texts) dropStaleWording(spec *core.Spec, base Texts) {
	own := spec.Texts()
	changed := func(key string) bool {
		return base[key] != nil && own[key] != nil && !slices.Equal(base[key], own[key])
	}
	replaced := func(key string) bool {
		return changed(key) || key == "treatment" && own[key] == nil && (changed("slopeLeft") || changed("slopeRight"))
	}
	for _, setting := range core.Settings() {
		_, byKey := t[setting.Key]
		_, byFlag := t[setting.Flag]
		if setting.Wording && !byKey && !byFlag && slices.ContainsFunc(setting.UnitsOf, replaced) {
			_ = spec.Set(setting.Key) // clearing a known key cannot fail
		}
	}
}

// FormulaRequest checks a formula as it is typed.
type FormulaRequest struct {
	OnTable
	// Key is that of the setting that the formula is for.
	Key  string `json:"key"`
	Text string `json:"text"`
}

// FormulaCheck is what is wrong with a formula, if anything, and what its field can suggest.
type FormulaCheck struct {
	Problem   *core.FormulaProblem `json:"problem"`
	Functions []string             `json:"functions"`
	// Names holds each column as a formula spells it.
	Names []string `json:"names"`
}

func checkFormula(ctx context.Context, t openTable, r FormulaRequest) (*FormulaCheck, error) {
	problem, err := core.CheckFormula(ctx, t.table, r.Key, r.Text)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(t.table.Columns))
	for i, column := range t.table.Columns {
		names[i] = core.FormulaName(column.Name)
	}
	return &FormulaCheck{Problem: problem, Functions: core.FormulaFunctions(), Names: names}, nil
}

// CovariateKindsRequest asks how covariates would enter.
type CovariateKindsRequest struct {
	OnTable
	Covariates []string `json:"covariates"`
}

// CovariateKinds follow the request's covariates, in order.
type CovariateKinds struct {
	Kinds []sample.CovariateKind `json:"kinds"`
}

func covariateKinds(ctx context.Context, t openTable, r CovariateKindsRequest) (*CovariateKinds, error) {
	return job.Run(ctx, func(j *job.Job) (*CovariateKinds, error) {
		return &CovariateKinds{Kinds: sample.CovariateKinds(j, t.table, r.Covariates)}, ctx.Err()
	})
}

// Preview is the data and the policy as a form describes them, before any estimate.
type Preview struct {
	Spec   core.Spec         `json:"spec"`
	Sketch core.Sketch       `json:"sketch"`
	View   report.SketchView `json:"view"`
	// Problem is the refusal that an estimate would meet, in the form's words.
	Problem string `json:"problem,omitempty"`
}

func preview(ctx context.Context, t openTable, r SpecRequest) (*Preview, error) {
	sketch, err := core.Preview(ctx, t.table, r.Spec)
	if err != nil {
		return nil, err
	}
	names := sample.Names(t.table, spec.Spec(r.Spec))
	named := r.Spec
	named.RunningLabel = names.Running
	named.TreatmentLabel = names.Treatment
	reply := &Preview{Spec: r.Spec, Sketch: *sketch, View: report.DescribeSketch(named, sketch)}
	if sketch.Why != nil {
		reply.Problem = reading.DescribeRefusal(&message.Refusal{Message: *sketch.Why}).Message
	}
	return reply, nil
}
