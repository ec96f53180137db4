package tabulate

import (
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

// designRows are a table's last rows. One that no column has is left out.
var designRows = []struct {
	label   string
	content func(*core.Result) typeset.Cell
}{
	{"Bandwidth", func(r *core.Result) typeset.Cell { return typeset.Cell{bandwidthOf(reading.MainEffect(r))} }},
	{"Bias bandwidth", func(r *core.Result) typeset.Cell {
		c := reading.MainEffect(r).Points[0].Corrected
		if c != nil {
			return typeset.Cell{reading.Number(c.Bandwidth)}
		}
		return nil
	}},
	{"Curvature bound", func(r *core.Result) typeset.Cell {
		p := reading.MainEffect(r).Points
		if len(p) == 1 && p[0].Curvature != nil {
			return typeset.Cell{words.Number(*p[0].Curvature, 2)}
		}
		if r.Spec.CurvatureScale != nil {
			return typeset.Cell{"by point"}
		}
		return nil
	}},
	{"Treatment's bound", func(r *core.Result) typeset.Cell {
		bound := reading.TreatmentBound(reading.MainEffect(r))
		if bound != "" {
			return typeset.Cell{bound}
		}
		return nil
	}},
	{"Breakdown scale", func(r *core.Result) typeset.Cell {
		b := reading.MainEffect(r).Breakdown
		if b != nil {
			return typeset.Cell{words.Number(*b, 2)}
		}
		return nil
	}},
	{"Rows on the left", func(r *core.Result) typeset.Cell {
		_, left, _ := reading.WindowOf(reading.MainEffect(r))
		return typeset.Cell{left}
	}},
	{"Rows on the right", func(r *core.Result) typeset.Cell {
		_, _, right := reading.WindowOf(reading.MainEffect(r))
		return typeset.Cell{right}
	}},
	{"Clusters", func(r *core.Result) typeset.Cell {
		if r.Sample.Clusters == 0 {
			return nil
		}
		return typeset.Cell{words.Int(r.Sample.Clusters)}
	}},
	{"Polynomial order", func(r *core.Result) typeset.Cell { return typeset.Cell{words.Int(r.Spec.Order)} }},
	{"Covariates", func(r *core.Result) typeset.Cell {
		if len(r.Spec.Covariates) > 0 {
			return typeset.Cell{"Yes"}
		}
		return typeset.Cell{"No"}
	}},
	{"Mean at the kink", meanCell},
	{"Stated slope change", func(r *core.Result) typeset.Cell {
		if r.Spec.Fuzzy() {
			return nil
		}
		return typeset.Cell{words.Number(*r.Spec.SlopeRight-*r.Spec.SlopeLeft, 4)}
	}},
	{"First stage", func(r *core.Result) typeset.Cell {
		if r.FirstStage == nil {
			return nil
		}
		return estimateCell(&r.FirstStage.Estimate, r.FirstStage.SE)
	}},
	{"First-stage F", func(r *core.Result) typeset.Cell {
		if r.FirstStage == nil || r.FirstStage.F == nil {
			return nil
		}
		return typeset.Cell{reading.Number(*r.FirstStage.F)}
	}},
	{"Elasticity", func(r *core.Result) typeset.Cell {
		e := reading.MainEffect(r).Elasticity
		if e != nil {
			return estimateCell(&e.Estimate, &e.SE)
		}
		if reading.MainEffect(r).ElasticityReason != "" {
			return typeset.Cell{"withheld"}
		}
		return nil
	}},
}

func (t tabulator) design() typeset.Panel {
	p := typeset.Panel{Title: "Design and sample"}
	for _, r := range designRows {
		p.Add(r.label, cellsOf(t.results(), r.content))
	}
	return p
}

// meanCell gives the mean effect's baseline, or else the scatter's fit at the kink.
func meanCell(r *core.Result) typeset.Cell {
	mean := reading.FindEffect(r.Effects, effect.Mean.Name)
	if mean != nil && mean.Points[0].Baseline != nil {
		return levelCell(*mean.Points[0].Baseline)
	}
	i := slices.IndexFunc(r.Plot.Fit, func(p [2]float64) bool { return p[0] == *r.Spec.Kink })
	if i >= 0 {
		return levelCell(r.Plot.Fit[i][1])
	}
	return nil
}

func (t tabulator) coefficients() typeset.Panel {
	var columns []string
	labels := map[string]string{}
	for _, r := range t.results() {
		if r == nil {
			continue
		}
		for _, c := range r.Sample.Covariates {
			columns = reading.AppendNew(columns, c.Name)
			labels[c.Name] = covariateName(r.Sample, c.Name)
		}
	}
	p := typeset.Panel{Title: "Covariates' coefficients"}
	for _, name := range columns {
		p.Add(labels[name], cellsOf(t.results(), func(r *core.Result) typeset.Cell {
			i := slices.IndexFunc(r.Sample.Covariates, func(c core.Covariate) bool { return c.Name == name })
			switch {
			case i < 0:
				return nil
			case r.Sample.Covariates[i].Categories > 0:
				return typeset.Cell{reading.CovariateForm(r.Sample.Covariates[i])}
			case r.Sample.Covariates[i].Coefficient == nil:
				return typeset.Cell{"dropped"}
			}
			return estimateCell(r.Sample.Covariates[i].Coefficient, r.Sample.Covariates[i].SE)
		}))
	}
	return p
}

func covariateName(sample core.Sample, column string) string {
	label := sample.Labels[column]
	if label != "" {
		return label
	}
	return column
}
