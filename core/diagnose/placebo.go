package diagnose

import (
	"fmt"
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/words"
)

const (
	placebos = 100
	// minPlacebos is the fewest that can give a p-value of 0.05.
	minPlacebos = 19
	// commonShare of the placebos being significant shows that the method finds kinks anywhere.
	commonShare = 0.25
)

// placebo ranks the outcome's studentised kink among those at points where the
// policy has none, after Ganong and Jäger (2018).
func (e *examiner) placebo() Check {
	h := e.Main().H
	c := Check{Name: "placebo", Title: "Placebo kinks", Bandwidth: h}
	estimate, se, err := e.kinkAt(0, 0, len(e.X))
	if err != nil {
		return c.skipped(err.Error())
	}
	c.Estimate, c.SE = &estimate, &se
	c.Chart = &Chart{XLabel: "Position in " + e.Running, YLabel: "Slope change of " + e.Outcome + ", in standard errors", Mark: e.Kink}
	actual := estimate / se
	var n, larger, significant int
	for _, site := range e.placeboSites(h) {
		estimate, se, err := e.kinkAt(site.x, site.lo, site.hi)
		if err != nil {
			continue // too few rows there
		}
		t := estimate / se
		c.Chart.Estimates = append(c.Chart.Estimates, e.interval("Placebo", e.Kink+site.x, t, 1))
		if n++; math.Abs(t) >= math.Abs(actual) {
			larger++
		}
		if e.rejects(infer.P(t)) {
			significant++
		}
	}
	c.Chart.Estimates = append(c.Chart.Estimates, e.interval("True kink", e.Kink, actual, 1))
	if n < minPlacebos {
		return c.skipped(fmt.Sprintf("only %s away from the kink hold enough rows for a fit, and the test needs %d", words.Count(n, "point"), minPlacebos))
	}
	// Neighbouring placebos share rows, so their ranks alone would overstate the evidence.
	own := infer.P(actual)
	p := max(float64(1+larger)/float64(1+n), own)
	c.P = &p
	ranking := fmt.Sprintf("%d of %d placebo kinks are as large as the one at the true point (%s)", larger, n, words.P(p))
	switch {
	case e.rejects(p):
		c.Reading = "The kink stands out: " + ranking + "."
	case !e.rejects(own):
		c.Reading = "Neither the estimate nor the placebo test finds a kink: " + ranking + "."
	case float64(significant) > commonShare*float64(n):
		c.Flagged, c.Reading = true, "The same fit finds kinks where there are none, so this one may be curvature: "+ranking+"."
	default:
		c.Reading = "The kink is significant on its own, but does not stand out: " + ranking + "."
	}
	return c
}

// A site is a placebo point, and the rows on its side of the true kink.
type site struct {
	x      float64
	lo, hi int
}

// placeboSites spaces points evenly over both sides, half a bandwidth clear of the kink and of the data's ends.
func (e *examiner) placeboSites(h float64) (sites []site) {
	all := e.Span(local.Uniform, math.Inf(1))
	extents := e.extents(0.01)
	var gaps, lengths [2]float64
	for side, extent := range extents {
		gaps[side] = min(h/2, extent/4)
		lengths[side] = extent - 2*gaps[side]
	}
	for side, sign := range []float64{-1, 1} {
		lo, hi := all.Side(side)
		n := int(math.Round(placebos * lengths[side] / (lengths[0] + lengths[1])))
		for i := range n {
			sites = append(sites, site{sign * (gaps[side] + lengths[side]*(float64(i)+0.5)/float64(n)), lo, hi})
		}
	}
	return sites
}

// extents returns how far each side's rows reach from the kink, leaving out a share of the farthest.
func (e *examiner) extents(tail float64) [2]float64 {
	all := e.Span(local.Uniform, math.Inf(1))
	skip := func(side int) int { return int(tail * float64(all.Count(side))) }
	return [2]float64{-e.X[skip(local.Left)], e.X[all.Hi-1-skip(local.Right)]}
}

// kinkAt returns the outcome's change of slope at x, from the rows [lo, hi) at the main bandwidth.
func (e *examiner) kinkAt(x float64, lo, hi int) (estimate, se float64, err error) {
	h := e.Main().H
	m := *e.Model
	m.Sample = e.Around(x, h, lo, hi)
	l, err := m.At(h)
	if err != nil {
		return 0, 0, err
	}
	r := fit.Regress(l.Design, l.Column(m.Y))
	v := r.Value(l.Kink(1))
	if se, err = m.SE(v); err == nil && (r.Exact() || !(se > 0) || math.IsInf(se, 0)) {
		err = errNoScatter
	}
	return v.Estimate, se, err
}
