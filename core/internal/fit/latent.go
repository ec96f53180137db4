package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/job"
	"rkdlab/core/internal/order"
)

// A latent is speed·x + e, from which the outcome is recorded. Nearly all of e lies between low and high.
type latent struct {
	speed     float64
	cdf       func(e float64) float64
	low, high float64
}

// A noise is one way to model e.
type noise int

const (
	// normalNoise suits an outcome that is cut or squeezed, as by a cap or into 0 and 1.
	normalNoise noise = iota
	// ownNoise is the residuals' distribution. It suits a skewed outcome, whose sharp edge slides with x.
	ownNoise
)

const (
	// normalTail is in standard deviations.
	normalTail = 4
	// maxCorrelation keeps the speed finite when x all but fixes the outcome.
	maxCorrelation = 0.99
	// The residuals are smoothed by a normal kernel of smoothShare of their interquartile range, from so many quantiles.
	smoothShare       = 1.0 / 8
	residualQuantiles = 100
)

// fit returns the latent outcome of rows with the weights k.
func (n noise) fit(j *job.Job, x, y, k []float64) latent {
	if n == ownNoise {
		return slidingLatent(j, x, y, k)
	}
	return latent{biserialSpeed(j, x, y, k), distuv.UnitNormal.CDF, -normalTail, normalTail}
}

// biserialSpeed finds the latent outcome's correlation ρ with x, pooled over the deciles:
// Cov(x, 1{Y ≤ v}) = −ρ·sd(x)·φ(Φ⁻¹(P(Y ≤ v))). A decile in the highest value is cut below it.
func biserialSpeed(j *job.Job, x, y, k []float64) float64 {
	centre, spread := stat.PopMeanStdDev(x, k)
	mass := floats.Sum(k)
	highest := floats.Max(y)
	var covariance, density float64
	for _, cut := range slices.Compact(order.Weighted(j, y, k, Deciles...)) {
		cut = min(cut, math.Nextafter(highest, math.Inf(-1)))
		var below, moment float64
		for lo, hi := range j.Chunks(0, len(y)) {
			for i := lo; i < hi; i++ {
				if y[i] <= cut {
					below += k[i]
					moment += k[i] * (x[i] - centre)
				}
			}
		}
		covariance += moment / mass
		density += distuv.UnitNormal.Prob(distuv.UnitNormal.Quantile(min(below/mass, 1)))
	}
	if !(density*spread > 0) {
		return 0
	}
	rho := max(-maxCorrelation, min(-covariance/spread/density, maxCorrelation))
	return rho / math.Sqrt(1-rho*rho) / spread
}

// slidingLatent is the outcome's own line, with its residuals smoothed over at least half a step of its rounding.
func slidingLatent(j *job.Job, x, y, k []float64) latent {
	_, slope := stat.LinearRegression(x, y, k, false)
	residuals := floats.AddScaledTo(j.Floats(len(y)), y, -slope, x)
	levels := floats.Span(make([]float64, residualQuantiles), 0.5/residualQuantiles, 1-0.5/residualQuantiles)
	centres := order.Weighted(j, residuals, k, levels...)
	spread := centres[3*residualQuantiles/4] - centres[residualQuantiles/4]
	width := max(smoothShare*spread, leastGap(order.Weighted(j, y, k, levels...))/2)
	low := centres[0] - normalTail*width
	high := centres[residualQuantiles-1] + normalTail*width
	knots := floats.Span(make([]float64, driftCells), low, high)
	if !(width > 0 && knots[0] < knots[1] && knots[driftCells-2] < knots[driftCells-1]) {
		return latent{0, distuv.UnitNormal.CDF, -normalTail, normalTail} // the outcome hardly varies
	}
	shares := make([]float64, len(knots))
	for i, knot := range knots {
		for _, centre := range centres {
			shares[i] += distuv.UnitNormal.CDF((knot-centre)/width) / residualQuantiles
		}
	}
	var cdf interp.FritschButland
	_ = cdf.Fit(knots, shares) // it returns no error
	return latent{slope, cdf.Predict, low, high}
}

// leastGap returns the least distance between distinct sorted values, or 0 if they are all one.
func leastGap(sorted []float64) (least float64) {
	for i := 1; i < len(sorted); i++ {
		if gap := sorted[i] - sorted[i-1]; gap > 0 && (least == 0 || gap < least) {
			least = gap
		}
	}
	return least
}

// masses returns the probabilities at x between neighbouring edges. The outermost cells take the tails.
func (l latent) masses(edges []float64, x float64) []float64 {
	masses := make([]float64, len(edges)+1)
	below := 0.0
	for i, edge := range edges {
		upTo := l.cdf(edge - l.speed*x)
		masses[i] = upTo - below
		below = upTo
	}
	masses[len(edges)] = 1 - below
	return masses
}
