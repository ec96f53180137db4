package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

// Names lists the designs that [Lookup] knows, apart from random-1, random-2 and so on.
func Names() (names []string) {
	for _, d := range designs() {
		names = append(names, d.name)
	}
	return names
}

// Lookup returns a design by name.
func Lookup(name string) (Design, error) {
	for _, d := range designs() {
		if d.name == name {
			return d.recorded(), nil
		}
	}
	if digits, ok := strings.CutPrefix(name, randomPrefix); ok {
		if number, err := strconv.ParseUint(digits, 10, 64); err == nil {
			return randomDesign(number), nil
		}
	}
	cause := fmt.Sprintf("The design %s is unknown.", words.Quote(name))
	remedy := fmt.Sprintf("Use %s, or random-1, random-2 and so on.", strings.Join(Names(), ", "))
	return Design{}, notice.Refuse(notice.UnknownChoice, cause, remedy)
}

func uniform(r *rand.Rand) float64 { return 2*r.Float64() - 1 }

func constant(v float64) func(float64) float64 { return func(float64) float64 { return v } }

func designs() []Design {
	wiggle := Design{
		name: "wiggle", running: uniform, noise: gamma(4, 0.5), slopes: [2]float64{0, 1},
		// The Gamma's mean of 2 is taken out of the location.
		location: func(x float64) float64 { return 4 + 0.5*max(x, 0) + 0.5*math.Sin(4*x+0.8) - 2*(0.2+0.1*max(x, 0)) },
		scale:    func(x float64) float64 { return 0.2 + 0.1*max(x, 0) },

		locationKink: 0.5 - 2*0.1, scaleKink: 0.1,
	}
	clustered := Design{
		name: "clustered", running: uniform, noise: normal, slopes: [2]float64{0, 1}, clusterSize: 8,
		location: func(x float64) float64 { return 3 + 0.5*max(x, 0) + 0.4*math.Sin(2*x+0.5) },
		scale:    wiggle.scale, locationKink: 0.5, scaleKink: 0.1,
	}
	fuzzy := Design{
		name: "fuzzy", running: uniform, noise: normal, slopes: [2]float64{0.5, 2.5}, policyAtKink: 1, policyNoise: 0.1,
		location: func(x float64) float64 { return 3 + 0.5*(0.5*x+2*max(x, 0)) + 0.4*math.Sin(2*x+0.5) },
		scale:    constant(0.25), locationKink: 0.5 * 2,
	}
	null := Design{
		name: "null", running: uniform, noise: student(5), slopes: [2]float64{0, 1},
		location: func(x float64) float64 { return 4 + math.Cos(2.5*x+0.4) },
		scale:    func(x float64) float64 { return 0.3 * math.Exp(x/2) },
	}
	smooth := []Design{paperDesign(), leeDesign(), null, wiggle, benefitDesign(0, 16, 0.6, 1.3), clustered, fuzzy}
	return slices.Concat(smooth, wholeDesigns(), boundDesigns())
}

// paperDesign is Wang and Zhang's section 6.2, with ε split into its regression on x and the rest.
func paperDesign() Design {
	const sigmaX, sigmaE, rho = 0.1781742, 0.1295, 0.25
	sigma := sigmaE * math.Sqrt(1-rho*rho)
	return Design{
		name: "paper", noise: normal, slopes: [2]float64{-1, 1},
		running: func(r *rand.Rand) float64 { return sigmaX * r.NormFloat64() },
		location: func(x float64) float64 {
			b := math.Abs(x)
			return 1 + 0.5*b + x + 0.1*x*x + 1.5*b*x + (1+2*b)*rho*sigmaE/sigmaX*x
		},
		scale:        func(x float64) float64 { return (1 + 2*math.Abs(x)) * sigma },
		locationKink: 1, scaleKink: 4 * sigma,
	}
}

// leeDesign has the quintics fitted to Lee's election data, joined at the kink.
func leeDesign() Design {
	return Design{
		name: "lee", noise: normal, slopes: [2]float64{0, 1}, scale: constant(0.1295), locationKink: 0.84 - 1.27,
		running: func(r *rand.Rand) float64 { return 2*distuv.Beta{Alpha: 2, Beta: 4, Src: r}.Rand() - 1 },
		location: func(x float64) float64 {
			if x < 0 {
				return 1.48 + x*(1.27+x*(7.18+x*(20.21+x*(21.54+x*7.33))))
			}
			return 1.48 + x*(0.84+x*(-3+x*(7.99+x*(-9.01+x*3.56))))
		},
	}
}

// The benefit is 4% of the wage, up to a cap.
const (
	benefitRate = 0.04
	benefitCap  = 183
	capWage     = benefitCap / benefitRate
)

// benefitDesign has spells of a fixed wait, plus a Weibull search time whose
// scale has the given elasticity in the benefit.
func benefitDesign(waiting, weeks, elasticity, shape float64) Design {
	benefit := func(x float64) float64 { return benefitCap + benefitRate*min(x, 0) }
	return Design{
		name: "ui", noise: weibull(shape), slopes: [2]float64{benefitRate, 0}, policyAtKink: benefitCap,
		running:  func(r *rand.Rand) float64 { return 3800*math.Exp(0.55*r.NormFloat64()) - capWage },
		location: constant(waiting),
		scale: func(x float64) float64 {
			return weeks * math.Pow(benefit(x)/benefitCap, elasticity) * math.Pow(1+x/capWage, -0.25)
		},
		scaleKink: -weeks * elasticity / capWage,
	}
}

// boundDesigns try the honest method's assumption. The parabolas have a second derivative
// of 2, which is the worst case for a linear fit under that bound. The bump breaks the bound that a cubic measures.
func boundDesigns() []Design {
	parabola := Design{
		name: "parabola", running: uniform, noise: normal, slopes: [2]float64{0, 1}, scale: constant(0.3), locationKink: 1,
		location: func(x float64) float64 { return 4 + x*x + max(x, 0) },
	}
	clustered := parabola
	clustered.name = "parabola-clustered"
	clustered.clusterSize = 8
	fuzzy := parabola
	fuzzy.name = "parabola-fuzzy"
	fuzzy.policyNoise = 0.1
	fuzzy.policyCurve = -0.25
	bump := Design{
		name: "bump", running: uniform, noise: normal, slopes: [2]float64{0, 1}, scale: constant(1),
		location: func(x float64) float64 { return 4 + 0.6*math.Exp(-x*x/(0.22*0.22)) },
	}
	return []Design{parabola, clustered, fuzzy, bump}
}
