package honest

import (
	"math"

	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
)

// biasSteps is the number of midpoints in the integral of the bias. Its relative error is about 1/biasSteps².
const biasSteps = 512

// unitBias returns the most bias in the fitted change of slope, over curves whose derivative p + 1 is at most 1 in size.
func unitBias(d *local.Design, p int) float64 { return worstBias(d.Window, fit.KinkWeights(d), p) }

// worstBias returns Σ over sides of ∫ |Σ a·(|x| − t)₊ᵖ| dt/p!, which is the size of Taylor's remainder at its worst.
func worstBias(w *local.Window, a []float64, p int) (bias float64) {
	// sums[side][cell][k] is Σ a·uᵏ over the rows between two midpoints.
	var sums [2][biasSteps + 1][4]float64
	for b := range w.Blocks() {
		for i := b.Lo; i < b.Hi; i++ {
			u := w.U[i]
			cell := &sums[b.Side][int(u*biasSteps+0.5)]
			cell[0] += a[i]
			cell[1] += a[i] * u
			cell[2] += a[i] * u * u
			cell[3] += a[i] * u * u * u
		}
	}
	binomial := [4][4]float64{1: {1, 1}, 2: {1, 2, 1}, 3: {1, 3, 3, 1}}[p]
	for side := range sums {
		var beyond [4]float64
		var integral float64
		for cell := biasSteps; cell > 0; cell-- {
			t, inner := (float64(cell)-0.5)/biasSteps, 0.0
			for k := 0; k <= p; k++ {
				beyond[k] += sums[side][cell][k]
				inner = -t*inner + binomial[k]*beyond[k]
			}
			integral += math.Abs(inner) / biasSteps
		}
		bias += integral * math.Pow(math.Abs(w.Scale[side]), float64(p+1)) / factorial(p)
	}
	return bias
}
