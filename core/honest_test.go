package core_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core"
)

func excludesZero(e core.Effect) bool {
	return slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Band != nil && p.Band[0]*p.Band[1] > 0 })
}

func TestTheBiasBoundIsThatOfTheWorstCurve(t *testing.T) {
	x, y := draw(1, 3000)
	x = slices.Concat(x, mapped(x, func(v float64) float64 { return -v })) // even sides make the parabola the worst
	y = slices.Concat(y, y)
	spec := specOf(`"method": "honest", "effects": ["mean"], "bandwidth": 0.5, "curvature": 3`)
	plain := estimate(t, xy(x, y), spec).Effects[0].Points[0]
	bent := estimate(t, xy(x, added(y, mapped(x, func(v float64) float64 { return 1.5 * v * v }))), spec).Effects[0].Points[0]
	if shift := *bent.Estimate - *plain.Estimate; !near(shift, *plain.Bias, 1e-4) {
		t.Errorf("the parabola moves the estimate by %v, and the bound is %v", shift, *plain.Bias)
	}
}

func TestWithoutCurvatureHonestIsTheDefault(t *testing.T) {
	for _, outcome := range []string{"y", "whole"} {
		common := `"outcome": "` + outcome + `", "bandwidth": 0.7, "order": 1, "cluster": "unit", ` + allEffects
		want := estimate(t, panel(t), specOf(common))
		for i, e := range estimate(t, panel(t), specOf(common+`, "method": "honest", "curvatureScale": 0`)).Effects {
			for k, p := range e.Points {
				if q := want.Effects[i].Points[k]; p.Reason != q.Reason || p.Band != nil && *p.Band != *q.Band {
					t.Errorf("%s %s[%d]: %+v, want %+v", outcome, e.Name, k, p, q)
				}
			}
		}
	}
}

func TestTheBreakdownIsWhereTheBandMeetsZero(t *testing.T) {
	data := xy(draw(3, 20_000))
	for _, extra := range []string{``, `, "bandwidth": 0.3`, `, "curvatureScale": 30`} {
		for _, name := range []string{"mean", "quantile", "distribution"} {
			spec := specOf(`"method": "honest", "quantiles": [0.5, 0.8], "effects": ["` + name + `"]` + extra)
			breakdown := *estimate(t, data, spec).Effects[0].Breakdown
			if breakdown == 0 {
				t.Fatalf("%s%s: a real effect shows at no scale", name, extra)
			}
			for factor, want := range map[float64]bool{0.999: true, 1.001: false} {
				spec.CurvatureScale = new(factor * breakdown)
				e := estimate(t, data, spec).Effects[0]
				if excludesZero(e) != want {
					t.Errorf("%s%s: at %v of the breakdown %v, excluding zero is %v", name, extra, factor, breakdown, !want)
				}
				if len(e.Points) > 1 && (e.Tests.Significance.P <= 0.05) != want {
					t.Errorf("%s%s: p = %v disagrees with the band", name, extra, e.Tests.Significance.P)
				}
			}
		}
	}
}

func TestTheChosenBandwidthGivesAboutTheShortestInterval(t *testing.T) {
	x, y := draw(4, 30_000)
	for _, data := range [][]float64{x, mapped(x, func(v float64) float64 { return math.Round(40*v) / 40 })} {
		spec := specOf(`"method": "honest", "effects": ["mean"], "curvature": 3`)
		length := func(p core.Point) float64 { return p.Interval[1] - p.Interval[0] }
		chosen := estimate(t, xy(data, y), spec).Effects[0].Points[0]
		for _, factor := range []float64{0.7, 1.4} {
			spec.Bandwidth = factor * chosen.Bandwidth
			if other := estimate(t, xy(data, y), spec).Effects[0].Points[0]; length(other) < length(chosen) {
				t.Errorf("%v of the bandwidth gives %v, against %v", factor, length(other), length(chosen))
			}
		}
	}
}

