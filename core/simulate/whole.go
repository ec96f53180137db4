package simulate

import (
	"math"
	"slices"
	"sort"
)

// A recording keeps the outcome's whole part, held between 0 and a cap.
type recording struct {
	most int
	// f is P(Y ≤ k) at the kink for k = 0 … most, and effect the policy's effect on it.
	f, effect []float64
}

// recorded returns the design with its recording worked out, if it has one.
func (d Design) recorded() Design {
	if d.most == 0 {
		return d
	}
	r := &recording{most: d.most}
	for k := range d.most {
		r.f = append(r.f, d.noise.distribution.CDF((float64(k+1)-d.location(0))/d.scale(0)))
		r.effect = append(r.effect, d.Truth("distribution", float64(k+1)))
	}
	r.f = append(r.f, 1)
	r.effect = append(r.effect, 0)
	d.whole = r
	return d
}

func (r *recording) record(y float64) float64 { return min(max(math.Floor(y), 0), float64(r.most)) }

// moments returns E[min(Y, limit)^power] and the effect on it, for a power of 1 or 2.
func (r *recording) moments(limit, power int) (level, effect float64) {
	for k := range limit {
		rise := float64(1 + (power-1)*2*k) // (k + 1)^power − k^power
		level += rise * (1 - r.f[k])
		effect -= rise * r.effect[k]
	}
	return level, effect
}

// truth is Design.Truth for the effects that are not sums of others. Quantiles are those of the spread-out outcome.
func (r *recording) truth(effect string, at float64) float64 {
	k := sort.SearchFloat64s(r.f, at)
	switch effect {
	case "mean":
		_, change := r.moments(r.most, 1)
		return change
	case "distribution":
		if at < 0 {
			return 0
		}
		return r.effect[int(r.record(at))]
	case "quantile":
		var f, change float64 // just below the cell
		if k > 0 {
			f = r.f[k-1]
			change = r.effect[k-1]
		}
		mass := r.f[k] - f
		return -(change + (at-f)/mass*(r.effect[k]-change)) / mass
	case "lorenz":
		mu, muChange := r.moments(r.most, 1)
		capped, change := r.moments(k, 1)
		share := (capped - (1-at)*float64(k)) / mu
		return (change - share*muChange) / mu
	case "sd":
		mu, muChange := r.moments(r.most, 1)
		square, change := r.moments(r.most, 2)
		return (change - 2*mu*muChange) / (2 * math.Sqrt(square-mu*mu))
	}
	return math.NaN()
}

// wholeDesigns have outcomes like those in administrative data. Each has a twin without an effect.
func wholeDesigns() (designs []Design) {
	for _, twin := range []struct {
		suffix string
		effect float64
	}{{"", 1}, {"-null", 0}} {
		weeks := benefitDesign(1, 19, 0.6*twin.effect, 1.3)
		weeks.name = "weeks"
		weeks.most = 26
		family := []Design{
			weeks,
			bentLine("count", 8, 1.5, 5*twin.effect, 2.5, 60),
			bentLine("binary", 0.6, 0.5, twin.effect, 1, 1),
			bentLine("earnings", 8000, 5000, 10_000*twin.effect, 12_000, 100_000),
		}
		for i := range family {
			family[i].name += twin.suffix
		}
		designs = slices.Concat(designs, family)
	}
	return designs
}

// bentLine is level + slope·x + bend·x⁺ with normal noise, recorded from 0 to most.
func bentLine(name string, level, slope, bend, sd float64, most int) Design {
	return Design{
		name: name, running: uniform, noise: normal, slopes: [2]float64{0, 1}, most: most, scale: constant(sd), locationKink: bend,
		location: func(x float64) float64 { return level + slope*x + bend*max(x, 0) },
	}
}
