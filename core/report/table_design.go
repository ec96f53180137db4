package report

import (
	"math"
	"slices"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/words"
)

// mainEffect is the one whose window the design rows give: the mean, or else the first.
func mainEffect(r *core.Result) core.Effect {
	if mean := findEffect(r.Effects, effect.Mean.Name); mean != nil {
		return *mean
	}
	return r.Effects[0]
}

// designRows are a table's last rows. One that no column has is left out.
var designRows = []struct {
	label   string
	content func(*core.Result) cell
}{
	{"Bandwidth", func(r *core.Result) cell { return cell{bandwidthOf(mainEffect(r))} }},
	{"Bias bandwidth", func(r *core.Result) cell {
		if c := mainEffect(r).Points[0].Corrected; c != nil {
			return cell{number(c.Bandwidth)}
		}
		return nil
	}},
	{"Curvature bound", func(r *core.Result) cell {
		if p := mainEffect(r).Points; len(p) == 1 && p[0].Curvature != nil {
			return cell{words.Number(*p[0].Curvature, 2)}
		} else if r.Spec.CurvatureScale != nil {
			return cell{"by point"}
		}
		return nil
	}},
	{"Treatment's bound", func(r *core.Result) cell {
		if bound := treatmentBound(mainEffect(r)); bound != "" {
			return cell{bound}
		}
		return nil
	}},
	{"Breakdown scale", func(r *core.Result) cell {
		if b := mainEffect(r).Breakdown; b != nil {
			return cell{words.Number(*b, 2)}
		}
		return nil
	}},
	{"Rows on the left", func(r *core.Result) cell { _, left, _ := windowOf(mainEffect(r)); return cell{left} }},
	{"Rows on the right", func(r *core.Result) cell { _, _, right := windowOf(mainEffect(r)); return cell{right} }},
	{"Clusters", func(r *core.Result) cell {
		if r.Sample.Clusters == 0 {
			return nil
		}
		return cell{words.Int(r.Sample.Clusters)}
	}},
	{"Polynomial order", func(r *core.Result) cell { return cell{words.Int(r.Spec.Order)} }},
	{"Covariates", func(r *core.Result) cell {
		return cell{map[bool]string{true: "Yes", false: "No"}[len(r.Spec.Covariates) > 0]}
	}},
	{"Mean at the kink", meanCell},
	{"Stated slope change", func(r *core.Result) cell {
		if r.Spec.Fuzzy() {
			return nil
		}
		return cell{words.Number(*r.Spec.SlopeRight-*r.Spec.SlopeLeft, 4)}
	}},
	{"First stage", func(r *core.Result) cell {
		if r.FirstStage == nil {
			return nil
		}
		return estimateCell(&r.FirstStage.Estimate, r.FirstStage.SE)
	}},
	{"First-stage F", func(r *core.Result) cell {
		if r.FirstStage == nil || r.FirstStage.F == nil {
			return nil
		}
		return cell{number(*r.FirstStage.F)}
	}},
	{"Elasticity", func(r *core.Result) cell {
		if e := mainEffect(r).Elasticity; e != nil {
			return estimateCell(&e.Estimate, &e.SE)
		}
		if mainEffect(r).ElasticityReason != "" {
			return cell{"withheld"}
		}
		return nil
	}},
}

func (t tabulator) design() panel {
	p := panel{title: "Design and sample"}
	for _, r := range designRows {
		p.add(r.label, cellsOf(t.results(), r.content))
	}
	return p
}

// meanCell gives the mean effect's baseline, or else the scatter's fit at the kink.
func meanCell(r *core.Result) cell {
	if mean := findEffect(r.Effects, effect.Mean.Name); mean != nil && mean.Points[0].Baseline != nil {
		return levelCell(*mean.Points[0].Baseline)
	}
	if i := slices.IndexFunc(r.Plot.Fit, func(p [2]float64) bool { return p[0] == *r.Spec.Kink }); i >= 0 {
		return levelCell(r.Plot.Fit[i][1])
	}
	return nil
}

// levelCell gives three digits, with any zeros among them.
func levelCell(v float64) cell {
	if size := math.Abs(v); size >= 1e-3 && size < 100 {
		return cell{formatterFor(size)(v)}
	}
	return cell{number(v)}
}

// estimateCell gives an estimate, if there is one, over any standard error.
func estimateCell(estimate, se *float64) cell {
	switch {
	case estimate == nil:
		return nil
	case se == nil || !(*se > 1e-9*math.Abs(*estimate)):
		return cell{words.Number(*estimate, 4)}
	}
	format := formatterFor(*se)
	if math.Abs(*estimate) > 100**se { // one digit of so small an error will do
		decimals := max(0, -int(math.Floor(math.Log10(*se))))
		format = func(v float64) string { return strconv.FormatFloat(v, 'f', decimals, 64) }
	}
	return cell{format(*estimate), "(" + format(*se) + ")"}
}

func (t tabulator) coefficients() panel {
	var columns []string
	labels := map[string]string{}
	for _, r := range t.results() {
		if r == nil {
			continue
		}
		for _, c := range r.Sample.Covariates {
			columns = appendNew(columns, c.Name)
			labels[c.Name] = covariateName(r.Sample, c.Name)
		}
	}
	p := panel{title: "Covariates' coefficients"}
	for _, name := range columns {
		p.add(labels[name], cellsOf(t.results(), func(r *core.Result) cell {
			i := slices.IndexFunc(r.Sample.Covariates, func(c core.Covariate) bool { return c.Name == name })
			switch {
			case i < 0:
				return nil
			case r.Sample.Covariates[i].Categories > 0:
				return cell{covariateForm(r.Sample.Covariates[i])}
			case r.Sample.Covariates[i].Coefficient == nil:
				return cell{"dropped"}
			}
			return estimateCell(r.Sample.Covariates[i].Coefficient, r.Sample.Covariates[i].SE)
		}))
	}
	return p
}

func covariateName(sample core.Sample, column string) string {
	if label := sample.Labels[column]; label != "" {
		return label
	}
	return column
}
