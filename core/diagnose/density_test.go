package diagnose

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"rkdlab/core/internal/infer"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/local"
)

// A shape is a density on the whole numbers, up to a constant.
type shape func(x float64) float64

func normal(mean, sd float64) shape {
	return func(x float64) float64 { return math.Exp(-(x - mean) * (x - mean) / (2 * sd * sd)) }
}

func (s shape) times(factor float64, where func(x float64) bool) shape {
	return func(x float64) float64 {
		if where(x) {
			return factor * s(x)
		}
		return s(x)
	}
}

// rows draws about n rows on the whole numbers within reach.
func (s shape) rows(reach, n int, random *rand.Rand) local.Rows {
	rows := local.Rows{X: make([]float64, 0, n+n/10)}
	total := 0.0
	for x := -reach; x <= reach; x++ {
		total += s(float64(x))
	}
	for x := -reach; x <= reach; x++ {
		count := distuv.Poisson{Lambda: float64(n) * s(float64(x)) / total, Src: random}.Rand()
		for range int(count) {
			rows.X = append(rows.X, float64(x))
		}
	}
	return rows
}

// tryBreaks returns the estimates of the jump and the kink, in rows per unit of x, and their standard errors.
func tryBreaks(t *testing.T, r running) (estimates, errors [breakTerms]float64, fitted bool) {
	t.Helper()
	fitted, err := job.Run(t.Context(), func(j *job.Job) (bool, error) {
		r.job = j
		w := r.window(r.histogram(binsPerSide))
		if w == nil {
			return false, nil
		}
		for term := range breakTerms {
			unit := w.whole.unit(term)
			estimates[term] = unit * w.whole.coefficients[term]
			errors[term] = unit * r.standardError(w, term)
		}
		return true, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return estimates, errors, fitted
}

func breaks(t *testing.T, r running) (estimates, errors [breakTerms]float64) {
	t.Helper()
	estimates, errors, fitted := tryBreaks(t, r)
	if !fitted {
		t.Fatal("no fit")
	}
	return estimates, errors
}

// flags counts the samples in which the jump, and the kink, are flagged at 5%.
func flags(t *testing.T, s shape, reach, n, samples int, weighted bool) (flagged [breakTerms]int) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for range samples {
		rows := s.rows(reach, n, random)
		for i := 0; weighted && i < len(rows.X); i++ {
			rows.Weight = append(rows.Weight, random.ExpFloat64())
		}
		estimates, errors := breaks(t, running{Rows: rows})
		for term := range flagged {
			if infer.P(estimates[term]/errors[term]) <= 0.05 {
				flagged[term]++
			}
		}
	}
	return flagged
}

func TestSoundDensitiesAreSeldomFlagged(t *testing.T) {
	const samples = 20
	sizes := []int{2000, 20_000, 200_000}
	var flat shape = func(float64) float64 { return 1 }
	designs := []struct {
		name     string
		shape    shape
		reach    int
		weighted bool
	}{
		{"20 values, at the peak", normal(0, 3), 10, false},
		{"20 values, off it", normal(-3, 3), 10, false},
		{"80 values, at the peak", normal(0, 14), 40, false},
		{"80 values, off it", normal(-14, 14), 40, false},
		{"400 values, at the peak", normal(0, 60), 200, false},
		{"400 values, off it", normal(-60, 60), 200, false},
		{"skewed", func(x float64) float64 { return normal(3.5, 0.6)(math.Log(x+41)) / (x + 41) }, 40, false},
		{"weighted", normal(0, 14), 40, true},
		{"heaps", normal(0, 14).times(3, func(x float64) bool { return math.Mod(x, 5) == 0 }), 40, false},
		{"weekends", flat.times(0.3, func(x float64) bool { return math.Mod(x+70, 7) >= 5 }), 60, false},
		{"seasons", func(x float64) float64 { return 1 + 0.08*math.Sin(2*math.Pi*x/12) }, 25, false},
	}
	var all [breakTerms]int
	for _, d := range designs {
		var sum [breakTerms]int
		for _, n := range sizes {
			for term, flagged := range flags(t, d.shape, d.reach, n, samples, d.weighted) {
				sum[term] += flagged
				all[term] += flagged
			}
		}
		// At a true rate of 5%, over 9 of 60 has a chance under 1 in 1,000.
		if max(sum[jumpTerm], sum[kinkTerm]) > 9 {
			t.Errorf("%s: %v of %d flagged", d.name, sum, samples*len(sizes))
		}
	}
	if n := samples * len(sizes) * len(designs); float64(max(all[jumpTerm], all[kinkTerm])) > 0.08*float64(n) {
		t.Errorf("%v of %d flagged", all, n)
	}
}

func TestFaultsInWholeNumbersAreFound(t *testing.T) {
	const samples = 10
	right := func(x float64) bool { return x >= 0 }
	at := func(value float64) func(float64) bool { return func(x float64) bool { return x == value } }
	var seasons shape = func(x float64) float64 { return 1 + 0.08*math.Sin(2*math.Pi*x/12) }
	for _, sd := range []float64{3, 14, 60} {
		bell := normal(0, sd)
		for _, fault := range []struct {
			name  string
			shape shape
			term  int
		}{
			{"missing rows", bell.times(0.8, right), jumpTerm},
			{"missing rows among seasons", seasons.times(0.5, right), jumpTerm},
			{"bunching", bell.times(2, at(0)), jumpTerm},
			{"sorting", bell.times(0.5, at(-1)).times(1.5, at(0)), jumpTerm},
			{"a bend", func(x float64) float64 { return bell(x) * math.Exp(-max(x, 0)/sd) }, kinkTerm},
		} {
			if found := flags(t, fault.shape, int(3.4*sd), 200_000, samples, false)[fault.term]; found < 8 {
				t.Errorf("%s, sd %v: found in %d of %d", fault.name, sd, found, samples)
			}
		}
	}
}

// The counts are 1000·exp(x/50) on the left and 1500·exp(−x/25) on the right, with
// or without a donut. The slope of the log changes by −0.06.
func TestBreaksInTheDensityHaveTheirTrueSize(t *testing.T) {
	for _, donut := range []float64{0, 2} {
		r := running{donut: donut}
		for x := -40.0; x <= 40; x++ {
			count := 1000 * math.Exp(x/50)
			if x >= 0 {
				count = 1500 * math.Exp(-x/25)
			}
			if math.Abs(x) >= donut {
				r.X = append(r.X, x, x)
				r.Weight = append(r.Weight, count/2, count/2)
			}
		}
		got, _ := breaks(t, r)
		for term, want := range [breakTerms]float64{500, -0.06 * 500 / math.Log(1.5)} {
			if math.Abs(got[term]/want-1) > 1e-6 {
				t.Errorf("donut %v: got %v, want %v", donut, got[term], want)
			}
		}
	}
}

func TestAwkwardRunningVariablesGetFiniteFiguresOrNone(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	fitted := 0
	for range 150 {
		r := running{donut: []float64{0, 0, 0.3, 1}[random.IntN(4)]}
		step := []float64{1e-9, 0.01, 0.1, 0.5}[random.IntN(4)]
		hole := 0.3 * float64(random.IntN(2))
		top := 1.5 + 2*random.Float64()
		for range 30 << random.IntN(7) {
			x := max(-top, min(top, step*math.Round(random.NormFloat64()/step)))
			if math.Abs(x) >= r.donut && (x < 0 || x >= hole) {
				r.X = append(r.X, x)
			}
		}
		r.X = append(r.X, -top, top, math.Nextafter(-top, -9), math.Nextafter(top, 9))
		slices.Sort(r.X)
		estimates, errors, ok := tryBreaks(t, r)
		if !ok {
			continue
		}
		fitted++
		for term, se := range errors {
			if !(se > 0) || math.IsInf(se, 0) || math.IsNaN(estimates[term]/se) {
				t.Errorf("%d rows in steps of %v, donut %v: %v ± %v", len(r.X), step, r.donut, estimates[term], se)
			}
		}
	}
	if fitted < 50 {
		t.Errorf("only %d of 150 were fitted", fitted)
	}
}
