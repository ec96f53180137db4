package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"rkdlab/core/policy"
)

// An outline has its breaks at quantiles of x. Its jumps are shares of the 10–90 range, in the units of its slopes.
type outline struct{ at, slopes, jumps []float64 }

var laws = []struct {
	name    string
	outline func(r *rand.Rand) outline
}{
	{"A cap", func(r *rand.Rand) outline {
		return outline{at: []float64{between(r, 0.2, 0.85)}, slopes: []float64{1, 0}}
	}},
	{"A floor and a cap", func(r *rand.Rand) outline {
		return outline{at: []float64{between(r, 0.08, 0.3), between(r, 0.55, 0.9)}, slopes: []float64{0, 1, 0}}
	}},
	{"Three to eight brackets", func(r *rand.Rand) outline {
		s := outline{slopes: []float64{oneOf(r, 0, 0.3)}}
		breaks := 2 + r.IntN(6)
		for i := range breaks {
			s.at = append(s.at, (float64(i+1)+between(r, -0.2, 0.2))/float64(breaks+1))
			s.slopes = append(s.slopes, s.slopes[i]+between(r, 0.3, 0.7))
		}
		return s
	}},
	{"Phased in, flat and tapered", func(r *rand.Rand) outline {
		at := []float64{between(r, 0.15, 0.3), between(r, 0.4, 0.55), between(r, 0.7, 0.9)}
		return outline{at: at, slopes: []float64{1, 0, -between(r, 0.4, 1), 0}}
	}},
	{"A notch and a cap", func(r *rand.Rand) outline {
		at := []float64{between(r, 0.2, 0.45), between(r, 0.65, 0.85)}
		return outline{at, []float64{1, oneOf(r, 1, 0.5), 0}, []float64{oneOf(r, -1.0, 1) * between(r, 0.1, 0.3), 0}}
	}},
	{"An end piece with 3% to 6% of the rows", func(r *rand.Rand) outline {
		share := between(r, 0.03, 0.06)
		return oneOf(r, outline{at: []float64{share}, slopes: []float64{0, 1}}, outline{at: []float64{1 - share}, slopes: []float64{1, 0}})
	}},
	{"Kinks 5% to 10% of the rows apart", func(r *rand.Rand) outline {
		first := between(r, 0.3, 0.7)
		return outline{at: []float64{first, first + between(r, 0.05, 0.1)}, slopes: []float64{1, oneOf(r, 0.5, 2), 0}}
	}},
	{"A bend of 10% to 20%", func(r *rand.Rand) outline {
		return outline{at: []float64{between(r, 0.3, 0.7)}, slopes: []float64{1, 1 + oneOf(r, -1.0, 1)*between(r, 0.1, 0.2)}}
	}},
}

// drawRunning returns sorted values that are uniform, normal or skewed, some in steps, and in units from tiny to huge.
func drawRunning(r *rand.Rand) (x []float64, bulk float64) {
	draw := oneOf(r,
		func() float64 { return 10 * r.Float64() },
		func() float64 { return 2 * r.NormFloat64() },
		func() float64 { return 4 * math.Exp(0.5*r.NormFloat64()) },
		func() float64 { return 3 * math.Exp(0.9*r.NormFloat64()) },
	)
	step := oneOf(r, 1e-9, 1e-9, 0.001, 0.1)
	scale := oneOf(r, 1e-5, 1, 1e3, 1e3, 1e8)
	x = make([]float64, oneOf(r, 300, 600, 2000, 10_000, 50_000))
	for i := range x {
		x[i] = math.Round(draw()/step) * step * scale
	}
	slices.Sort(x)
	return x, x[len(x)*9/10] - x[len(x)/10]
}

