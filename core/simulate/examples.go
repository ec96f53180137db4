package simulate

import (
	"context"
	"fmt"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Example is a sample large and strong enough for teaching: its effects show.
type Example struct {
	Name        string    `json:"name"`
	Title       string    `json:"title"`
	Description string    `json:"description"`
	Rows        int       `json:"rows"`
	Spec        core.Spec `json:"spec"`
	Design      Design    `json:"-"`

	reach float64 // how far from the kink the playground looks
}

// Examples lists the page's examples.
func Examples() []Example {
	benefit := benefitDesign(8, 9, 2.4, 3)
	benefit.kink = capWage
	benefit.columns = []string{"wage_dollars", "weeks_unemployed", "benefit_dollars"}
	examples := []Example{
		{
			Name: "ui", Title: "Unemployment benefit", Rows: 400_000, Design: benefit, reach: 3000,
			Description: "The weekly benefit is 4% of quarterly wages, capped at $183. How many weeks does $10 more add?",
			Spec: core.Spec{
				OutcomeLabel: "Time unemployed", OutcomeUnit: "weeks", RunningLabel: "Quarterly wages", RunningUnit: "$",
				TreatmentLabel: "Weekly benefit", TreatmentUnit: "$", Step: 10,
			},
		},
		{
			Name: "paper", Title: "The paper's design", Rows: 400_000, Design: paperDesign(), reach: 0.4,
			Description: "Wang and Zhang's simulation: a V-shaped policy that raises the outcome and widens its spread.",
			Spec:        core.Spec{OutcomeLabel: "Outcome", RunningLabel: "Running variable", TreatmentLabel: "Policy"},
		},
	}
	for i, e := range examples {
		examples[i].Spec = e.Design.applyTo(e.Spec)
		examples[i].Spec.Treatment = e.Design.names()[2]
	}
	return examples
}

// LookupExample returns an example by name.
func LookupExample(name string) (Example, error) {
	var names []string
	for _, e := range Examples() {
		names = append(names, e.Name)
		if e.Name == name {
			return e, nil
		}
	}
	cause := fmt.Sprintf("The example %s is unknown.", words.Quote(name))
	return Example{}, notice.Refuse(notice.UnknownChoice, cause, fmt.Sprintf("Use %s.", words.List(names, "or")))
}

// Table returns the example's data.
func (e Example) Table(ctx context.Context) (*table.Table, error) {
	return e.Design.Sample(ctx, e.Rows, 1, 0)
}