// At an end θ of the fuzzy set, the interval for the kink of Y − θ·B, under the bound M_Y + |θ|·M_B, ends at zero.
func TestTheFuzzySetInvertsTheBiasAwareTest(t *testing.T) {
	data := panel(t)
	columns := must(data.Numbers(t.Context(), 0, 1, 2))
	x, y, b := columns[0].Values, columns[1].Values, columns[2].Values
	const common = `"method": "honest", "effects": ["mean"], "bandwidth": 0.7`
	mean := estimate(t, data, specOf(common+`, "slopeLeft": null, "slopeRight": null, "treatment": "b"`)).Effects[0]
	treatment := estimate(t, xy(x, b), specOf(common)).Effects[0].Points[0]
	if mean.AndersonRubin.Shape != "between" {
		t.Fatalf("the set is %+v", *mean.AndersonRubin)
	}
	for _, theta := range mean.AndersonRubin.Bounds {
		spec := specOf(common)
		spec.Curvature = new(*mean.Points[0].Curvature + math.Abs(theta)**treatment.Curvature)
		p := estimate(t, xy(x, added(y, mapped(b, func(v float64) float64 { return -theta * v }))), spec).Effects[0].Points[0]
		if gap := min(math.Abs(p.Interval[0]), math.Abs(p.Interval[1])); gap > 1e-7 {
			t.Errorf("at %v the interval is %v", theta, *p.Interval)
		}
	}
	noisy := specOf(common + `, "slopeLeft": null, "slopeRight": null, "treatment": "noisy", "curvatureScale": 10`)
	weak := estimate(t, data, noisy).Effects[0]
	if weak.AndersonRubin.Shape == "between" {
		t.Errorf("a first stage within its own bias gives the bounded set %v", *weak.AndersonRubin.Bounds)
	}
}

func TestCustomEffectsTakeTheCurveOfTheirLinearPart(t *testing.T) {
	tripled := core.Transformation{Name: "tripled", Phi: func(y, _ float64) float64 { return 3 * y }}
	subtract := func(_ float64, of []core.Input) float64 { return of[0].Effect[0] - of[1].Effect[0] }
	gap := core.Composite{Name: "gap", Of: []string{"tripled", "mean"}, Psi: subtract}
	effects := estimate(t, panel(t), specOf(`"method": "honest", "effects": ["mean", "tripled", "gap"]`), tripled, gap).Effects
	for i, factor := range map[int]float64{1: 3, 2: 2} {
		if p, mean := effects[i].Points[0], effects[0].Points[0]; !near(*p.Bias, factor**mean.Bias, 1e-6) || p.Bandwidth != mean.Bandwidth {
			t.Errorf("%s has the bias %v at %v, and the mean %v at %v", effects[i].Name, *p.Bias, p.Bandwidth, *mean.Bias, mean.Bandwidth)
		}
	}
}

// With straight quantiles of slope ±3 and unit normal noise, P(Y ≤ 1 | x) has the second derivative 9·φ(1) at the kink.
func TestAThresholdsCurvatureIncludesTheSweep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var x, y []float64
	for range 100_000 {
		at := 6*random.Float64() - 3
		x = append(x, at)
		y = append(y, 3*math.Abs(at)+random.NormFloat64())
	}
	spec := specOf(`"method": "honest", "effects": ["distribution"], "thresholds": [1], "bandwidth": 1`)
	p := estimate(t, xy(x, y), spec).Effects[0].Points[0]
	if want := 9 * math.Exp(-0.5) / math.Sqrt(2*math.Pi); !near(*p.Curvature, want, 0.15) {
		t.Errorf("the curvature is %v, want %v", *p.Curvature, want)
	}
}

func TestDetectableIsFoundFourTimesInFive(t *testing.T) {
	for _, method := range []string{"robust", "honest", "paper"} {
		p := estimate(t, panel(t), specOf(`"effects": ["mean"], "method": "`+method+`"`)).Effects[0].Points[0]
		bias := *cmp.Or(p.Bias, new(0.0))
		margin := p.Interval[1] - *p.Estimate
		if power := math.Erfc((margin+bias-*p.Detectable) / *p.SE / math.Sqrt2) / 2; !near(power, 0.8, 1e-9) {
			t.Errorf("%s finds %v with the chance %v", method, *p.Detectable, power)
		}
	}
}

func TestTheSharpestCurveHasTheBoundAndNoKink(t *testing.T) {
	result := estimate(t, panel(t), specOf(`"method": "honest", "effects": ["mean"], "curvature": 3, "curvatureScale": 2`))
	curve := slices.CompactFunc(result.Plot.Sharpest, func(a, b [2]float64) bool { return a[0] == b[0] })
	if len(curve) < 10 {
		t.Fatalf("the curve is %v", curve)
	}
	slope := func(i int) float64 { return (curve[i+1][1] - curve[i][1]) / (curve[i+1][0] - curve[i][0]) }
	for i := range len(curve) - 2 {
		if second := 2 * (slope(i+1) - slope(i)) / (curve[i+2][0] - curve[i][0]); !near(second, 6, 1e-6) {
			t.Fatalf("at %v the second derivative is %v", curve[i+1][0], second)
		}
	}
}
