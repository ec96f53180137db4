package main

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/internal/words"
	"rkdlab/core/table"
)

// A shape is a density, up to a constant, on [from, to], and the kink's place in it.
type shape struct {
	density        func(z float64) float64
	from, to, kink float64
}

func bell(z float64) float64 { return math.Exp(-z * z / 2) }

var (
	normalPeak  = shape{bell, -3.5, 3.5, 0}
	normalFlank = shape{bell, -3.5, 3.5, 1}
	logNormal   = shape{func(z float64) float64 { return bell(math.Log(z)/0.6) / z }, 0, 4, 1.2}
	sharpPeak   = shape{func(z float64) float64 { return math.Pow(1+z*z/3, -2) }, -6, 6, 0}
	flat        = shape{func(float64) float64 { return 1 }, -1, 1, 0}
)

// A lattice is a shape on some whole numbers x, with the kink at 0.
type lattice struct {
	label string
	shape
	values int
	// pattern, if any, multiplies the density.
	pattern  func(x float64) float64
	weighted bool
}

// times returns the pattern that multiplies by a factor at some x.
func times(factor float64, where func(x float64) bool) func(float64) float64 {
	return func(x float64) float64 {
		if where(x) {
			return factor
		}
		return 1
	}
}

// sample draws about n rows. The outcome has no noise, which spares the placebos.
func (l lattice) sample(n, index int) *table.Table {
	step := (l.to - l.from) / float64(l.values)
	first := math.Ceil((l.from-l.kink)/step + 0.25)
	shares := make([]float64, l.values)
	total := 0.0
	for i := range shares {
		x := first + float64(i)
		shares[i] = l.density(l.kink + x*step)
		if l.pattern != nil {
			shares[i] *= l.pattern(x)
		}
		total += shares[i]
	}
	random := rand.New(rand.NewPCG(3, uint64(index)))
	x := make([]float64, 0, 2*n)
	w := make([]float64, 0, 2*n)
	for i, share := range shares {
		for range int(distuv.Poisson{Lambda: float64(n) * share / total, Src: random}.Rand()) {
			x = append(x, first+float64(i))
			w = append(w, random.ExpFloat64())
		}
	}
	return must(table.New([]string{"x", "y", "w"}, x, x, w))
}

// flagged returns the shares of samples that the two density checks flag.
func (l lattice) flagged(n, samples int) string {
	// The density checks ignore the order and the bandwidth. These make the other checks quick.
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0),
		Order: 1, Bandwidth: 4.5, Kernel: "uniform",
	}
	if l.values > 80 {
		spec.Bandwidth = 20
	}
	if l.weighted {
		spec.Weights = "w"
	}
	reports := eachSample(samples, func(ctx context.Context, i int) *diagnose.Report {
		return must(diagnose.Run(analysis.Brief(ctx), l.sample(n, i), spec))
	})
	shares := map[string]float64{}
	for _, report := range reports {
		for _, c := range report.Checks {
			if c.Flagged {
				shares[c.Name] += 1 / float64(samples)
			}
			if c.Name == "density-jump" && c.P == nil {
				return "not run"
			}
		}
	}
	return rate(shares["density-jump"]) + " / " + rate(shares["density-kink"])
}

func checkDensity() grid {
	heaps := times(3, func(x float64) bool { return math.Mod(x, 10) == 0 })
	weekends := times(0.3, func(x float64) bool { return math.Mod(x+700, 7) >= 5 })
	seasons := func(x float64) float64 { return 1 + 0.08*math.Sin(2*math.Pi*x/12) }
	missing := times(0.8, func(x float64) bool { return x >= 0 })
	bunching := times(1.5, func(x float64) bool { return x == 0 })
	bend := func(x float64) float64 { return math.Exp(-max(x, 0) / 12) }
	lattices := []lattice{
		{"Normal, at its peak", normalPeak, 20, nil, false},
		{"Normal, at its peak", normalPeak, 80, nil, false},
		{"Normal, at its peak", normalPeak, 400, nil, false},
		{"Normal, one sd out", normalFlank, 20, nil, false},
		{"Normal, one sd out", normalFlank, 80, nil, false},
		{"Normal, one sd out", normalFlank, 400, nil, false},
		{"Log-normal", logNormal, 80, nil, false},
		{"Normal, with exponential weights", normalPeak, 80, nil, true},
		{"Normal, tripled at each tenth value and the kink", normalPeak, 80, heaps, false},
		{"Days, with 70% fewer at weekends", flat, 400, weekends, false},
		{"Months, with seasons of ±8%", flat, 50, seasons, false},
		{"t₃, at its peak", sharpPeak, 20, nil, false},
		{"Planted: a fifth missing on the right", normalPeak, 20, missing, false},
		{"Planted: a fifth missing on the right", normalPeak, 80, missing, false},
		{"Planted: half as many again on the kink", normalPeak, 80, bunching, false},
		{"Planted: kept with probability exp(−x/12) on the right", normalPeak, 80, bend, false},
	}
	sizes := []struct{ rows, samples int }{{2000, 200}, {20_000, 200}, {200_000, 50}}
	g := grid{{"Running variable", "Values"}}
	for _, size := range sizes {
		g[0] = append(g[0], words.Int(size.rows)+" rows")
	}
	for _, l := range lattices {
		cells := []string{l.label, words.Int(l.values)}
		for _, size := range sizes {
			cells = append(cells, l.flagged(size.rows, size.samples))
		}
		g = append(g, cells)
	}
	return g
}
