package diagnose_test

import (
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/table"
)

// firmCheck has 1,000 firms, whose number sets their pay. With sorting, the better half hire more and more of the rows on the right.
func firmCheck(t *testing.T, seed uint64, sorting float64) diagnose.Check {
	random := rand.New(rand.NewPCG(seed, 1))
	var x, y, firms []float64
	for range 6000 {
		at := 2*random.Float64() - 1
		firm := float64(random.IntN(500))
		if random.Float64() < 0.2+sorting*max(at, 0) {
			firm += 500
		}
		x = append(x, at)
		y = append(y, math.Floor(firm/500)+0.3*random.NormFloat64())
		firms = append(firms, firm)
	}
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Order: 1, Bandwidth: 0.6,
		Draws: 400, Covariates: []string{"factor(firm)"},
	}
	for _, c := range must(diagnose.Run(t.Context(), must(table.New([]string{"x", "y", "firm"}, x, y, firms)), spec)).Checks {
		if c.Name == "covariate-kink" && c.P != nil {
			return c
		}
	}
	t.Fatal("the check was not run")
	return diagnose.Check{}
}

// At the 5% level, over 4 of 20 has a chance of 0.3%.
func TestManyLevelsArePooledByTheirOutcome(t *testing.T) {
	if testing.Short() {
		t.Skip("a Monte Carlo study")
	}
	flagged := map[float64]int{}
	for seed := range uint64(20) {
		for _, sorting := range []float64{0, 1.3} {
			if firmCheck(t, seed, sorting).Flagged {
				flagged[sorting]++
			}
		}
	}
	if flagged[0] > 4 || flagged[1.3] < 14 {
		t.Errorf("of 20 samples, %d sound and %d sorted ones are flagged", flagged[0], flagged[1.3])
	}
}

func TestCovariatesAloneAreCheckedAsAmongTheOthers(t *testing.T) {
	data := must(table.Read(t.Context(), must(os.ReadFile("../testdata/panel.csv")), table.Options{}))
	spec := core.Spec{
		Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0),
		Covariates: []string{"age", "region"},
	}
	all := must(diagnose.Run(t.Context(), data, spec)).Checks
	want := slices.DeleteFunc(all, func(c diagnose.Check) bool { return c.Column == "" })
	if got := must(diagnose.Covariates(t.Context(), data, spec)); len(got) != 2 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestAChartWithoutATestIsNotCalledNotRun(t *testing.T) {
	data := must(table.Read(t.Context(), must(os.ReadFile("../testdata/panel.csv")), table.Options{}))
	spec := core.Spec{Outcome: "y", Running: "floor(5 * x) + 0.5", Kink: new(0.0), SlopeLeft: new(0.0), SlopeRight: new(1.0), Bandwidth: 4}
	for _, c := range must(diagnose.Run(t.Context(), data, spec)).Checks {
		if c.Name == "bandwidth" && (c.P != nil || c.Chart == nil || c.Verdict != "Chart only" || strings.Contains(c.Reading, "Not run")) {
			t.Errorf("%s: %s", c.Verdict, c.Reading)
		}
	}
}
