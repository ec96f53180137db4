package simulate

import (
	"context"
	"fmt"
	"math"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// Slider is one control of the playground.
type Slider struct {
	// Key is the JSON name of a field of Knobs.
	Key   string  `json:"key"`
	Label string  `json:"label"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	Step  float64 `json:"step"`
	Value float64 `json:"value"`
}

// Knobs varies an example.
type Knobs struct {
	Rows   int     `json:"rows"`
	Effect float64 `json:"effect"`
	// Curvature, from 0 to 1, adds a smooth wave that has no kink.
	Curvature float64 `json:"curvature"`
	Bandwidth float64 `json:"bandwidth"`
	// Sample picks one of many independent samples.
	Sample int `json:"sample"`
}

// Trial is the mean effect at one bandwidth.
type Trial struct {
	Bandwidth float64    `json:"bandwidth"`
	Estimate  float64    `json:"estimate"`
	Interval  [2]float64 `json:"interval"`
	// Expected is the estimate's mean over samples with these x: the truth plus the bias.
	Expected float64 `json:"expected"`
}

// Scene is what the playground shows.
type Scene struct {
	Plot core.Plot `json:"plot"`
	// Curve is the true mean of the outcome.
	Curve   [][2]float64 `json:"curve"`
	Truth   float64      `json:"truth"`
	Chosen  Trial        `json:"chosen"`
	Sweep   []Trial      `json:"sweep"`
	Reading string       `json:"reading"`
}

// unit is the size of the example's mean effect, to one digit.
func (e Example) unit() float64 {
	effect := e.Design.Truth("mean", 0)
	step := math.Pow(10, math.Floor(math.Log10(effect)))
	return step * math.Round(effect/step)
}

// Sliders returns the playground's controls, at their starting values.
func (e Example) Sliders() []Slider {
	unit := e.unit()
	return []Slider{
		{"rows", "Sample size", 2000, 100_000, 2000, 40_000},
		{"effect", "True effect", -2 * unit, 2 * unit, unit / 10, unit},
		{"curvature", "Curvature", 0, 1, 0.05, 0.4},
		{"bandwidth", "Bandwidth", e.reach / 5, e.reach, e.reach / 20, e.reach * 2 / 5},
	}
}

// vary returns the design with another mean effect, and a wave added to its mean.
func (e Example) vary(k Knobs) Design {
	d := e.Design
	change := d.slopeChange()
	extra := (k.Effect - d.Truth("mean", 0)) * change
	// The wave is even: an odd one would move both slopes alike, and cause no bias.
	height := k.Curvature * e.unit() * math.Abs(change) * e.reach / 2
	d.location = func(x float64) float64 {
		return e.Design.location(x) + extra*max(x, 0) + height*(1-math.Cos(4*x/e.reach))
	}
	d.locationKink += extra
	return d
}

// Play estimates the mean effect on a variation of the example, over a range of bandwidths.
func (e Example) Play(ctx context.Context, k Knobs) (*Scene, error) {
	d := e.vary(k)
	return job.Run(ctx, func(j *job.Job) (*Scene, error) {
		t, err := d.Sample(j.Context(), k.Rows, 1, k.Sample)
		if err != nil {
			return nil, err
		}
		sweep, err := newSweep(j, d, t)
		if err != nil {
			return nil, err
		}
		scene := &Scene{Truth: k.Effect}
		for step := 2; step <= 10; step++ {
			trial, err := sweep.at(e.reach * float64(step) / 10)
			if err != nil {
				return nil, err
			}
			scene.Sweep = append(scene.Sweep, trial)
		}
		scene.Chosen, err = sweep.at(k.Bandwidth)
		if err != nil {
			return nil, err
		}
		scene.Plot, err = plotAt(j, d, t, k.Bandwidth)
		if err != nil {
			return nil, err
		}
		bins := scene.Plot.Bins
		for i := 0; i <= 100; i++ {
			x := bins[0].X + (bins[len(bins)-1].X-bins[0].X)*float64(i)/100
			scene.Curve = append(scene.Curve, [2]float64{x, d.mean(x - d.kink)})
		}
		scene.Reading = scene.read()
		return scene, nil
	})
}

func plotAt(j *job.Job, d Design, t *table.Table, h float64) (core.Plot, error) {
	spec := d.Spec()
	spec.Effects = []string{"mean"}
	spec.Bandwidth = h
	result, err := core.Estimate(j.Context(), t, spec)
	if err != nil {
		return core.Plot{}, err
	}
	return result.Plot, nil
}

func (s *Scene) read() string {
	c := s.Chosen
	bias := c.Expected - s.Truth
	margin := (c.Interval[1] - c.Interval[0]) / 2
	if math.Abs(bias) < 1e-6*margin {
		bias = 0
	}
	verdict := "covers"
	if math.Abs(c.Estimate-s.Truth) > margin {
		verdict = "misses"
	}
	advice := "Noise dominates: a wider window or more rows would sharpen it."
	if math.Abs(bias) > margin/2 {
		advice = "Bias dominates: the window is too wide for this curve, and more rows would not help."
	}
	return fmt.Sprintf("The estimate is %s ± %s, which %s the true %s. Its bias at this bandwidth is %s. %s",
		words.Number(c.Estimate, 3), words.Number(margin, 2), verdict, words.Number(s.Truth, 3), words.Number(bias, 2), advice)
}
