package diagnose

import (
	"fmt"

	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// barsPerSide is the coarser histogram that the charts show.
const barsPerSide = 30

func (e *examiner) density() []Check {
	r := running{e.model.Sample.Rows, e.model.Sample.Groups, e.model.Spec.Donut, e.model.Job}
	w := r.window(r.histogram(binsPerSide))
	total, _ := r.mass(0, len(r.X))
	name := words.Quote(e.names.Running)
	check := func(what, title string, term int) Check {
		c := Check{Name: "density-" + what, Title: title}
		if w == nil {
			cause := name + " has too few rows or values near the kink to fit its density."
			return c.skipped(notice.Reason(notice.TooFewRows, cause, ""))
		}
		unit := w.whole.unit(term) / total
		e.measure(&c, unit*w.whole.coefficients[term], unit*r.standardError(w, term))
		c.Bandwidth = w.h
		c.Chart = e.densityChart(r.histogram(barsPerSide), w.whole, total)
		c.Reading = fmt.Sprintf("No %s in the density of %s is detected (%s).", what, name, words.P(*c.P))
		if c.Flagged {
			c.Reading = fmt.Sprintf("The density of %s has a %s here (%s), a sign that people sort around the policy's kink.",
				name, what, words.P(*c.P))
		}
		return c
	}
	return []Check{check("jump", "Jump in the density", jumpTerm), check("kink", "Kink in the density", kinkTerm)}
}

// densityChart charts a histogram with a fit, as shares of the total weight per unit of x.
func (e *examiner) densityChart(bars []bin, f *logDensity, total float64) *Chart {
	const steps = 24
	kink, donut := e.model.Sample.Kink, e.model.Spec.Donut
	chart := &Chart{XLabel: e.names.Running, YLabel: "Density", Mark: kink}
	for _, b := range bars {
		chart.Bars = append(chart.Bars, [3]float64{kink + b.from, kink + b.to, b.mass / total / b.width()})
	}
	ends := [2][2]float64{local.Left: {f.bins[0].centre(), -donut}, local.Right: {donut, f.bins[len(f.bins)-1].centre()}}
	for side, end := range ends {
		var curve [][2]float64
		for i := range steps + 1 {
			x := end[0] + (end[1]-end[0])*float64(i)/steps
			curve = append(curve, [2]float64{kink + x, f.at(side, x) / total})
		}
		chart.Curves = append(chart.Curves, curve)
	}
	return chart
}
