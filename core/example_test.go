package core_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"rkdlab/core"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

// paperSample returns a sample of the paper's design, in which Y at the kink is
// N(1, σ²), and a unit of the policy adds 0.5 to its mean and 2σ to its sd.
func paperSample() (data *table.Table, spec core.Spec, sigma float64) {
	design, err := simulate.Lookup("paper")
	if err == nil {
		data, err = design.Sample(context.Background(), 200_000, 1, 0)
	}
	if err != nil {
		log.Fatal(err)
	}
	return data, design.Spec(), 0.1295 * math.Sqrt(1-0.25*0.25)
}

func covers(p core.Point, truth float64) bool { return p.Band[0] < truth && truth < p.Band[1] }

func ExampleEstimate() {
	data, _, _ := paperSample()
	result, err := core.Estimate(context.Background(), data, core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(-1.0), SlopeRight: new(1.0), Effects: []string{"mean"},
	})
	if err != nil {
		log.Fatal(err)
	}
	mean := result.Effects[0].Points[0]
	fmt.Println("covers 0.5:", covers(mean, 0.5), "covers 0:", covers(mean, 0))
	// Output: covers 0.5: true covers 0: false
}

// The effect on the mean shortfall below a poverty line θ.
func ExampleTransformation() {
	data, spec, sigma := paperSample()
	shortfall := core.Transformation{
		Name: "shortfall",
		At:   []float64{0.9, 1, 1.1},
		Phi:  func(y, line float64) float64 { return max(line-y, 0) },
	}
	spec.Effects = []string{"shortfall"}
	result, err := core.Estimate(context.Background(), data, spec, shortfall)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range result.Effects[0].Points {
		z := (*p.At - 1) / sigma
		truth := -0.5*math.Erfc(-z/math.Sqrt2)/2 + 2*sigma*math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
		fmt.Println(*p.At, covers(p, truth))
	}
	// Output:
	// 0.9 true
	// 1 true
	// 1.1 true
}

// The effect on the coefficient of variation σ/μ, by the quotient rule.
func ExampleComposite() {
	data, spec, sigma := paperSample()
	variation := core.Composite{
		Name: "variation",
		Of:   []string{"sd", "mean"},
		Psi: func(_ float64, of []core.Input) float64 {
			sd, mean := of[0], of[1]
			return (sd.Effect[0] - sd.Baseline[0]/mean.Baseline[0]*mean.Effect[0]) / mean.Baseline[0]
		},
	}
	spec.Effects = []string{"variation"}
	result, err := core.Estimate(context.Background(), data, spec, variation)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(covers(result.Effects[0].Points[0], 2*sigma-0.5*sigma))
	// Output: true
}
