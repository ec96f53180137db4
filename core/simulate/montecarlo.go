package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"rkdlab/core"
	"rkdlab/core/internal/job"
)

// Summary is the outcome of a Monte Carlo study.
type Summary struct {
	Schema  int       `json:"schema"`
	Design  string    `json:"design"`
	N       int       `json:"n"`
	Samples int       `json:"samples"`
	Spec    core.Spec `json:"spec"`
	// Refused counts the samples that gave no result, and Refusal is the first reason.
	Refused int             `json:"refused"`
	Refusal string          `json:"refusal,omitempty"`
	Effects []EffectSummary `json:"effects"`
}

// Figure is an average over samples, with its Monte Carlo standard error.
type Figure struct {
	Value float64 `json:"value"`
	Error float64 `json:"error"`
}

// EffectSummary describes one effect over the samples that gave all its points.
type EffectSummary struct {
	Name    string `json:"name"`
	Samples int    `json:"samples"`
	// Coverage is the share of samples whose band holds the whole true effect.
	Coverage Figure `json:"coverage"`
	// HalfWidth is the band's, averaged over the grid.
	HalfWidth       Figure  `json:"halfWidth"`
	MedianBandwidth float64 `json:"medianBandwidth"`
	// Rejections is the share of samples with p ≤ 1 − level, by test.
	Rejections map[string]Figure `json:"rejections"`
	Points     []PointSummary    `json:"points"`
}

// PointSummary describes one point of the grid. The distribution effect is held
// against the truth at each sample's own y; At and Truth are then averages.
type PointSummary struct {
	At    *float64 `json:"at"`
	Truth float64  `json:"truth"`
	Bias  Figure   `json:"bias"`
	RMSE  Figure   `json:"rmse"`
}

// Run estimates a spec, which starts from [Design.Spec], on so many samples of n
// rows. It uses every core, and its result depends only on its arguments.
func (d Design) Run(ctx context.Context, spec core.Spec, n, samples int) (*Summary, error) {
	spec, err := spec.Complete()
	switch {
	case err != nil:
		return nil, err
	case samples < 2 || samples > 1_000_000:
		return nil, errors.New("samples must be from 2 to 1,000,000")
	case !d.Identifies(spec):
		return nil, errors.New("the spec changes the design's columns, kink, slopes or rows, so its true effects would not apply")
	}
	results, failures := make([][]core.Effect, samples), make([]error, samples)
	if err := job.Each(ctx, samples, func(ctx context.Context, i int) {
		results[i], failures[i] = d.replicate(ctx, spec, n, i)
	}); err != nil {
		return nil, err
	}
	summary := &Summary{Schema: 1, Design: d.name, N: n, Samples: samples, Spec: spec}
	if first := slices.IndexFunc(failures, func(err error) bool { return err != nil }); first >= 0 {
		summary.Refusal = failures[first].Error()
	}
	results = slices.DeleteFunc(results, func(r []core.Effect) bool { return r == nil })
	if summary.Refused = samples - len(results); len(results) == 0 {
		return nil, fmt.Errorf("no sample gave a result: %w", failures[0])
	}
	for k, name := range spec.Effects {
		var effects []core.Effect
		for _, result := range results {
			effects = append(effects, result[k])
		}
		summary.Effects = append(summary.Effects, d.summarise(name, complete(effects), 1-spec.Level))
	}
	return summary, nil
}

func (d Design) replicate(ctx context.Context, spec core.Spec, n, index int) ([]core.Effect, error) {
	t, err := d.Sample(ctx, n, *spec.Seed, index)
	if err != nil {
		return nil, err
	}
	spec.Seed = new((*spec.Seed + int64(index)) % 1e15) // fresh draws, so that their error averages out too
	result, err := core.Estimate(ctx, t, spec)
	if err != nil {
		return nil, err
	}
	return result.Effects, nil
}

// complete keeps the samples in which no point is withheld or merged.
func complete(effects []core.Effect) []core.Effect {
	most := 0
	for _, e := range effects {
		most = max(most, len(e.Points))
	}
	return slices.DeleteFunc(effects, func(e core.Effect) bool {
		return len(e.Points) < most || slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Estimate == nil })
	})
}

func average(values []float64) Figure {
	mean, sd := stat.MeanStdDev(values, nil)
	return Figure{mean, sd / math.Sqrt(float64(len(values)))}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (d Design) summarise(name string, effects []core.Effect, alpha float64) EffectSummary {
	s := EffectSummary{Name: name, Samples: len(effects), Rejections: map[string]Figure{}}
	if len(effects) < 2 {
		return s
	}
	var covered, widths, bandwidths []float64
	truths, rejected := make([][]float64, len(effects)), map[string][]float64{}
	for i, e := range effects {
		truths[i] = d.Truths(e)
		inside, width := true, 0.0
		for k, p := range e.Points {
			inside = inside && p.Band[0] <= truths[i][k] && truths[i][k] <= p.Band[1]
			width += (p.Band[1] - p.Band[0]) / 2 / float64(len(e.Points))
			bandwidths = append(bandwidths, p.Bandwidth)
		}
		covered, widths = append(covered, indicator(inside)), append(widths, width)
		for test, t := range map[string]*core.Test{
			"significance": e.Tests.Significance, "homogeneity": e.Tests.Homogeneity,
			"nonnegative": e.Tests.Nonnegative, "nonpositive": e.Tests.Nonpositive,
		} {
			if t != nil {
				rejected[test] = append(rejected[test], indicator(t.P <= alpha))
			}
		}
	}
	slices.Sort(bandwidths)
	s.Coverage, s.HalfWidth, s.MedianBandwidth = average(covered), average(widths), bandwidths[len(bandwidths)/2]
	for test, outcomes := range rejected {
		s.Rejections[test] = average(outcomes)
	}
	for k := range effects[0].Points {
		s.Points = append(s.Points, summarisePoint(effects, truths, k))
	}
	return s
}

func summarisePoint(effects []core.Effect, truths [][]float64, k int) (s PointSummary) {
	var errs, squares []float64
	var shift float64
	first, n := effects[0].Points[k].At, float64(len(effects))
	for i, e := range effects {
		miss := *e.Points[k].Estimate - truths[i][k]
		errs, squares = append(errs, miss), append(squares, miss*miss)
		if s.Truth += (truths[i][k] - truths[0][k]) / n; first != nil {
			shift += (*e.Points[k].At - *first) / n
		}
	}
	if s.Truth += truths[0][k]; first != nil {
		s.At = new(*first + shift)
	}
	mse := average(squares)
	s.Bias, s.RMSE = average(errs), Figure{math.Sqrt(mse.Value), mse.Error / (2 * math.Sqrt(mse.Value))}
	return s
}
