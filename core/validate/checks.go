package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/simulate"
	"rkdlab/core/table"
)

var checks = []string{"first-stage", "density-jump", "density-kink", "outcome-jump", "covariate-kink", "bandwidth", "placebo"}

// rateNames names the shares that rates returns.
var rateNames = slices.Concat(checks, []string{"placebo p ≤ 0.05"})

// A row is one observation, open to tampering. z is a covariate, smooth in x.
type row struct{ x, y, b, z, cluster float64 }

// A trial is a design whose spec and rows may be altered. alter reports whether to keep a row.
type trial struct {
	study
	label  string
	respec func(*core.Spec)
	alter  func(r *row, random *rand.Rand) bool
}

func (t trial) sample(ctx context.Context, design simulate.Design, index int) *table.Table {
	drawn := must(design.Sample(ctx, t.n, 1, index))
	columns := must(drawn.Numbers(ctx, 0, 1, 2, len(drawn.Columns)-1))
	random := rand.New(rand.NewPCG(2, uint64(index)))
	out := make([][]float64, 5)
	reach := slices.Max(columns[0].Values)
	for i, x := range columns[0].Values {
		r := row{x, columns[1].Values[i], columns[2].Values[i], math.Cos(2*x/reach+0.5) + 0.3*random.NormFloat64(), columns[3].Values[i]}
		if t.alter == nil || t.alter(&r, random) {
			for c, v := range []float64{r.x, r.y, r.b, r.z, r.cluster} {
				out[c] = append(out[c], v)
			}
		}
	}
	return must(table.New([]string{"x", "y", "b", "z", "cluster"}, out...))
}

// rates returns the share of samples in which each check is flagged, and then that with a placebo p ≤ 0.05.
func (t trial) rates(samples int) []float64 {
	design := must(simulate.Lookup(t.design))
	spec := design.Spec()
	if spec.Fuzzy() {
		spec.SlopeLeft, spec.SlopeRight = new(0.5), new(2.5) // the design's own, for the first stage to be held against
	}
	spec.Treatment = "b"
	spec.Covariates = []string{"z"}
	if t.respec != nil {
		t.respec(&spec)
	}
	reports := eachSample(samples, func(ctx context.Context, i int) *diagnose.Report {
		return must(diagnose.Run(analysis.Brief(ctx), t.sample(ctx, design, i), spec))
	})
	rates := make([]float64, len(rateNames))
	for _, report := range reports {
		for _, c := range report.Checks {
			if c.Flagged {
				rates[slices.Index(checks, c.Name)] += 1 / float64(samples)
			}
			if c.Name == "placebo" && c.P != nil && *c.P <= 0.05 {
				rates[len(checks)] += 1 / float64(samples)
			}
		}
	}
	return rates
}

// checkSize gives how often each check is flagged on designs with no fault.
func checkSize() grid {
	var trials []trial
	for _, s := range studies {
		trials = append(trials, trial{study: s})
	}
	trials = append(trials, trial{study{"null", "", 5000}, ", x in steps of 0.02", nil, func(r *row, _ *rand.Rand) bool {
		r.x = math.Round(r.x*50) / 50
		r.b = max(r.x, 0)
		return true
	}})
	g := grid{slices.Concat([]string{"Design, n"}, rateNames)}
	for _, t := range trials {
		cells := []string{t.study.label() + t.label}
		for _, share := range t.rates(1000) {
			cells = append(cells, rate(share))
		}
		if t.design != "null" {
			cells[len(cells)-1] = "" // there is a kink to find
		}
		g = append(g, cells)
	}
	return g
}

// checkPower plants one fault for each of rateNames, in that order, and gives how often its check finds it.
func checkPower() grid {
	null := study{"null", "", 50_000}
	misstated := func(s *core.Spec) { s.SlopeRight = new(2.0) }
	faults := []trial{
		{study{"fuzzy", "", 50_000}, "The stated slope change is 1.5, and the true one 2", misstated, nil},
		{null, "A fifth of the rows on the right are missing", nil, func(r *row, random *rand.Rand) bool {
			return r.x < 0 || random.Float64() > 0.2
		}},
		{null, "Rows on the right are kept with probability exp(−4x)", nil, func(r *row, random *rand.Rand) bool {
			return random.Float64() < math.Exp(-4*r.x)
		}},
		{null, "The outcome jumps by 0.1", nil, func(r *row, _ *rand.Rand) bool {
			r.y += 0.05 + math.Copysign(0.05, r.x)
			return true
		}},
		{null, "The covariate's slope rises by 2", nil, func(r *row, _ *rand.Rand) bool {
			r.z += 2 * max(r.x, 0)
			return true
		}},
		{null, "Order 1 at bandwidth 0.5, on a curve", func(s *core.Spec) { s.Order, s.Bandwidth = 1, 0.5 }, nil},
		{null, "Order 1 at bandwidth 0.25 mistakes the curve for a kink", func(s *core.Spec) { s.Order, s.Bandwidth = 1, 0.25 }, nil},
		{null, "A true slope change of 3", nil, func(r *row, _ *rand.Rand) bool {
			r.y += 3 * max(r.x, 0)
			return true
		}},
	}
	g := grid{{"Planted", "Design, n", "Check", "Found"}}
	for i, t := range faults {
		g = append(g, []string{t.label, t.study.label(), rateNames[i], rate(t.rates(200)[i])})
	}
	return g
}
