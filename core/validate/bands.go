package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/words"
	"rkdlab/core/simulate"
)

// A study is one method on samples of n rows from a design.
type study struct {
	design, method string
	n              int
}

var studies = []study{
	{"paper", "robust", 1000}, {"lee", "robust", 2000}, {"null", "robust", 2000}, {"wiggle", "robust", 2000}, {"ui", "robust", 8000},
	{"clustered", "robust", 16000}, {"clustered", "robust", 4000}, {"fuzzy", "robust", 4000},
}

var (
	effects = []string{"mean", "quantile", "distribution", "lorenz", "gini", "sd", "iqr"}
	titles  = []string{"Mean", "Quantile", "Distribution", "Lorenz", "Gini", "sd", "IQR"}
)

// summaries keeps the studies that have run, since several tables read each.
var summaries = map[study]*simulate.Summary{}

func (s study) label() string { return fmt.Sprintf("`%s`, %s", s.design, words.Int(s.n)) }

// summary runs the study, the first time that a table asks for it.
func (s study) summary() *simulate.Summary {
	if summaries[s] != nil {
		return summaries[s]
	}
	design := must(simulate.Lookup(s.design))
	spec := design.Spec()
	spec.Method = s.method
	samples := 2000
	if s.method == "paper" {
		samples = 1000
		spec.Draws = 500
	} else if !spec.Fuzzy() {
		spec.Effects = effects
	}
	summary := must(design.Run(context.Background(), spec, s.n, samples))
	if summary.Refused > 0 {
		fmt.Printf("%v: %d refused: %s\n", s, summary.Refused, summary.Refusal)
	}
	summaries[s] = summary
	return summary
}

// effect returns an effect's summary, or nil if the study does not estimate it.
func (s study) effect(name string) *simulate.EffectSummary {
	for _, e := range s.summary().Effects {
		if e.Name == name {
			return &e
		}
	}
	return nil
}

// cells describes each of the first few effects that the study estimates.
func (s study) cells(count int, describe func(*simulate.EffectSummary) string) []string {
	cells := make([]string, count)
	for i, name := range effects[:count] {
		if e := s.effect(name); e != nil {
			cells[i] = describe(e)
		}
	}
	return cells
}

func rate(share float64) string { return fmt.Sprintf("%.1f", 100*share) }

func covered(e *simulate.EffectSummary) string { return rate(e.Coverage.Value) }

func coverage() grid {
	g := grid{slices.Concat([]string{"Design, n"}, titles, []string{"Fewest samples"})}
	for _, s := range studies {
		fewest := math.MaxInt
		cells := s.cells(len(effects), func(e *simulate.EffectSummary) string {
			fewest = min(fewest, e.Samples)
			return covered(e)
		})
		g = append(g, slices.Concat([]string{s.label()}, cells, []string{words.Int(fewest)}))
	}
	return g
}

func widths() grid {
	g := grid{slices.Concat([]string{"Design, n", "Median h (mean)"}, titles[:4])}
	for _, s := range studies {
		row := []string{s.label(), words.Number(s.effect("mean").MedianBandwidth, 3)}
		g = append(g, append(row, s.cells(4, halfWidth)...))
	}
	return g
}

func halfWidth(e *simulate.EffectSummary) string {
	return words.Number(e.HalfWidth.Value, 3) + " (" + words.Number(e.HalfWidth.Error, 1) + ")"
}

// size reports each test wherever its null is true.
func size() grid {
	g := grid{append([]string{"Design, n: test"}, titles...)}
	for _, s := range studies {
		for _, test := range []string{"significance", "homogeneity"} {
			cells := s.cells(len(effects), func(e *simulate.EffectSummary) string {
				null := 0.0
				if test == "homogeneity" {
					null = e.Points[0].Truth
				}
				rejections, tested := e.Rejections[test]
				if !tested || slices.ContainsFunc(e.Points, func(p simulate.PointSummary) bool { return p.Truth != null }) {
					return ""
				}
				return rate(rejections.Value)
			})
			if slices.Max(cells) != "" {
				g = append(g, append([]string{s.label() + ": " + test}, cells...))
			}
		}
	}
	return g
}
