package tabulate

import (
	"slices"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

func (t tabulator) showsSample() bool {
	return t.has(reading.SamplePanel) || t.has(reading.DesignPanel)
}

// design is a table's last rows. Those that tell its columns apart, or state an assumption, are there whatever the panels.
func (t tabulator) design() (p typeset.Panel) {
	sample := t.showsSample()
	details := t.has(reading.DesignPanel)
	if details {
		p.Add("Elasticity", cellsOf(t.results(), t.elasticityCell))
		p.Add("First stage", cellsOf(t.results(), t.firstStageCell))
	}
	add := func(shown bool, label string, content func(*core.Result) typeset.Cell) {
		if shown {
			p.AddCentred(label, cellsOf(t.results(), content))
		}
	}
	addOfMain := func(shown bool, row windowRow) {
		add(shown, row.label+t.mainSuffix(row), func(r *core.Result) typeset.Cell { return textCell(row.text(t.mainOf(r))) })
	}
	add(sample, "First-stage F", strengthCell)
	add(details, "Mean at the kink", meanCell)
	t.addSettings(&p)
	addOfMain(t.hasBandwidthRow(), bandwidthRow)
	add(sample, "Bias bandwidth", biasBandwidthCell)
	addOfMain(!t.isLone() && !t.headerHasBounds(), boundRow)
	addOfMain(!t.isLone(), treatmentBoundRow)
	addOfMain(details, breakdownRow)
	if t.hasControlRows() {
		t.addControls(&p)
	}
	addOfMain(details, leftRow)
	addOfMain(details, rightRow)
	addOfMain(sample, rowsRow)
	add(details, "Clusters", clustersCell)
	return p
}

// addSettings adds a row for each setting that differs, unless the header or a row of results gives it.
func (t tabulator) addSettings(p *typeset.Panel) {
	for _, level := range reading.UnnamedLevels(t.Comparison) {
		if slices.Contains([]string{"bandwidth", "covariates", "curvature"}, level.Key) {
			continue
		}
		cells := make([]typeset.Cell, len(level.Texts))
		for i, text := range level.Texts {
			cells[i] = textCell(text)
		}
		p.AddCentred(level.Label, cells)
	}
}

func (t tabulator) hasControlRows() bool {
	return t.showsSample() || t.differs["covariates"]
}

// addControls adds a row for each set of fixed effects, and one for the other covariates if only some columns have them.
func (t tabulator) addControls(p *typeset.Panel) {
	addRow := func(label string, has func(*core.Result) bool) {
		p.Add(label, cellsOf(t.results(), func(r *core.Result) typeset.Cell { return typeset.Cell{reading.YesOrNo(has(r))} }))
	}
	hasNumbers := func(r *core.Result) bool { return t.controlsOf(r, false) != nil }
	answers := reading.Distinct(t.Comparison, func(r *core.Result) string { return reading.YesOrNo(hasNumbers(r)) })
	if len(answers) > 1 && !t.repeatsFor("covariates") {
		addRow("Controls", hasNumbers)
	}
	var sets []string
	for _, r := range t.results() {
		for _, name := range t.controlsOf(r, true) {
			sets = reading.AppendNew(sets, name)
		}
	}
	for _, name := range sets {
		addRow(reading.Capitalised(name)+" effects", func(r *core.Result) bool { return slices.Contains(t.controlsOf(r, true), name) })
	}
}

// covariateNames returns those that entered as categories, or else as numbers.
func covariateNames(r *core.Result, categories bool) (names []string) {
	for _, name := range r.Spec.Covariates {
		if isCategory(r.Sample, name) == categories {
			names = append(names, reading.Label(r.Sample, name))
		}
	}
	return names
}

func clustersCell(r *core.Result) typeset.Cell {
	if r.Sample.Clusters == 0 {
		return nil
	}
	return typeset.Cell{words.Int(r.Sample.Clusters)}
}

func biasBandwidthCell(r *core.Result) typeset.Cell {
	c := reading.MainEffect(r).Points[0].Corrected
	if c == nil {
		return nil
	}
	return typeset.Cell{reading.Number(c.Bandwidth)}
}

func (t tabulator) firstStageCell(r *core.Result) typeset.Cell {
	if r.FirstStage == nil {
		return nil
	}
	return t.estimateCell(&r.FirstStage.Estimate, r.FirstStage.SE)
}

// strengthCell is empty in a sharp design, where no estimate is divided by the first stage.
func strengthCell(r *core.Result) typeset.Cell {
	switch {
	case r.FirstStage == nil || r.FirstStage.F == nil || !r.Spec.Fuzzy():
		return nil
	case *r.FirstStage.F < 100:
		return typeset.Cell{strconv.FormatFloat(*r.FirstStage.F, 'f', 1, 64)}
	}
	return typeset.Cell{reading.Number(*r.FirstStage.F)}
}

func (t tabulator) elasticityCell(r *core.Result) typeset.Cell {
	main := reading.MainEffect(r)
	switch {
	case main.Elasticity != nil:
		t.style.Stars = false // its interval may allow for more than its error
		return t.estimateCell(&main.Elasticity.Estimate, &main.Elasticity.SE)
	case main.ElasticityReason != "":
		return typeset.Cell{"withheld"}
	}
	return nil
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
