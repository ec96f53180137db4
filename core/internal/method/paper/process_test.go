package paper

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/spec"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// On one window the pivotal process is a Brownian bridge in τ, the multiplier
// process is independent of it, and each point's draws have the closed-form sd.
func TestDrawsHaveTheirClosedFormCovariance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	s := &sample.Sample{}
	for i := range 300 {
		s.X = append(s.X, float64(i)/150-0.999)
		s.Y = append(s.Y, 9+random.NormFloat64())
	}
	model := &fit.Model{
		Sample: s, Kernel: local.Tricube, Spec: spec.Spec{Order: 2, Bandwidth: 0.9}, SlopeChange: 2,
		Warnings: &notice.List{},
	}
	p := must(New(model))
	mean := must(p.Wald(p.mean, fit.Column(s.Y)))
	points := slices.Concat(must(p.Quantiles([]float64{0.2, 0.7})), []fit.Point{mean}, must(p.Lorenz([]float64{0.4})))
	law := must(p.Law(points))
	columns := make([][]float64, len(points))
	law.Draw(nil, random, 20_000, func(draw []float64) {
		for i, v := range draw {
			columns[i] = append(columns[i], v)
		}
	})
	for i, column := range columns {
		if mean, sd := stat.MeanStdDev(column, nil); math.Abs(mean) > 0.025*sd || math.Abs(sd/law.SE[i]-1) > 0.02 {
			t.Errorf("point %d: mean %v and sd %v, want 0 and %v", i, mean, sd, law.SE[i])
		}
	}
	for other, want := range map[int]float64{1: (0.2 - 0.2*0.7) / math.Sqrt(0.2*0.8*0.7*0.3), 2: 0} {
		if got := stat.Correlation(columns[0], columns[other], nil); math.Abs(got-want) > 0.025 {
			t.Errorf("correlation with point %d is %v, want %v", other, got, want)
		}
	}
	if want := 1 / math.Sqrt(300*0.9*0.9*0.9); math.Abs(law.Scale[0]-want) > 1e-15 {
		t.Errorf("scale %v, want %v", law.Scale[0], want)
	}
}

func TestIntegralOfALine(t *testing.T) {
	// g(u) = u, held level below 0.01 and above 0.99.
	for tau, want := range map[float64]float64{0.005: 0.00005, 0.01: 0.0001, 0.3: 0.04505, 0.255: 0.0325625, 0.995: 0.49505} {
		got := 0.0
		for i, w := range integralWeights(tau) {
			got += w * fit.Percentiles[i]
		}
		if math.Abs(got-want) > 1e-14 {
			t.Errorf("∫ to %v = %v, want %v", tau, got, want)
		}
	}
}

// At the size where one takes over from the other, draws from the covariance give the band of draws by row.
func TestNormalDrawsAgreeWithDrawsByRow(t *testing.T) {
	if testing.Short() {
		t.Skip("draws for 10,000 rows")
	}
	random := rand.New(rand.NewPCG(2, 2))
	s := &sample.Sample{}
	for i := range maxDrawnRows {
		s.X = append(s.X, 2*float64(i)/maxDrawnRows-1)
		s.Y = append(s.Y, 2+random.ExpFloat64())
	}
	model := &fit.Model{
		Sample: s, Kernel: local.Tricube, Spec: spec.Spec{Order: 2, Bandwidth: 1.1}, SlopeChange: 2,
		Warnings: &notice.List{},
	}
	p := must(New(model))
	points := slices.Concat(must(p.Quantiles([]float64{0.1, 0.2, 0.9})), must(p.Lorenz([]float64{0.3, 0.6})))
	byRow := must(p.Law(points))
	normal := infer.Gaussian(must(newProcess(points).covariance(nil)))
	if !floats.EqualApprox(normal.SE, byRow.SE, 1e-10) {
		t.Errorf("the standard errors are %v and %v", normal.SE, byRow.SE)
	}
	byRow.Scale = byRow.SE
	critical := func(law infer.Law) float64 { return law.Infer(nil, infer.Plain(byRow.SE), 0.95, 8000, 1).Critical }
	// Each has a Monte Carlo error of 0.02.
	if a, b := critical(byRow), critical(normal); math.Abs(a-b) > 0.08 {
		t.Errorf("the critical values are %v by row and %v from the covariance", a, b)
	}
}
