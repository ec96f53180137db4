package main

import (
	"context"
	"strings"

	"rkdlab/core/simulate"
)

// whole gives each effect's coverage on outcomes in whole numbers, and how often its test rejects.
func whole() grid {
	g := grid{append([]string{"Design, n"}, titles...)}
	for _, size := range []struct{ n, samples int }{{5000, 1000}, {200_000, 200}} {
		for _, name := range strings.Fields("weeks weeks-null count count-null binary binary-null earnings earnings-null") {
			design := must(simulate.Lookup(name))
			spec := design.Spec()
			spec.Effects = effects
			spec.Draws = 500
			row := []string{study{design: name, n: size.n}.label()}
			for _, e := range must(design.Run(context.Background(), spec, size.n, size.samples)).Effects {
				cell := "withheld"
				if 2*e.Samples > size.samples {
					cell = covered(&e) + " / " + rate(e.Rejections["significance"].Value)
				}
				row = append(row, cell)
			}
			g = append(g, row)
		}
	}
	return g
}
