package main

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/words"
	"rkdlab/core/simulate"
)

// printed holds figures from the simulation table of Wang and Zhang, section 6.2:
// each effect's coverage, and its bias ratio and RMSE at τ = 0.5.
var printed = []struct {
	n                    int
	coverage, bias, rmse [4]float64
}{
	{1000, [4]float64{0.953, 0.892, 0.977, 0.871}, [4]float64{0.029, 0.007, 0.044, 0.022}, [4]float64{0.118, 0.162, 5.137, 0.041}},
	{2000, [4]float64{0.953, 0.938, 0.979, 0.917}, [4]float64{0.023, 0.010, 0.055, 0.014}, [4]float64{0.084, 0.117, 4.081, 0.029}},
	{4000, [4]float64{0.946, 0.967, 0.978, 0.945}, [4]float64{0.023, 0.011, 0.012, 0.015}, [4]float64{0.061, 0.086, 3.384, 0.019}},
}

func besidePrinted(published func(row, effect int) string, measured func(*simulate.EffectSummary) string) grid {
	g := grid{slices.Concat([]string{"Design, n: source"}, titles[:4])}
	for i, p := range printed {
		row := []string{study{"paper", "", p.n}.label() + ": as printed"}
		for effect := range 4 {
			row = append(row, published(i, effect))
		}
		g = append(g, row)
		g = append(g, bothMethods("paper", p.n, measured)...)
	}
	return g
}

func bothMethods(design string, n int, measured func(*simulate.EffectSummary) string) (g grid) {
	for _, method := range []string{"paper", "robust"} {
		s := study{design, method, n}
		g = append(g, append([]string{fmt.Sprintf("%s: method `%s`", s.label(), method)}, s.cells(4, measured)...))
	}
	return g
}

func paperCoverage() grid {
	g := besidePrinted(func(row, effect int) string { return rate(printed[row].coverage[effect]) }, covered)
	return append(g, bothMethods("lee", 2000, covered)...)
}

func paperError() grid {
	cell := func(rmse, bias float64) string { return fmt.Sprintf("%s, %.2f", words.Number(rmse, 3), bias) }
	return besidePrinted(
		func(row, effect int) string { return cell(printed[row].rmse[effect], printed[row].bias[effect]) },
		func(e *simulate.EffectSummary) string {
			p := e.Points[len(e.Points)/2]
			return cell(p.RMSE.Value, math.Abs(p.Bias.Value/p.Truth))
		})
}
