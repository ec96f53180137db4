package diagnose

import (
	"fmt"
	"math"
	"slices"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/words"
)

// densityOrder is the order of the polynomials through the histogram.
const densityOrder = 2

// barsPerSide is the coarser histogram that the charts show.
const barsPerSide = 30

// innerShare of the window is left out when judging how rough the histogram is,
// or bunching at the kink would excuse itself.
const innerShare = 0.1

// A densityFit is a local polynomial through a fine histogram, as in McCrary (2008).
type densityFit struct {
	*local.Window
	bins    []bin // those in the window
	heights []float64
	total   float64 // the weight of all rows
}

func (e *examiner) density() []Check {
	f := e.fitDensity()
	var bars [][3]float64
	for _, b := range e.histogram(barsPerSide) {
		mass, _ := e.mass(b.lo, b.hi)
		bars = append(bars, [3]float64{e.Kink + b.from, e.Kink + b.to, mass / f.total / (b.to - b.from)})
	}
	name := words.Quote(e.Running)
	check := func(what, title string, basis local.Basis, contrast local.Curve) Check {
		c := Check{Name: "density-" + what, Title: title}
		if err := e.testDensity(&c, f, basis, contrast); err != nil {
			return c.skipped(name + " takes too few values near the kink to fit its density")
		}
		c.Chart.Bars = slices.Clone(bars)
		if c.Reading = fmt.Sprintf("No %s in the density of %s is detected (%s).", what, name, words.P(*c.P)); c.Flagged {
			c.Reading = fmt.Sprintf("The density of %s has a %s here (%s), a sign that people sort around the policy's kink.", name, what, words.P(*c.P))
		}
		return c
	}
	return []Check{
		check("jump", "Jump in the density", local.Basis{Order: densityOrder, Broken: true}, local.Jump),
		check("kink", "Kink in the density", local.Basis{Order: densityOrder}, f.Kink(1)),
	}
}

func (e *examiner) fitDensity() *densityFit {
	f := &densityFit{bins: e.histogram(binsPerSide)}
	f.total, _ = e.mass(0, len(e.X))
	var rows local.Rows
	for _, b := range f.bins {
		centre := (b.from + b.to) / 2
		if e.X[min(b.lo, len(e.X)-1)] == 0 && b.lo < b.hi {
			centre = max(centre, 0) // a bin centred on the kink belongs to the right
		}
		mass, _ := e.mass(b.lo, b.hi)
		rows.X, rows.Weight = append(rows.X, centre), append(rows.Weight, b.to-b.from)
		f.heights = append(f.heights, mass/f.total/(b.to-b.from))
	}
	h := bandwidth.Whole(e.X)
	if len(f.bins) > 1 {
		rule := bandwidth.New(e.Job, rows, e.Kernel, densityOrder)
		if chosen, err := rule.Choose(bandwidth.Column(nil, f.heights)); err == nil {
			h = chosen
		} else {
			h = bandwidth.Whole(rows.X)
		}
	}
	f.Window = rows.Window(e.Job, e.Kernel, h)
	f.bins = f.bins[f.Lo:f.Hi]
	return f
}

func (e *examiner) testDensity(c *Check, f *densityFit, basis local.Basis, contrast local.Curve) error {
	if min(f.Count(local.Left), f.Count(local.Right)) < densityOrder+2 {
		return local.ErrSingular
	}
	d, err := f.Design(basis)
	if err != nil {
		return err
	}
	curve := d.Fit(d.Column(f.heights)).Curve
	e.measure(c, curve.Dot(contrast), math.Sqrt(e.densityVariance(f, d.Gram.Solve(contrast), curve)))
	curves := f.Trace(curve, f.Scale, e.Kink)
	c.Bandwidth, c.Chart = f.H, &Chart{XLabel: e.Running, YLabel: "Density", Mark: e.Kink, Curves: curves[:]}
	return nil
}

// densityVariance is the variance of a contrast, which is a sum over rows. It
// is clustered if the sample is, and is raised if the histogram is rougher than
// sampling explains, as it is with heaps at round numbers.
func (e *examiner) densityVariance(f *densityFit, weights, curve local.Curve) float64 {
	var independent, residual, sampling float64
	clusters := map[int32]int{}
	var sums []float64
	for i, b := range f.bins {
		side, unit := local.Right, 1/(f.total*(b.to-b.from))
		if i < f.Count(local.Left) {
			side = local.Left
		}
		perRow := f.K[i] * weights[side].At(f.U[i]) * unit
		_, squares := e.mass(b.lo, b.hi)
		independent += perRow * perRow * squares
		if f.U[i] > innerShare {
			miss := f.heights[f.Lo+i] - curve[side].At(f.U[i])
			residual, sampling = residual+f.K[i]*miss*miss, sampling+f.K[i]*unit*unit*squares
		}
		for row := b.lo; e.Groups != nil && row < b.hi; row++ {
			slot, known := clusters[e.Groups[row]]
			if !known {
				slot, sums = len(sums), append(sums, 0)
				clusters[e.Groups[row]] = slot
			}
			sums[slot] += perRow * e.weight(row)
			e.Job.Tick(8)
		}
	}
	clustered := 0.0
	for _, sum := range sums {
		clustered += sum * sum
	}
	if sampling > 0 {
		independent *= max(1, residual/sampling)
	}
	return max(independent, clustered)
}
