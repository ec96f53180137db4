package reading

import (
	"fmt"
	"math"
	"strconv"

	"rkdlab/core"
	"rkdlab/core/internal/words"
)

// SketchView is a Sketch in words.
type SketchView struct {
	// Policy restates the spec's slopes, where a wrong sign or scale is easy to see.
	Policy string `json:"policy,omitempty"`
	// FirstStage gives the treatment's fitted slopes.
	FirstStage string `json:"firstStage,omitempty"`
	// Slopes are the fitted ones, rounded. Only a sharp design has them.
	Slopes *[2]float64 `json:"slopes,omitempty"`
	// Mismatch says how the treatment contradicts the spec's slopes.
	Mismatch string `json:"mismatch,omitempty"`
	// Swapped holds the spec's slopes exchanged, if that mends the mismatch.
	Swapped *[2]float64 `json:"swapped,omitempty"`
}

// DescribeSketch puts a spec's policy, and any fitted first stage, into words.
func DescribeSketch(spec core.Spec, sketch *core.Sketch) (v SketchView) {
	n := NamesOf(&core.Result{Spec: spec})
	if spec.SlopeLeft != nil && spec.SlopeRight != nil {
		v.Policy = fmt.Sprintf("Per unit of %s, the policy %s below the kink and %s above it.",
			n.Running.Quoted(), movement(*spec.SlopeLeft), movement(*spec.SlopeRight))
	} else if spec.Fuzzy() {
		v.Policy = "With no slopes the design is fuzzy: their change is estimated from " + n.Treatment.Quoted() + "."
	}
	if sketch.FirstStage != nil {
		v.FirstStage = describeFirstStage(n.Treatment, sketch.FirstStage)
		if sketch.Sharp {
			v.Slopes = new(roundedSlopes(sketch.FirstStage))
		}
	}
	if sketch.Mismatch && sketch.FirstStage != nil && spec.SlopeLeft != nil && spec.SlopeRight != nil {
		v.Mismatch = describeMismatch(n.Treatment, *spec.SlopeRight-*spec.SlopeLeft, sketch)
		if sketch.Swapped {
			v.Swapped = &[2]float64{*spec.SlopeRight, *spec.SlopeLeft}
		}
	}
	return v
}

func describeMismatch(treatment Variable, given float64, sketch *core.Sketch) string {
	changes := fmt.Sprintf("they change by %s at the kink, and the slope of %s by %s",
		words.Number(given, 3), treatment.Quoted(), words.Number(sketch.FirstStage.Estimate, 3))
	if sketch.Swapped {
		return "The slopes look swapped: " + changes + ". Every effect would have the wrong sign."
	}
	return "The data contradict the slopes: " + changes + ". Effects are divided by the change that you give, so check its sign and units."
}

func movement(slope float64) string {
	switch {
	case slope > 0:
		return "rises by " + words.Exact(slope)
	case slope < 0:
		return "falls by " + words.Exact(-slope)
	}
	return "is flat"
}

// roundedSlopes keeps four significant digits of the steeper slope, so that a flat side reads 0.
func roundedSlopes(f *core.FirstStage) (slopes [2]float64) {
	steeper := max(math.Abs(f.SlopeLeft), math.Abs(f.SlopeRight))
	if steeper == 0 {
		return slopes
	}
	exponent := int(math.Floor(math.Log10(steeper)+1e-9)) - 3
	for i, slope := range []float64{f.SlopeLeft, f.SlopeRight} {
		// Reading the digits back gives the nearest float64, which multiplying would not.
		slopes[i], _ = strconv.ParseFloat(fmt.Sprintf("%de%d", int(math.Round(slope/math.Pow10(exponent))), exponent), 64)
	}
	return slopes
}

func describeFirstStage(treatment Variable, f *core.FirstStage) string {
	slopes := roundedSlopes(f)
	text := fmt.Sprintf("The fitted slope of %s goes from %s to %s, a change of %s", treatment.Quoted(),
		words.Exact(slopes[0]), words.Exact(slopes[1]), words.Number(f.Estimate, 3))
	if f.SE == nil {
		return text + ", with no scatter."
	}
	return fmt.Sprintf("%s (SE %s, F = %s).", text, words.Number(*f.SE, 2), words.Number(*f.F, 3))
}
