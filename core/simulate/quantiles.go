package simulate

import (
	"context"
	"fmt"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
)

// QuantileScene is the playground's quantile effects, beside their true values.
type QuantileScene struct {
	Result  *core.Result `json:"result"`
	Truths  []float64    `json:"truths"`
	Reading string       `json:"reading"`
}

// PlayQuantiles estimates the quantile effects on the sample that [Example.Play] draws, at the chosen bandwidth.
func (e Example) PlayQuantiles(ctx context.Context, k Knobs) (*QuantileScene, error) {
	d := e.vary(k)
	spec := e.Spec
	spec.Treatment = ""
	spec.Step = 0 // the sliders and the truths are per unit
	spec.Effects = []string{"quantile"}
	spec.Bandwidth = k.Bandwidth
	return job.Run(ctx, func(j *job.Job) (*QuantileScene, error) {
		t, err := d.Sample(j.Context(), k.Rows, 1, k.Sample)
		if err != nil {
			return nil, err
		}
		result, err := core.Estimate(j.Context(), t, spec)
		if err != nil {
			return nil, err
		}
		truths := d.Truths(result.Effects[0])
		return &QuantileScene{result, truths, readQuantiles(result.Effects[0].Points, truths)}, nil
	})
}

func readQuantiles(points []core.Point, truths []float64) string {
	var missed []string
	given := 0
	for i, p := range points {
		if p.Band == nil {
			continue
		}
		given++
		if !covers(*p.Band, truths[i]) {
			missed = append(missed, words.Exact(*p.At))
		}
	}
	verdict := fmt.Sprintf("The band covers it at all %s estimated, as it should in 95%% of samples.", words.Count(given, "quantile"))
	switch {
	case given == 0:
		verdict = "No quantile could be estimated: widen the window, or add rows."
	case len(missed) == given:
		verdict = "The band misses it at every quantile estimated."
	case len(missed) > 0:
		verdict = fmt.Sprintf("The band misses it at %s. One miss is a failure, since a band promises to cover all quantiles at once.",
			words.List(missed, "and"))
	}
	last := len(points) - 1
	return fmt.Sprintf("The policy also widens the outcome's spread, so the true effect runs from %s at quantile %s to %s at %s. %s",
		words.Number(truths[0], 2), words.Exact(*points[0].At), words.Number(truths[last], 2), words.Exact(*points[last].At), verdict)
}
