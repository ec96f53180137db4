package matrix

import (
	"math"
	"math/rand/v2"

	"rkdlab/core/table"
)

// features are what a sample has beyond a trend and noise.
type features struct {
	// A unit has unitRows rows, which share a shock and lie within unitReach of each other in x.
	unitRows  int
	unitReach float64
	// covariate is the noise's correlation with z, and jump the latent outcome's at the kink.
	covariate, jump float64
}

const (
	// unitShare is the noise's correlation with its unit's shock.
	unitShare = 0.6
	// bend is the latent curve's second derivative. It is enough to mislead a wide linear fit.
	bend = 0.5
	// skew is the log standard deviation of skewed noise, whose own is then about 1.
	skew = 0.7
	// The treatment's slope rises by policyKink, and its noise is correlated with the outcome's.
	policyKink  = 4
	policyNoise = 0.05
)

// Sample draws n rows. The latent outcome is smooth in x apart from any jump, so the policy's bend has no effect.
func (c Cell) Sample(n int, seed uint64) *table.Table {
	random := rand.New(rand.NewPCG(seed, 0x3a7))
	data := c.Extra.data
	var x, y, b, z, weight, unit []float64
	var centre, shock float64
	for i := range n {
		at := 2*random.Float64() - 1
		noise := random.NormFloat64()
		if data.unitRows > 0 {
			if i%data.unitRows == 0 {
				centre = at
				shock = random.NormFloat64()
			}
			at = centre + data.unitReach*(random.Float64()-0.5)
			noise = mix(unitShare, shock, noise)
		}
		at = c.Running.record(at)
		covariate := random.NormFloat64()
		noise = mix(data.covariate, covariate, noise)
		if c.Outcome.skewed {
			noise = math.Exp(skew*noise) - 1
		}
		latent := c.Trend.Slope*at + bend*at*at/2 + noise
		if at >= 0 {
			latent += data.jump
		}
		x = append(x, at)
		y = append(y, c.Outcome.record(latent))
		b = append(b, 1+at+policyKink*max(at, 0)+policyNoise*mix(0.5, noise, random.NormFloat64()))
		z = append(z, covariate)
		weight = append(weight, math.Exp(0.5*random.NormFloat64()))
		unit = append(unit, float64(i/max(data.unitRows, 1)))
	}
	t, err := table.New([]string{"x", "y", "b", "z", "weight", "unit"}, x, y, b, z, weight, unit)
	if err != nil {
		panic(err) // the columns have one length
	}
	return t
}

// mix returns a standard normal that has the given correlation with shared.
func mix(correlation, shared, own float64) float64 {
	return correlation*shared + math.Sqrt(1-correlation*correlation)*own
}

func (r Running) record(x float64) float64 {
	if r.Steps == 0 {
		return x
	}
	return math.Round(x*r.Steps) / r.Steps
}
