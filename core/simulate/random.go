package simulate

import (
	"math"
	"math/rand/v2"
	"strconv"
)

// randomPrefix and a number name one of the random smooth designs, such as random-7.
const randomPrefix = "random-"

func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

// randomDesign draws a design from its number. x spans about −1 to 1.
func randomDesign(number uint64) Design {
	r := rand.New(rand.NewPCG(number, 0x5eed))
	length := logUniform(r, 0.4, 2)
	size := logUniform(r, 0.2, 1.5)
	curve := randomCurve(r, length, size)
	sd := logUniform(r, 0.2, 1)
	fan := 0.4 * r.NormFloat64()
	bend := sd * (2 + 4*r.Float64())
	spread := 0.3 * sd * r.Float64()
	d := Design{
		name: randomPrefix + strconv.FormatUint(number, 10), slopes: [2]float64{0, 1},
		rows:     100 * int(logUniform(r, 20, 200)),
		location: func(x float64) float64 { return 30 + curve(x) + bend*max(x, 0) },
		scale:    func(x float64) float64 { return sd*math.Exp(fan*x) + spread*max(x, 0) },

		locationKink: bend, scaleKink: spread,
	}
	d.noise = []noise{normal, student(5), gamma(4, 0.5)}[r.IntN(3)]
	centre := 0.5 * (r.Float64() - 0.5)
	d.running = []func(*rand.Rand) float64{
		func(r *rand.Rand) float64 { return centre + uniform(r) },
		func(r *rand.Rand) float64 { return centre + 0.4*r.NormFloat64() },
		func(r *rand.Rand) float64 { return centre + math.Exp(0.35*r.NormFloat64()) - 1 },
	}[r.IntN(3)]
	return d
}

// randomCurve is nearly a draw of the Gaussian process with covariance size²·exp(−d²/2·length²), as a sum of waves.
func randomCurve(r *rand.Rand, length, size float64) func(float64) float64 {
	const waves = 12
	var frequency, phase [waves]float64
	for i := range waves {
		frequency[i] = r.NormFloat64() / length
		phase[i] = 2 * math.Pi * r.Float64()
	}
	return func(x float64) (sum float64) {
		for i := range waves {
			sum += math.Cos(frequency[i]*x + phase[i])
		}
		return size * math.Sqrt(2.0/waves) * sum
	}
}
