package policy_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core"
	"rkdlab/core/internal/notice"
	"rkdlab/core/policy"
	"rkdlab/core/table"
)

// made returns a table whose rows come from a seeded function.
func made(t testing.TB, n int, names []string, row func(r *rand.Rand) []float64) *table.Table {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	columns := make([][]float64, len(names))
	for range n {
		for c, v := range row(r) {
			columns[c] = append(columns[c], v)
		}
	}
	data, err := table.New(names, columns...)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func read(t testing.TB, data *table.Table, o policy.Options) *policy.Report {
	t.Helper()
	found, err := policy.Read(t.Context(), data, o)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func wage(r *rand.Rand) float64 { return math.Round(400_000*math.Exp(0.6*r.NormFloat64())) / 100 }

func benefit(wage, limit float64) float64 { return math.Round(4*min(max(wage, 1250), limit)) / 100 }

// Each law's numbers are those that it was written with: place, slopes and jump.
func TestALawIsReadToItsOwnNumbers(t *testing.T) {
	whole := func(most int) func(*rand.Rand) float64 {
		return func(r *rand.Rand) float64 { return float64(r.IntN(most + 1)) }
	}
	beyond := func(x, at float64) float64 { return min(1, max(0, math.Floor(x-at)+1)) }
	for name, c := range map[string]struct {
		running func(*rand.Rand) float64
		law     func(x float64) float64
		want    string
	}{
		"floor and cap":  {wage, func(x float64) float64 { return benefit(x, 4575) }, "[[1250 0 0.04 0] [4575 0.04 0 0]]"},
		"twelve steps":   {whole(12), func(x float64) float64 { return 37 * min(x, 7) }, "[[7 37 0 0]]"},
		"brackets":       {wage, func(x float64) float64 { return 0.1*x + 0.15*max(0, x-3e3) }, "[[3000 0.1 0.25 0]]"},
		"notch":          {whole(100), func(x float64) float64 { return 0.5*x - 20*beyond(x, 65) }, "[[65 0.5 0.5 -20]]"},
		"eligibility":    {whole(100), func(x float64) float64 { return beyond(x, 18) }, "[[18 0 0 1]]"},
		"rounding steps": {wage, func(x float64) float64 { return 50 * math.Floor(x/1000) }, "[]"},
		"constant":       {wage, func(float64) float64 { return 3 }, "[]"},
		"one value of x": {whole(0), func(x float64) float64 { return x }, "[]"},
		"log":            {wage, math.Log, "[]"},
	} {
		data := made(t, 2000, []string{"x", "b"}, func(r *rand.Rand) []float64 {
			x := c.running(r)
			return []float64{x, c.law(x)}
		})
		var got [][]float64
		for _, k := range read(t, data, policy.Options{Running: "x", Treatment: "b"}).Schedules[0].Kinks {
			got = append(got, []float64{k.At, k.SlopeLeft, k.SlopeRight, k.Jump})
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%s: got %v, want %s", name, got, c.want)
		}
	}
}

func TestRoundingDownDoesNotMoveAProportionalCap(t *testing.T) {
	data := made(t, 5000, []string{"x", "b"}, func(r *rand.Rand) []float64 {
		x := wage(r)
		return []float64{x, 5 * math.Floor(min(0.04*x, 200)/5)}
	})
	kinks := read(t, data, policy.Options{}).Schedules[0].Kinks
	if len(kinks) != 1 || math.Abs(kinks[0].At-5000) > 15 { // half a unit is 62.5 of x
		t.Errorf("got %+v, want a cap at 5,000", kinks)
	}
}

func TestTakeUpIsNoisyAndFuzzy(t *testing.T) {
	data := made(t, 100_000, []string{"x", "b"}, func(r *rand.Rand) []float64 {
		x := r.Float64()
		return []float64{x, math.Floor(r.Float64() + 0.03 + 0.6*max(0, x-0.5))}
	})
	s := read(t, data, policy.Options{Running: "x", Treatment: "b"}).Schedules[0]
	if s.Exact || len(s.Kinks) != 1 {
		t.Fatalf("got %+v", s.Kinks)
	}
	k := s.Kinks[0]
	if k.Range[0] > 0.5 || k.Range[1] < 0.5 || k.SlopeLeft != 0 || math.Abs(k.SlopeRight-0.6) > 0.04 || !k.Spec.Fuzzy() {
		t.Errorf("got %+v in %v, want a fuzzy kink at 0.5 from 0 to 0.6", k, *k.Range)
	}
	if len(read(t, data, policy.Options{}).Schedules) > 0 {
		t.Error("a scan offered a noisy schedule")
	}
}

// claims has a benefit with a tenth of partial payments, among decoys. Weeks rise by 0.1 for each unit of the benefit.
func claims(t testing.TB, n, decoys int, capRise float64) *table.Table {
	names := []string{"top coded", "log_wage", "rare", "male", "year", "weeks", "benefit", "base wage"}
	for i := range decoys {
		names = append(names, fmt.Sprint("z", i))
	}
	return made(t, n, names, func(r *rand.Rand) []float64 {
		x, year := wage(r), float64(r.IntN(4))
		b := benefit(x, 4000+capRise*year)
		weeks := 0.1*b + 0.1*r.NormFloat64()
		if r.Float64() < 0.1 {
			b = math.Round(100*b*r.Float64()) / 100
		}
		row := []float64{min(x, 9000), math.Log(x), math.Floor(r.Float64()+0.05) * x, float64(r.IntN(2)), 2019 + year, weeks, b, x}
		for i := range decoys {
			row = append(row, math.Round(x*float64(i%2)+500*r.NormFloat64()))
		}
		return row
	})
}

func TestTheScanPutsThePolicyFirst(t *testing.T) {
	for name, c := range map[string]struct {
		rows int
		o    policy.Options
	}{
		"nothing named":     {3000, policy.Options{}},
		"too large to read": {260_000, policy.Options{}},
		"running named":     {3000, policy.Options{Running: "base wage"}},
		"treatment named":   {3000, policy.Options{Treatment: "benefit"}},
		"with a condition":  {3000, policy.Options{Where: []string{"male == 1"}}},
	} {
		found := read(t, claims(t, c.rows, 0, 0), c.o)
		if len(found.Schedules) == 0 || len(found.Schedules) > 2 || found.By != "" {
			t.Fatalf("%s: got %+v", name, found)
		}
		s := found.Schedules[0]
		if s.Running != "base wage" || s.Treatment != "benefit" || math.Abs(s.OnSchedule-0.9) > 0.02 || len(s.Kinks) != 2 {
			t.Fatalf("%s: got %s on %s, with %v on %+v", name, s.Treatment, s.Running, s.OnSchedule, s.Kinks)
		}
		want := append(c.o.Where, "`base wage` > 1250") //nolint:gocritic // each case is used once
		if !slices.Equal(s.Kinks[1].Spec.Where, want) {
			t.Errorf("%s: the cap keeps %q, want %q", name, s.Kinks[1].Spec.Where, want)
		}
	}
}

func TestGroupsArePooledOnTheirOwnCaps(t *testing.T) {
	data := claims(t, 6000, 0, 500)
	for _, o := range []policy.Options{{}, {By: "year"}, {Running: "base wage", Treatment: "benefit", By: "year"}} {
		found := read(t, data, o)
		if found.By != "year" || found.Pooled == nil || len(found.Pooled.Groups) != 4 {
			t.Fatalf("%+v: got %+v", o, found)
		}
		for i, s := range found.Schedules {
			if s.Kinks[1].At != float64(4000+500*i) {
				t.Errorf("%s has its cap at %v", *s.Group, s.Kinks[1].At)
			}
		}
		spec := found.Pooled.Spec
		spec.Outcome, spec.Effects, spec.Covariates = "weeks", []string{"mean"}, []string{"factor(year)"}
		result, err := core.Estimate(t.Context(), data, spec)
		if err != nil {
			t.Fatal(err)
		}
		got := *result.Effects[0].Points[0].Estimate
		if math.Abs(got-0.1) > 0.005 {
			t.Errorf("the pooled effect is %v, want 0.1", got)
		}
	}
}

func TestARefusalNamesItsOption(t *testing.T) {
	data := claims(t, 100, 0, 0)
	for _, c := range []struct {
		key string
		o   policy.Options
	}{
		{"running", policy.Options{Running: "nothing"}},
		{"running", policy.Options{Running: "nothing", Treatment: "benefit"}},
		{"treatment", policy.Options{Treatment: "nothing"}},
		{"treatment", policy.Options{Running: "weeks", Treatment: "nothing"}},
		{"by", policy.Options{By: "nothing"}},
	} {
		_, err := policy.Read(t.Context(), data, c.o)
		if err == nil || !slices.Equal(notice.AsRefusal(err).Settings, []string{c.key}) {
			t.Errorf("%+v: got %v, want a refusal of %s", c.o, err, c.key)
		}
	}
}

// Reading the schedule should take no longer than the mean effect.
func BenchmarkAMillionRows(b *testing.B) {
	data := claims(b, 1_000_000, 0, 0)
	named := policy.Options{Running: "base wage", Treatment: "benefit"}
	spec := *read(b, data, named).Schedules[0].Kinks[1].Spec
	spec.Outcome, spec.Treatment, spec.Where, spec.Effects = "weeks", "", nil, []string{"mean"}
	b.Run("schedule", func(b *testing.B) {
		for b.Loop() {
			read(b, data, named)
		}
	})
	b.Run("scan", func(b *testing.B) {
		for b.Loop() {
			read(b, data, policy.Options{})
		}
	})
	b.Run("mean", func(b *testing.B) {
		for b.Loop() {
			if _, err := core.Estimate(b.Context(), data, spec); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkAHundredColumns(b *testing.B) {
	data := claims(b, 10_000, 92, 0)
	for b.Loop() {
		read(b, data, policy.Options{})
	}
}
