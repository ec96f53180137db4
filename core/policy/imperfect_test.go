package policy_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"rkdlab/core/policy"
)

func readLaw(t *testing.T, rows int, o policy.Options, law func(r *rand.Rand, x float64) float64) policy.Schedule {
	t.Helper()
	found := read(t, made(t, rows, []string{"x", "b"}, func(r *rand.Rand) []float64 {
		x := wage(r)
		return []float64{x, law(r, x)}
	}), o)
	if len(found.Schedules) == 0 {
		t.Fatal("no schedule was found")
	}
	return found.Schedules[0]
}

func wholeBenefit(_ *rand.Rand, x float64) float64 { return math.Round(0.02 * min(max(x, 2500), 8000)) }

func TestARoundedCurveHasNoKinksButItsFloorAndItsCap(t *testing.T) {
	for _, treatment := range []string{"b", "log(b)"} {
		for _, rows := range []int{2000, 12_000, 100_000} {
			s := readLaw(t, rows, policy.Options{Running: "log(x)", Treatment: treatment}, wholeBenefit)
			if s.Exact || len(s.Kinks) > 2 {
				t.Errorf("%s, %d rows: got %+v", treatment, rows, s.Kinks)
			}
			for _, k := range s.Kinks {
				if min(math.Abs(k.At-math.Log(2500)), math.Abs(k.At-math.Log(8000))) > 0.02 || k.Spec == nil || !k.Spec.Fuzzy() {
					t.Errorf("%s, %d rows: got %+v, want a fuzzy floor or cap", treatment, rows, k)
				}
			}
		}
	}
}

func TestRowsOffTheScheduleDoNotMoveIt(t *testing.T) {
	for _, c := range []struct{ share, paid float64 }{{0.25, 0}, {0.45, 0}, {0.6, 0}, {0.85, 0}, {0.3, 0.5}} {
		for _, rows := range []int{2000, 200_000} {
			s := readLaw(t, rows, policy.Options{Running: "x", Treatment: "b"}, func(r *rand.Rand, x float64) float64 {
				b := 0.04 * min(x, 5000)
				if r.Float64() < c.share {
					b *= c.paid
				}
				return math.Round(100*b) / 100
			})
			if s.Exact || len(s.Kinks) != 1 || math.Abs(s.OnSchedule-(1-c.share)) > 0.04 {
				t.Fatalf("%v, %d rows: got %v on %+v", c, rows, s.OnSchedule, s.Kinks)
			}
			k := s.Kinks[0]
			if k.At != 5000 || k.SlopeLeft != 0.04 || k.SlopeRight != 0 || !k.Spec.Fuzzy() {
				t.Errorf("%v, %d rows: got %+v, want a fuzzy cap at 5,000 on 0.04", c, rows, k)
			}
		}
	}
}

func TestAConvertedCurrencyIsExact(t *testing.T) {
	for _, rate := range []float64{7.45, 1.95583, 13.7603, 0.787564} {
		for _, o := range []policy.Options{{Running: "x", Treatment: "b"}, {}} {
			s := readLaw(t, 5000, o, func(r *rand.Rand, x float64) float64 { return math.Round(100*wholeBenefit(r, x)/rate) / 100 })
			if !s.Exact || len(s.Kinks) != 2 || math.Abs(s.Kinks[1].At-8000) > 25 || math.Abs(s.Kinks[1].SlopeLeft*rate/0.02-1) > 0.01 {
				t.Errorf("at a rate of %v: got %+v", rate, s.Kinks)
			}
		}
	}
}

func TestGroupsThatDifferInLevelAloneGiveOneSchedule(t *testing.T) {
	data := made(t, 3000, []string{"x", "b", "year"}, func(r *rand.Rand) []float64 {
		x, year := wage(r), float64(r.IntN(5))
		return []float64{x, benefit(x, 5000) + 7*year, year}
	})
	found := read(t, data, policy.Options{})
	if len(found.Schedules) != 1 || found.By != "" || len(found.Warnings) != 1 || found.Warnings[0].Code != "levels-differ" {
		t.Fatalf("got %d schedules by %q, and %v", len(found.Schedules), found.By, found.Warnings)
	}
	s := found.Schedules[0]
	if s.Rows != 3000 || len(s.Kinks) != 2 || s.Kinks[1].At != 5000 {
		t.Errorf("got %+v in %d rows", s.Kinks, s.Rows)
	}
	if len(read(t, data, policy.Options{By: "year"}).Schedules) != 5 {
		t.Error("groups that were asked for were merged")
	}
}

func TestGroupsWithOneCapArePooledOnOnePlace(t *testing.T) {
	data := made(t, 6000, []string{"x", "b", "arm"}, func(r *rand.Rand) []float64 {
		x := wage(r)
		return []float64{x, math.Round(0.01846 * min(max(x, 2763), 6717)), float64(r.IntN(4))}
	})
	spec := read(t, data, policy.Options{Running: "x", Treatment: "b", By: "arm"}).Pooled.Spec
	if spec.Running != "x" || math.Abs(*spec.Kink-6717) > 10 {
		t.Errorf("pooled on %s at %v", spec.Running, *spec.Kink)
	}
}
