package tabulate

import (
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/typeset"
	"rkdlab/core/internal/words"
)

func (t tabulator) showsSample() bool {
	return t.has(reading.SamplePanel) || t.has(reading.DesignPanel)
}

// design is a table's last rows. Those that tell its columns apart are there whatever the panels.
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
	add(sample, "First-stage F", strengthCell)
	add(details, "Mean at the kink", meanCell)
	t.addSettings(&p)
	add(t.hasBandwidthRow(), "Bandwidth", func(r *core.Result) typeset.Cell { return typeset.Cell{mainBandwidth(r)} })
	add(sample, "Bias bandwidth", biasBandwidthCell)
	add(t.hasBoundRows(), "Curvature bound", boundCell)
	add(t.hasBoundRows(), "Treatment's bound", treatmentBoundCell)
	add(details, "Breakdown scale", breakdownCell)
	if sample || t.differs["covariates"] {
		t.addControls(&p)
	}
	add(details, "Rows on the left", rowsCell(func(p core.Point) int { return p.Left }))
	add(details, "Rows on the right", rowsCell(func(p core.Point) int { return p.Right }))
	add(sample, "Rows", rowsCell(func(p core.Point) int { return p.Left + p.Right }))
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

func mainBandwidth(r *core.Result) string {
	if r.Spec.Bandwidth > 0 {
		return words.Number(r.Spec.Bandwidth, 12)
	}
	return bandwidthOf(reading.MainEffect(r))
}

// hasBandwidthRow is false if the header or the note can give every bandwidth.
func (t tabulator) hasBandwidthRow() bool {
	inHeader := slices.ContainsFunc(t.Study.Each, func(each core.Each) bool { return each.Key == "bandwidth" })
	anyChosen := slices.ContainsFunc(t.results(), func(r *core.Result) bool { return r != nil && r.Spec.Bandwidth == 0 })
	switch {
	case inHeader:
		return anyChosen
	case t.isLone():
		return t.showsSample()
	}
	return t.differs["bandwidth"] || len(reading.Distinct(t.Comparison, mainBandwidth)) > 1
}

// hasBoundRows is false if the note gives the bounds instead.
func (t tabulator) hasBoundRows() bool { return !t.isLone() && t.showsSample() }

// addControls adds a row for each set of fixed effects, and one for the other covariates if only some columns have them.
func (t tabulator) addControls(p *typeset.Panel) {
	addRow := func(label string, has func(*core.Result) bool) {
		p.Add(label, cellsOf(t.results(), func(r *core.Result) typeset.Cell { return typeset.Cell{reading.YesOrNo(has(r))} }))
	}
	hasNumbers := func(r *core.Result) bool { return covariateNames(r, false) != nil }
	if len(reading.Distinct(t.Comparison, func(r *core.Result) string { return reading.YesOrNo(hasNumbers(r)) })) > 1 {
		addRow("Controls", hasNumbers)
	}
	var sets []string
	for _, r := range t.results() {
		for _, name := range covariateNames(r, true) {
			sets = reading.AppendNew(sets, name)
		}
	}
	for _, name := range sets {
		addRow(reading.Capitalised(name)+" effects", func(r *core.Result) bool { return slices.Contains(covariateNames(r, true), name) })
	}
}

// covariateNames returns those that entered as categories, or else as numbers.
func covariateNames(r *core.Result, categories bool) (names []string) {
	if r == nil {
		return nil
	}
	for _, name := range r.Spec.Covariates {
		if isCategory(r.Sample, name) == categories {
			names = append(names, reading.Label(r.Sample, name))
		}
	}
	return names
}

// rowsCell counts rows in the main effect's windows, from the fewest to the most.
func rowsCell(count func(core.Point) int) func(*core.Result) typeset.Cell {
	return func(r *core.Result) typeset.Cell {
		var counts []int
		for _, p := range reading.MainEffect(r).Points {
			counts = append(counts, count(p))
		}
		return typeset.Cell{spanOf(counts)}
	}
}

func spanOf(counts []int) string {
	return strings.Join(slices.Compact([]string{words.Int(slices.Min(counts)), words.Int(slices.Max(counts))}), " to ")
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

func boundCell(r *core.Result) typeset.Cell {
	p := reading.MainEffect(r).Points
	if len(p) == 1 && p[0].Curvature != nil {
		return typeset.Cell{words.Number(*p[0].Curvature, 2)}
	}
	if r.Spec.CurvatureScale != nil {
		return typeset.Cell{"by point"}
	}
	return nil
}

func treatmentBoundCell(r *core.Result) typeset.Cell {
	return textCell(reading.TreatmentBound(reading.MainEffect(r)))
}

func breakdownCell(r *core.Result) typeset.Cell {
	b := reading.MainEffect(r).Breakdown
	if b == nil {
		return nil
	}
	return typeset.Cell{words.Number(*b, 2)}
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
