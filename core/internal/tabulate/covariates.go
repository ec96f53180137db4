package tabulate

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
)

func (t tabulator) coefficients() typeset.Panel {
	var names []string
	for _, r := range t.results() {
		if r == nil {
			continue
		}
		for _, c := range r.Sample.Covariates {
			names = reading.AppendNew(names, c.Name)
		}
	}
	p := typeset.Panel{Title: "Covariates' coefficients"}
	for _, name := range names {
		p.Add(reading.NameIn(t.Comparison, name), cellsOf(t.results(), func(r *core.Result) typeset.Cell {
			i := slices.IndexFunc(r.Sample.Covariates, func(c core.Covariate) bool { return c.Name == name })
			switch {
			case i < 0:
				return nil
			case r.Sample.Covariates[i].Categories > 0:
				return typeset.Cell{reading.CovariateForm(r.Sample.Covariates[i])}
			case r.Sample.Covariates[i].Coefficient == nil:
				return typeset.Cell{"dropped"}
			}
			return t.estimateCell(r.Sample.Covariates[i].Coefficient, r.Sample.Covariates[i].SE)
		}))
	}
	return p
}
