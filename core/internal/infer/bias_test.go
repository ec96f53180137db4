package infer

import (
	"math"
	"testing"
)

// The values are R's sqrt(qchisq(0.95, 1, t^2)).
func TestMarginsAreNoncentralQuantiles(t *testing.T) {
	for bias, want := range map[float64]float64{
		0: 1.9599639845, 0.01: 1.9600619789, 0.5: 2.1814774423, 1: 2.6461455482, 3: 4.6448536270, 60: 61.6448536269,
	} {
		got := Margin(2, 2*bias, Z(0.95)) / 2
		if math.Abs(got-want) > 1e-8 {
			t.Errorf("at t = %v the critical value is %v, want %v", bias, got, want)
		}
		if score := twoSided(got, 1, bias); math.Abs(score-Z(0.95)) > 1e-7 {
			t.Errorf("at t = %v a value on the margin scores %v", bias, score)
		}
	}
}
