package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core"
	"rkdlab/core/table"
)

// trending returns record(slope·x + jump·1{x ≥ 0} + normal), which has no kink. x is rounded to 1/steps.
func trending(n int, steps, slope, jump float64, record func(float64) float64) *table.Table {
	random := rand.New(rand.NewPCG(7, 9))
	var x, y []float64
	for range n {
		at := math.Round(steps*(2*random.Float64()-1)) / steps
		latent := slope*at + random.NormFloat64()
		if at >= 0 {
			latent += jump
		}
		x = append(x, at)
		y = append(y, record(latent))
	}
	return xy(x, y)
}

func wholeNumber(v float64) float64 { return math.Floor(50 + 3*v) }

func capped(v float64) float64 { return 50 + min(v, 0.7) }

// alarmed lists the effects that carry a critical warning with a code, or "all".
func alarmed(r *core.Result, code string) (effects []string) {
	for _, w := range r.Warnings {
		if w.Critical && w.Code == code {
			effects = append(effects, w.Effects...)
			if len(w.Effects) == 0 {
				return []string{"all"}
			}
		}
	}
	return effects
}

func TestHonestBandsHoldZeroOnASteepHeapedOutcome(t *testing.T) {
	data := trending(20_000, 1e6, 7, 0, wholeNumber)
	for _, extra := range []string{``, `, "curvature": 0`, `, "bandwidth": 0.5`} {
		result := estimate(t, data, specOf(`"method": "honest", "effects": ["quantile", "lorenz", "gini", "iqr"]`+extra))
		for _, e := range result.Effects {
			if e.Tests.Significance == nil || excludesZero(e) {
				t.Errorf("%s%s is withheld or found: %+v", e.Name, extra, e.Tests.Significance)
			}
		}
	}
}

// E[min(s·x + e, c)] has the second derivative −s²·φ(c − s·x), which peaks at s²·φ(0) inside the window.
func TestTheBoundOnACappedMeanFollowsTheChainRule(t *testing.T) {
	const slope = 8
	spec := specOf(`"method": "honest", "effects": ["mean"], "bandwidth": 0.2`)
	p := estimate(t, trending(100_000, 1e6, slope, 0, capped), spec).Effects[0].Points[0]
	if want := slope * slope * distuv.UnitNormal.Prob(0); !near(*p.Curvature, want, 0.2) {
		t.Errorf("the curvature is %v, want %v", *p.Curvature, want)
	}
}

func TestAJumpWithholdsWhatGoesThroughThresholds(t *testing.T) {
	for _, method := range []string{"robust", "honest"} {
		result := estimate(t, trending(5000, 1e6, 2, 1, wholeNumber), specOf(`"jump": true, "method": "`+method+`", `+allEffects))
		for _, e := range result.Effects {
			stands := e.Name == "mean" || e.Name == "sd"
			if (e.Tests.Significance != nil) != stands {
				t.Errorf("%s: %s has the points %+v", method, e.Name, e.Points)
			}
		}
		if effects := alarmed(result, "jump-allowed"); effects != nil {
			t.Errorf("%s: an outcome without a limit has a critical warning on %v", method, effects)
		}
	}
}

func TestAJumpIntoACapIsCritical(t *testing.T) {
	for _, method := range []string{"robust", "honest", "cct"} {
		for jump, want := range map[float64][]string{0: nil, 1: {"all"}} {
			spec := specOf(`"jump": true, "effects": ["mean"], "method": "` + method + `"`)
			result := estimate(t, trending(10_000, 1e6, 2, jump, capped), spec)
			if got := alarmed(result, "jump-allowed"); !slices.Equal(got, want) {
				t.Errorf("%s with a jump of %v warns on %v", method, jump, got)
			}
		}
	}
}

func TestTheDefaultWarnsWhereATrendOutrunsItsWindow(t *testing.T) {
	swept := []string{"quantile", "distribution", "lorenz", "gini", "iqr"}
	for name, c := range map[string]struct {
		data  *table.Table
		extra string
		want  []string
	}{
		"in steps":          {trending(40_000, 15, 7, 0, wholeNumber), ``, swept},
		"a given bandwidth": {trending(20_000, 1e6, 7, 0, wholeNumber), `, "bandwidth": 0.5`, swept},
		"continuous":        {trending(20_000, 1e6, 7, 0, wholeNumber), ``, nil},
		"gentle, in steps":  {trending(40_000, 15, 0.5, 0, wholeNumber), ``, nil},
	} {
		if got := alarmed(estimate(t, c.data, specOf(allEffects+c.extra)), "steep-outcome"); !slices.Equal(got, c.want) {
			t.Errorf("%s: the warning is on %v, want %v", name, got, c.want)
		}
	}
}

func TestAWeakKinkIsWarnedOfOnce(t *testing.T) {
	result := estimate(t, panel(t), specOf(`"slopeLeft": null, "slopeRight": null, "treatment": "noisy"`))
	weak := slices.DeleteFunc(result.Warnings, func(w core.Warning) bool { return w.Code != "weak-first-stage" })
	if len(weak) != 1 {
		t.Errorf("the warnings are %+v", weak)
	}
}
