package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/words"
	"rkdlab/core/simulate"
)

const (
	randomDesigns = 24
	randomSamples = 100
)

var everyMethod = []string{"robust", "honest", "cct", "paper"}

// simulateMethod runs a method on a design. An n of 0 takes a random design's own number of rows.
func simulateMethod(name, method string, n, samples int, effects ...string) []simulate.EffectSummary {
	design := must(simulate.Lookup(name))
	spec := design.Spec()
	spec.Method = method
	spec.Effects = effects
	spec.Draws = 500
	if method == "paper" {
		spec.Draws = 200
	}
	if strings.HasPrefix(name, "parabola") {
		spec.Curvature = new(2.0)
	}
	return must(design.Run(context.Background(), spec, cmp.Or(n, design.Rows()), samples)).Effects
}

// family runs a method on the random designs, and returns the summaries by effect and design.
// The docs compare cct and paper on the mean alone.
func family(method string) (byEffect [][]simulate.EffectSummary) {
	chosen := effects[:4]
	if method == "cct" || method == "paper" {
		chosen = effects[:1]
	}
	byEffect = make([][]simulate.EffectSummary, len(chosen))
	for number := range randomDesigns {
		for i, e := range simulateMethod(fmt.Sprintf("random-%d", number+1), method, 0, randomSamples, chosen...) {
			byEffect[i] = append(byEffect[i], e)
		}
	}
	return byEffect
}

func random() grid {
	g := grid{{"Method: effect", "Coverage", "Least coverage", "Width", "Power"}}
	var usual [][]simulate.EffectSummary
	for _, method := range everyMethod {
		results := family(method)
		if usual == nil {
			usual = results
		}
		for i, summaries := range results {
			var coverages, ratios, powers []float64
			for k, e := range summaries {
				coverages = append(coverages, e.Coverage.Value)
				ratios = append(ratios, e.HalfWidth.Value/usual[i][k].HalfWidth.Value)
				powers = append(powers, e.Rejections["significance"].Value)
			}
			g = append(g, []string{
				fmt.Sprintf("`%s`: %s", method, effects[i]), rate(stat.Mean(coverages, nil)), rate(slices.Min(coverages)),
				fmt.Sprintf("%.2f", stat.GeometricMean(ratios, nil)), rate(stat.Mean(powers, nil)),
			})
		}
	}
	return g
}

// hard gives each method's coverage and half-width for the mean, on the designs that curve most.
func hard() grid {
	g := grid{{"Design, n"}}
	for _, method := range everyMethod {
		g[0] = append(g[0], "`"+method+"`")
	}
	for _, s := range []study{{design: "lee", n: 2000}, {design: "wiggle", n: 2000}, {design: "ui", n: 8000}, {design: "bump", n: 20_000}} {
		row := []string{s.label()}
		for _, method := range everyMethod {
			e := simulateMethod(s.design, method, s.n, 400, "mean")[0]
			row = append(row, covered(&e)+", "+words.Number(e.HalfWidth.Value, 2))
		}
		g = append(g, row)
	}
	return g
}

// worst gives the honest method's coverage where its stated bound is just true.
func worst() grid {
	g := grid{{"Design, n", "Interval", "Anderson–Rubin set"}}
	parabolas := []study{{design: "parabola", n: 5000}, {design: "parabola-clustered", n: 16_000}, {design: "parabola-fuzzy", n: 5000}}
	for _, s := range parabolas {
		e := simulateMethod(s.design, "honest", s.n, 2000, "mean")[0]
		set := ""
		if e.SetCoverage != nil {
			set = rate(e.SetCoverage.Value)
		}
		g = append(g, []string{s.label(), covered(&e), set})
	}
	return g
}
