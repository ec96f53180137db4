package infer

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// tail returns P(|N(t, 1)| > z).
func tail(z, t float64) float64 {
	return (math.Erfc((z-t)/math.Sqrt2) + math.Erfc((z+t)/math.Sqrt2)) / 2
}

// BiasedP returns the two-sided p-value of an estimate whose bias may be this large.
func BiasedP(value, se, bias float64) float64 { return min(1, tail(math.Abs(value)/se, bias/se)) }

// Size returns about how often a test at the level alpha rejects, when its points have these biases in standard errors.
// It adds the points' chances at Bonferroni's critical value, and so is alpha without bias.
func Size(biases []float64, alpha float64) (size float64) {
	for _, t := range biases {
		size += tail(Z(1-alpha/float64(len(biases))), t)
	}
	return size
}

// Margin returns the half-width that covers as often as ± critical·se does without bias:
// cv·se, where P(|N(bias/se, 1)| > cv) = P(|N(0, 1)| > critical).
func Margin(se, bias, critical float64) float64 {
	if bias == 0 || se == 0 {
		return critical*se + bias
	}
	// Past 40 standard errors the far tail is nothing, and the bias only adds.
	t := min(bias/se, 40)
	want := P(critical)
	low, high := 0.0, t+critical
	for cv := high; ; {
		gap := tail(cv, t) - want
		if gap > 0 {
			low = cv
		} else {
			high = cv
		}
		next := cv + gap/(distuv.UnitNormal.Prob(cv-t)+distuv.UnitNormal.Prob(cv+t))
		if !(low <= next && next <= high) {
			next = (low + high) / 2
		}
		if !(math.Abs(next-cv) > 1e-10) {
			return (next-t)*se + bias
		}
		cv = next
	}
}

// oneSided is the t statistic of the value that is least in favour of a positive effect.
func oneSided(value, se, bias float64) float64 { return (value - bias) / se }

// twoSided is the critical value at which the margin of a positive value reaches zero.
func twoSided(value, se, bias float64) float64 {
	if bias == 0 || value <= 0 {
		return value / se
	}
	p := tail(value/se, bias/se)
	if p < 1e-300 {
		return oneSided(value, se, bias)
	}
	return -distuv.UnitNormal.Quantile(min(p, 1) / 2)
}
