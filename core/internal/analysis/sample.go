package analysis

import (
	"slices"
	"sync"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/influence"
	"rkdlab/core/internal/method/cct"
	"rkdlab/core/internal/order"
	"rkdlab/core/internal/sample"
	"rkdlab/core/table"
)

// Sample counts the rows of a table at each step.
type Sample struct {
	Read, Used, Fitted, Clusters int
	Columns                      []string
	Labels                       map[string]string
	Covariates                   []Covariate
	// OutcomeScale and TreatmentScale say whether those are logs.
	OutcomeScale, TreatmentScale formula.Scale
	// Facts are surveyed only for the method whose result is printed as calls.
	Facts *sample.Facts
}

// Covariate has no categories if it entered as a number.
type Covariate struct {
	Name            string
	Categories      int
	Coefficient, SE *float64
}

// Count describes the sample behind the mean's window.
func Count(t *table.Table, main *fit.Local) Sample {
	s := main.Model.Sample
	counted := Sample{Read: t.Rows, Used: len(s.X), Fitted: main.AllRows(), Columns: s.Columns}
	for _, c := range t.Columns {
		if c.Label != "" && slices.Contains(s.Columns, c.Name) {
			if counted.Labels == nil {
				counted.Labels = map[string]string{}
			}
			counted.Labels[c.Name] = c.Label
		}
	}
	if s.Groups != nil {
		_, counted.Clusters = influence.Clusters(s.Groups, main.Span)
	}
	numeric := 0
	outcome := sync.OnceValue(func() *fit.Regression { return main.Regress(fit.Column(s.Y)) })
	counted.OutcomeScale, counted.TreatmentScale = s.OutcomeScale, s.TreatmentScale
	for _, control := range s.Controls {
		covariate := Covariate{Name: control.Name}
		if control.Codes != nil {
			covariate.Categories = fit.Categories(control, main.Span)
		} else if main.HasCovariates() {
			covariate.Coefficient, covariate.SE = coefficient(outcome(), numeric)
			numeric++
		}
		counted.Covariates = append(counted.Covariates, covariate)
	}
	if m := main.Model; m.Spec.Method == cct.Method.Name {
		// The same columns were read a moment ago, so only a cancelled job fails here, and the calls can do without facts.
		counted.Facts, _ = s.Survey(m.Job, t, m.Spec)
	}
	return counted
}

func coefficient(r *fit.Regression, position int) (estimate, se *float64) {
	value, kept := r.Coefficient(position)
	deviation, err := r.Window.Model.SE(value)
	if !kept || err != nil || r.Exact() || !order.Finite(deviation) {
		return nil, nil
	}
	return &value.Estimate, &deviation
}
