package reading_test

import (
	"math"
	"strings"
	"testing"

	"rkdlab/core/internal/reading"
	"rkdlab/core/internal/reporttest"
)

func TestTheShiftStaysADistribution(t *testing.T) {
	shift := func(name string, step float64, baselines []float64, bands ...[2]float64) *reading.Shift {
		r := inDollars(reporttest.Made(name, true, bands...), step)
		for i := range baselines {
			r.Effects[0].Points[i].Baseline = &baselines[i]
		}
		return reading.Describe(r).Shift
	}
	down := [2]float64{-0.003, -0.001}
	across := [2]float64{-0.001, 0.001}
	s := shift("distribution", 10, []float64{0.3, 0.6}, down, down)
	if s.Rise != 10 || math.Abs(s.After[0][1]-0.28) > 1e-12 || strings.Contains(s.Caption, "zero") {
		t.Errorf("%+v", s)
	}
	// 0.03 − 0.002·rise is negative past 15.
	s = shift("distribution", 100, []float64{0.03, 0.6}, down, across)
	reporttest.Contains(t, s.Caption, "linear approximation", "$100 would be too large", "includes zero at some points")
	if s.Rise != 10 {
		t.Error(s.Rise)
	}
	s = shift("quantile", 10, []float64{4, 6}, down, down)
	if math.Abs(s.After[1][0]-5.98) > 1e-12 || s.After[1][1] != 0.2 {
		t.Errorf("%+v", s)
	}
	s = shift("distribution", 0, []float64{0.6, 0.3}, down, down)
	if s != nil {
		t.Errorf("falling shares give %+v", s)
	}
}
