package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"rkdlab/core"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// benefits has a benefit of half the wage, in whole units, with a floor at a wage of 200 and a cap at 600.
// The wage is also there under an awkward name, and as a date.
func benefits(t *testing.T) *table.Table {
	random := rand.New(rand.NewPCG(4, 1))
	var file strings.Builder
	file.WriteString("y,x,net pay > `tax`,day,b,noisy,bonus,w,z\n")
	for range 4000 {
		x := 1 + random.IntN(1000)
		b := math.Round(min(max(float64(x), 200), 600) / 2)
		bonus := b
		if x >= 800 {
			bonus += 40
		}
		day := time.Date(2020, 1, 1+x, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		fmt.Fprintf(&file, "%g,%d,%[2]d,%s,%g,%g,%g,%g,%g\n",
			100+b+10*random.NormFloat64(), x, day, b, b+8*random.NormFloat64(), bonus, 1+random.Float64(), random.NormFloat64())
	}
	return must(table.Read(t.Context(), []byte(file.String()), table.Options{}))
}

func atCap(extra string) core.Spec {
	return specOf(`"kink": 600, "slopeLeft": 0.5, "slopeRight": 0, "treatment": "b", "order": 1, "effects": ["mean"], ` + extra)
}

func warningOf(t *testing.T, r *core.Result, code string) core.Warning {
	t.Helper()
	i := slices.IndexFunc(r.Warnings, func(w core.Warning) bool { return w.Code == code })
	if i < 0 {
		t.Fatalf("no %s among %v", code, r.Warnings)
	}
	return r.Warnings[i]
}

func mended(s core.Spec, fix *message.Fix) core.Spec {
	for key, texts := range fix.Texts {
		must(0, s.Set(key, texts...))
	}
	return s
}

const fuzzyNoisy = `"treatment": "noisy", "slopeLeft": null, "slopeRight": null`

var kinkSettings = []string{
	`"method": "robust"`, `"method": "honest"`, `"method": "cct"`, `"method": "paper"`,
	`"weights": "w", "covariates": ["z"]`, `"donut": 30`, `"jump": true`, `"where": ["z > -1 | w > 1.5", "x < 990"]`, fuzzyNoisy,
	"\"running\": \"net pay > `tax`\"", `"running": "day - date(\"2020-01-01\")"`, `"running": "ifelse(z > 0, x, x + 0)"`,
}

func TestAnotherKinkInTheWindowIsCriticalAndItsFixLeavesItOut(t *testing.T) {
	data := benefits(t)
	for _, extra := range kinkSettings {
		t.Run(extra, func(t *testing.T) {
			s := atCap(`"bandwidth": 590, ` + extra)
			result := estimate(t, data, s)
			w := warningOf(t, result, "other-kink")
			blamesElse := warns(result, "kink-mismatch") || warns(result, "slope-mismatch")
			if !w.Critical || !slices.Equal(w.Effects, []string{"mean"}) || blamesElse {
				t.Fatalf("%+v", result.Warnings)
			}
			fixed := mended(s, w.Fix)
			if !slices.Equal(fixed.Where[:len(fixed.Where)-1], s.Where) {
				t.Errorf("the conditions became %q", fixed.Where)
			}
			after := estimate(t, data, fixed)
			if warns(after, "other-kink") {
				t.Errorf("after the fix: %v", after.Warnings)
			}
			s.Where = append(s.Where, "x > 200")
			if want := estimate(t, data, s).Sample.Used; !near(float64(after.Sample.Used), float64(want), 0.01) {
				t.Errorf("%q keeps %d rows, and %d lie above the floor", fixed.Where, after.Sample.Used, want)
			}
		})
	}
}

func TestAMisplacedKinkIsBlamedAloneAndItsFixMovesIt(t *testing.T) {
	data := benefits(t)
	for _, extra := range kinkSettings {
		t.Run(extra, func(t *testing.T) {
			s := atCap(`"bandwidth": 300, "kink": 540, ` + extra)
			result := estimate(t, data, s)
			w := warningOf(t, result, "kink-mismatch")
			if !w.Critical || warns(result, "jump") || warns(result, "slope-mismatch") {
				t.Fatalf("%+v", result.Warnings)
			}
			fixed := mended(s, w.Fix)
			if math.Abs(*fixed.Kink-600) > 8 || warns(estimate(t, data, fixed), "kink-mismatch") {
				t.Errorf("the kink moved to %v", *fixed.Kink)
			}
		})
	}
}

func TestWhichWarningOfKinksADesignGets(t *testing.T) {
	data := benefits(t)
	for extra, want := range map[string]string{
		`"bandwidth": 300`:                                       "",
		`"bandwidth": 400, "kernel": "uniform"`:                  "",
		`"bandwidth": 300, "kink": 590`:                          "",
		`"bandwidth": 300, "kink": 580`:                          "kink-mismatch!",
		`"bandwidth": 100, "kink": 850`:                          "kink-mismatch!",
		`"bandwidth": 300, "treatment": "bonus"`:                 "other-kink!",
		`"bandwidth": 300, "method": "honest"`:                   "other-kink",
		`"bandwidth": 300, "method": "honest", "curvature": 0.1`: "",
		`"bandwidth": 590, "treatment": ""`:                      "",
	} {
		got := ""
		for _, w := range estimate(t, data, atCap(extra)).Warnings {
			if w.Code == "other-kink" || w.Code == "kink-mismatch" {
				got += w.Code + map[bool]string{true: "!"}[w.Critical]
			}
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", extra, got, want)
		}
	}
}

// The floor lies 400 from the cap, and each effect chooses its own windows.
func TestOtherKinkConcernsTheEffectsWhoseWindowsSpanIt(t *testing.T) {
	data := benefits(t)
	for _, method := range []string{"robust", "honest", "paper"} {
		result := estimate(t, data, atCap(`"order": 2, "effects": ["mean", "quantile", "distribution"], "method": "`+method+`"`))
		var want, got []string
		for _, e := range result.Effects {
			if slices.ContainsFunc(e.Points, func(p core.Point) bool { return p.Bandwidth > 405 }) {
				want = append(want, e.Name)
			}
		}
		for _, w := range result.Warnings {
			if w.Code == "other-kink" && w.Critical {
				got = w.Effects
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: warned of %v, and the windows of %v span the floor", method, got, want)
		}
	}
}

func TestWarningsOfKinksMoveNoNumber(t *testing.T) {
	data := benefits(t)
	for _, extra := range []string{`"bandwidth": 590`, `"kink": 500`, `"method": "honest"`} {
		with := estimate(t, data, atCap(extra))
		without := estimate(t, data, atCap(extra+`, "treatment": ""`))
		if !reflect.DeepEqual(with.Effects[0].Points, without.Effects[0].Points) {
			t.Errorf("%s: %+v, and without the treatment %+v", extra, with.Effects[0].Points, without.Effects[0].Points)
		}
	}
}

func TestAFuzzyDesignOnAStraightPieceIsToldWhereTheKinkIs(t *testing.T) {
	_, err := core.Estimate(t.Context(), benefits(t), atCap(`"kink": 850, "bandwidth": 100, "slopeLeft": null, "slopeRight": null`))
	if refusal(err) != "no-kink kink" {
		t.Error(err)
	}
}

func TestARoundedCurveHasNoKinksBetweenItsFloorAndItsCap(t *testing.T) {
	s := atCap(`"running": "log(x)", "kink": 6.3969, "slopeLeft": 300, "order": 2, "bandwidth": 1`)
	if result := estimate(t, benefits(t), s); warns(result, "other-kink") || warns(result, "kink-mismatch") {
		t.Error(result.Warnings)
	}
}
