package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/notice"
	"rkdlab/core/table"
)

// A kinkDesign is a kind of made-up design. Its treatment bends at x = 0, and x runs from −1 to 1 before it gets its units.
type kinkDesign struct {
	label string
	// Both noises are in units of the bend over one side: the step that b is rounded to, and its standard deviation.
	rounding, noise float64
	// shared is the standard deviation of a shock to each cluster of five rows with one x.
	shared float64
	// curve is the size of a smooth wave in the treatment, and off the share of rows that get only a part of theirs.
	curve, off float64
	// step is the distance between the values of x. They are recorded by rounding down if floored, after they set the treatment.
	step    float64
	floored bool
	donut   float64
	jump    float64
	// second is the place of another kink, and shift how far the stated kink is from the true one.
	second, shift float64
	// bandwidth is chosen from the data if it is 0.
	bandwidth float64
}

var soundDesigns = []kinkDesign{
	{label: "Exact"},
	{label: "Rounded", rounding: 0.03},
	{label: "A tenth of the rows off the schedule", rounding: 0.005, off: 0.1},
	{label: "A third of the rows off the schedule", rounding: 0.005, off: 0.33},
	{label: "x in steps", step: 0.04},
	{label: "x recorded by rounding down", step: 0.04, floored: true},
	{label: "A donut", rounding: 0.005, donut: 0.1},
	{label: "A jump as well, allowed for", rounding: 0.005, jump: 0.2},
	{label: "Smooth curvature", curve: 0.1},
	{label: "Smooth curvature, rounded", curve: 0.1, rounding: 0.01},
	{label: "Fuzzy", noise: 0.1},
	{label: "Fuzzy and weak", noise: 0.6},
	{label: "Fuzzy and clustered", noise: 0.1, shared: 0.05},
	{label: "Fuzzy, with smooth curvature", noise: 0.05, curve: 0.1},
	{label: "Another kink beyond the window", rounding: 0.005, second: -0.6, bandwidth: 0.5},
}

var faultyDesigns = []kinkDesign{
	{label: "Another kink in the window", rounding: 0.005, second: -0.6, bandwidth: 0.9},
	{label: "Another kink in the window, with rows off the schedule", rounding: 0.005, off: 0.15, second: -0.6, bandwidth: 0.9},
	{label: "Another kink in the window, fuzzy", noise: 0.05, second: -0.5, bandwidth: 0.9},
	{label: "The kink off by a tenth of the bandwidth", rounding: 0.005, shift: 0.05, bandwidth: 0.5},
	{label: "The kink off by a third of the bandwidth, fuzzy", noise: 0.05, shift: 0.17, bandwidth: 0.5},
}

// draw returns one design of the kind, with its own size, units, slopes, density and method.
func (p kinkDesign) draw(index int) (*table.Table, core.Spec) {
	random := rand.New(rand.NewPCG(3, uint64(index)))
	n := []int{500, 2000, 8000}[index%3]
	unit := math.Pow(10, 4*random.Float64()-1)
	kink := unit * (1 + 2*random.Float64())
	left := []float64{0, -1, 0.5}[random.IntN(3)]
	phase := 2 * math.Pi * random.Float64()
	skew := 1 + random.Float64()
	var xs, ys, bs, clusters []float64
	var x, shock, cluster float64
	for i := range n {
		if p.shared == 0 || i%5 == 0 {
			x = 2*math.Pow(random.Float64(), skew) - 1
			shock = p.shared * random.NormFloat64()
			cluster++
		}
		recorded := x
		if p.step > 0 {
			recorded = p.step * math.Floor(x/p.step)
		}
		if !p.floored {
			x = recorded
		}
		b := p.treatment(x, left, phase, random) + shock
		clusters = append(clusters, cluster)
		xs = append(xs, kink+unit*recorded)
		bs = append(bs, b)
		ys = append(ys, 0.5*b+math.Sin(x+phase)+0.3*random.NormFloat64())
	}
	s := core.Spec{
		Outcome: "y", Running: "x", Treatment: "b", Kink: new(kink + unit*p.shift), Effects: []string{"mean"},
		Method: []string{"robust", "honest", "cct"}[index/3%3], Bandwidth: unit * p.bandwidth, Donut: unit * p.donut, Jump: p.jump != 0,
	}
	if p.shared > 0 {
		s.Cluster = "cluster"
	}
	if p.second != 0 && s.Method == "honest" {
		s.Curvature = new(1 / (unit * unit)) // a measured bound would rightly meet the other kink
	}
	if p.noise == 0 || s.Curvature != nil {
		s.SlopeLeft = new(left / unit)
		s.SlopeRight = new((left + 1) / unit)
	}
	return must(table.New([]string{"x", "y", "b", "cluster"}, xs, ys, bs, clusters)), s
}

func (p kinkDesign) treatment(x, left, phase float64, random *rand.Rand) float64 {
	b := 3 + left*x + max(x, 0) + p.curve*math.Sin(3*x+phase) + p.noise*random.NormFloat64()
	if p.second != 0 {
		b += min(x-p.second, 0)
	}
	if x >= 0 {
		b += p.jump
	}
	if random.Float64() < p.off {
		b *= random.Float64()
	}
	if p.rounding > 0 {
		b = p.rounding * math.Round(b/p.rounding)
	}
	return b
}

var kinkCodes = []string{notice.OtherKink, notice.KinkMismatch}

// warned returns the share of designs that get each of kinkCodes.
func (p kinkDesign) warned(designs int) []float64 {
	results := eachSample(designs, func(ctx context.Context, i int) *core.Result {
		data, s := p.draw(i)
		return must(core.Estimate(analysis.Brief(ctx), data, s))
	})
	shares := make([]float64, len(kinkCodes))
	for _, result := range results {
		for k, code := range kinkCodes {
			if slices.ContainsFunc(result.Warnings, func(w core.Warning) bool { return w.Code == code }) {
				shares[k] += 1 / float64(designs)
			}
		}
	}
	return shares
}

func kinkWarnings() grid {
	g := grid{slices.Concat([]string{"Design"}, kinkCodes)}
	for _, p := range slices.Concat(soundDesigns, faultyDesigns) {
		shares := p.warned(90)
		g = append(g, []string{p.label, rate(shares[0]), rate(shares[1])})
	}
	return g
}