func drawSchedule(kind, seed int) madeUp {
	r := rand.New(rand.NewPCG(uint64(kind), uint64(seed)))
	var m madeUp
	m.x, m.bulk = drawRunning(r)
	s := laws[kind].outline(r)
	scale := between(r, 0.2, 2) * oneOf(r, 1e-4, 0.04, 1, 1e3)
	for i, share := range s.at {
		k := policy.Kink{At: m.x[int(share*float64(len(m.x)))], SlopeLeft: scale * s.slopes[i], SlopeRight: scale * s.slopes[i+1]}
		if s.jumps != nil {
			k.Jump = scale * m.bulk * s.jumps[i]
		}
		m.kinks = append(m.kinks, k)
	}
	level := scale * m.bulk * between(r, 1, 2)
	for _, x := range m.x {
		b := level + m.kinks[0].SlopeLeft*(x-m.kinks[0].At)
		for _, k := range m.kinks {
			if x >= k.At {
				b += k.Jump + (k.SlopeRight-k.SlopeLeft)*(x-k.At)
			}
		}
		m.b = append(m.b, b)
	}
	spoil(r, m.b, scale*m.bulk/oneOf(r, 100, 300, 1e4, 1e12))
	return m
}

// spoil pays up to 15% of the rows a part, nothing or a supplement. It then rounds up, down or to the nearest of a round unit near size.
func spoil(r *rand.Rand, b []float64, size float64) {
	share := oneOf(r, 0, 0.02, 0.08, 0.15)
	factor := oneOf(r, r.Float64,
		func() float64 { return 0 },
		func() float64 { return 0.5 },
		func() float64 { return between(r, 0.7, 1.3) },
	)
	round := oneOf(r, math.Round, math.Floor, math.Ceil)
	power := math.Pow10(int(math.Floor(math.Log10(size))))
	unit := power * []float64{1, 1, 2, 2, 2, 5, 5, 5, 5, 5, 10}[int(size/power)]
	for i := range b {
		if r.Float64() < share {
			b[i] *= factor()
		}
		b[i] = unit * round(b[i]/unit)
	}
}

// curves are of u, which is 0 at the least x and has a 10–90 range of 1.
var curves = []func(u float64) float64{
	func(u float64) float64 { return u },
	func(u float64) float64 { return u * u },
	func(u float64) float64 { return u + 0.05*u*u },
	func(u float64) float64 { return math.Log(u + 0.1) },
	math.Sqrt,
	func(u float64) float64 { return 1 - math.Exp(-2*u) },
	func(u float64) float64 { return 1 / (1 + math.Exp(4-6*u)) },
	func(u float64) float64 { return math.Sin(4 * u) },
	func(u float64) float64 { return u / (0.3 + u) },
	func(u float64) float64 { return math.Pow(u, 1.3) },
}

func drawCurve(seed int, noisy bool) madeUp {
	r := rand.New(rand.NewPCG(uint64(len(laws)), uint64(seed)))
	var m madeUp
	m.x, m.bulk = drawRunning(r)
	scale := oneOf(r, 1e-3, 1, 500)
	noise := 0.0
	if noisy {
		noise = oneOf(r, 0.01, 0.05, 0.3)
	}
	for _, x := range m.x {
		m.b = append(m.b, scale*(2+curves[seed%len(curves)]((x-m.x[0])/m.bulk)+noise*r.NormFloat64()))
	}
	spoil(r, m.b, scale/oneOf(r, 15, 40, 100, 300, 1e4, 1e12))
	return m
}

// drawNoisy is a cap on a slope of 1, with normal noise or with a third of the rows not taking it up.
func drawNoisy(seed int) madeUp {
	r := rand.New(rand.NewPCG(uint64(len(laws)+1), uint64(seed)))
	var m madeUp
	m.x, m.bulk = drawRunning(r)
	at := m.x[int(between(r, 0.3, 0.7)*float64(len(m.x)))]
	m.kinks = []policy.Kink{{At: at, SlopeLeft: 1}}
	noise := oneOf(r, 0.02, 0.1)
	takeUp := oneOf(r, 1, 1, 2.0/3)
	for _, x := range m.x {
		b := min(x, at) - m.x[0] + noise*m.bulk*r.NormFloat64()
		if r.Float64() > takeUp {
			b = 0
		}
		m.b = append(m.b, b)
	}
	return m
}

func between(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
