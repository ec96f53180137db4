package diagnose

import (
	"fmt"
	"math"
	"sort"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

const (
	placebos = 100
	// minPlacebos is the fewest that can give a p-value of 0.05.
	minPlacebos = 19
	// commonShare of the placebos being significant shows that the method finds kinks anywhere.
	commonShare = 0.25
	// A placebo lies this share of a bandwidth from every kink and from the data's
	// ends, and the bandwidth is at most maxWidth of the longest stretch. Otherwise the
	// true kink would stand out for having the only whole window.
	clearance = 0.75
	maxWidth  = 1.0 / 3
)

// placebo ranks the outcome's studentised kink among those at points where the
// policy has none, after Ganong and Jäger (2018).
func (e *examiner) placebo() Check {
	stretches := e.stretches()
	longest := 0.0
	for _, s := range stretches {
		longest = max(longest, s.to-s.from)
	}
	h := min(e.main.H, maxWidth*longest)
	c := Check{Name: "placebo", Title: "Placebo kinks", Bandwidth: h}
	estimate, se, err := e.kinkAt(e.trueSite(), h)
	if err != nil {
		return c.skipped(notice.ReasonOf(err))
	}
	c.Estimate, c.SE = &estimate, &se
	c.Chart = &Chart{
		XLabel: "Position in " + e.names.Running,
		YLabel: "Slope change of " + e.names.Outcome + ", in standard errors",
		Mark:   e.model.Sample.Kink,
	}
	actual := estimate / se
	var n, larger, significant int
	for _, site := range placeboSites(h, stretches) {
		estimate, se, err := e.kinkAt(site, h)
		if err != nil {
			continue // too few rows there
		}
		t := estimate / se
		c.Chart.Estimates = append(c.Chart.Estimates, e.interval("Placebo", e.model.Sample.Kink+site.x, t, 1))
		n++
		if math.Abs(t) >= math.Abs(actual) {
			larger++
		}
		if e.rejects(infer.P(t)) {
			significant++
		}
	}
	c.Chart.Estimates = append(c.Chart.Estimates, e.interval("True kink", e.model.Sample.Kink, actual, 1))
	if n < minPlacebos {
		cause := fmt.Sprintf("Only %s away from the kink hold enough rows for a fit, and the test needs %d.",
			words.Count(n, "point"), minPlacebos)
		return c.skipped(notice.Reason(notice.TooFewRows, cause, ""))
	}
	// Neighbouring placebos share rows, so their ranks alone would overstate the evidence.
	own := infer.P(actual)
	p := max(float64(1+larger)/float64(1+n), own)
	c.P = &p
	ranking := fmt.Sprintf("%d of %d placebo kinks are as large as the one at the true point (%s)", larger, n, words.P(p))
	if h < e.main.H {
		ranking += ", at a bandwidth narrowed to " + words.Number(h, 3) + " to leave room for them"
	}
	switch {
	case e.rejects(p):
		c.Verdict = "Stands out"
		c.Reading = "The kink stands out: " + ranking + "."
	case !e.rejects(own):
		c.Verdict = "Does not stand out"
		c.Reading = "No kink stands out: " + ranking + "."
	case float64(significant) > commonShare*float64(n):
		c.Flagged = true
		c.Reading = "The same fit finds kinks where there are none, so this one may be curvature: " + ranking + "."
	default:
		c.Verdict = "Does not stand out"
		c.Reading = "The kink is significant on its own, but does not stand out: " + ranking + "."
	}
	return c
}

// A site is a point to fit at, and the rows that the fit may use.
type site struct {
	x      float64
	lo, hi int
}

// A stretch is the rows between two neighbouring kinks, or between the last and the data's end.
type stretch struct {
	// It runs away from the stated kink, in the direction of sign, between two distances.
	sign, from, to float64
	lo, hi         int
}

// stretches cuts each side at the policy's other kinks and jumps.
func (e *examiner) stretches() (all []stretch) {
	x := e.model.Sample.X
	whole := e.model.Sample.Span(local.Uniform, math.Inf(1))
	extents := e.extents(0.01)
	for side, sign := range []float64{-1, 1} {
		rest := stretch{sign: sign, to: extents[side]}
		rest.lo, rest.hi = whole.Side(side)
		for _, bend := range e.model.Policy.Outwards(side) {
			near := rest
			near.to = min(rest.to, math.Abs(bend.X))
			rest.from = near.to
			cut := sort.SearchFloat64s(x, bend.X)
			if side == local.Left {
				near.lo, rest.hi = cut, cut
			} else {
				near.hi, rest.lo = cut, cut
			}
			all = append(all, near)
		}
		all = append(all, rest)
	}
	return all
}

// placeboSites spaces points evenly over the stretches.
func placeboSites(h float64, stretches []stretch) (sites []site) {
	gap := clearance * h
	room := func(s stretch) float64 { return max(0, s.to-s.from-2*gap) }
	total := 0.0
	for _, s := range stretches {
		total += room(s)
	}
	for _, s := range stretches {
		n := int(math.Round(placebos * room(s) / total))
		for i := range n {
			sites = append(sites, site{s.sign * (s.from + gap + room(s)*(float64(i)+0.5)/float64(n)), s.lo, s.hi})
		}
	}
	return sites
}

// trueSite is the stated kink, with the rows up to the policy's next ones.
func (e *examiner) trueSite() site {
	rows := e.model.OwnRows()
	return site{0, rows.Lo, rows.Hi}
}

// extents returns how far each side's rows reach from the kink, leaving out a share of the farthest.
func (e *examiner) extents(tail float64) [2]float64 {
	all := e.model.Sample.Span(local.Uniform, math.Inf(1))
	skip := func(side int) int { return int(tail * float64(all.Count(side))) }
	return [2]float64{-e.model.Sample.X[skip(local.Left)], e.model.Sample.X[all.Hi-1-skip(local.Right)]}
}

// kinkAt returns the outcome's change of slope at a site.
func (e *examiner) kinkAt(s site, h float64) (estimate, se float64, err error) {
	m := *e.model
	m.Sample = e.model.Sample.Around(s.x, h, s.lo, s.hi)
	l, err := m.At(h)
	if err != nil {
		return 0, 0, err
	}
	r := fit.Regress(l.Design, l.Column(m.Sample.Y))
	v := r.Value(l.Kink(1))
	if se, err = m.SE(v); err == nil && (r.Exact() || !(se > 0) || math.IsInf(se, 0)) {
		err = errNoScatter
	}
	return v.Estimate, se, err
}
