package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// A noise is the distribution of e.
type noise struct {
	distribution interface {
		Quantile(tau float64) float64
		Prob(e float64) float64
		CDF(e float64) float64
		Mean() float64
		StdDev() float64
	}
	draw func(*rand.Rand) float64
	// partialMean is E[e·1{e ≤ q}].
	partialMean func(q float64) float64
}

var normal = noise{
	distuv.UnitNormal, (*rand.Rand).NormFloat64,
	func(q float64) float64 { return -distuv.UnitNormal.Prob(q) },
}

func student(degrees float64) noise {
	t := distuv.StudentsT{Sigma: 1, Nu: degrees}
	return noise{
		t, func(r *rand.Rand) float64 { return distuv.StudentsT{Sigma: 1, Nu: degrees, Src: r}.Rand() },
		func(q float64) float64 { return -(degrees + q*q) / (degrees - 1) * t.Prob(q) },
	}
}

func gamma(shape, scale float64) noise {
	return noise{
		distuv.Gamma{Alpha: shape, Beta: 1 / scale},
		func(r *rand.Rand) float64 { return distuv.Gamma{Alpha: shape, Beta: 1 / scale, Src: r}.Rand() },
		func(q float64) float64 { return shape * scale * mathext.GammaIncReg(shape+1, q/scale) },
	}
}

func weibull(shape float64) noise {
	return noise{
		distuv.Weibull{K: shape, Lambda: 1},
		func(r *rand.Rand) float64 { return math.Pow(r.ExpFloat64(), 1/shape) },
		func(q float64) float64 {
			return math.Gamma(1+1/shape) * mathext.GammaIncReg(1+1/shape, math.Pow(q, shape))
		},
	}
}
