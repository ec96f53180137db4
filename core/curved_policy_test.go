package core_test

import (
	"math/rand/v2"
	"testing"

	"rkdlab/core"
	"rkdlab/core/table"
)

func TestTheLogOrRatioOfAScheduleHasNoFurtherKinks(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	var x, y, b []float64
	for range 5000 {
		wage := 500 + 12_000*random.Float64()
		x = append(x, wage)
		y = append(y, random.NormFloat64())
		b = append(b, min(max(0.04*wage, 120), 320)) // a floor at 3,000 and a cap at 8,000
	}
	data := must(table.New([]string{"x", "y", "b"}, x, y, b))
	for _, spec := range []core.Spec{
		{Treatment: "b / x", Kink: new(8000.0), Where: []string{"x > 3000"}, Bandwidth: 2000},
		{Treatment: "log(b)", Kink: new(3000.0), Bandwidth: 2000},
		{Treatment: "log(b)", Kink: new(3000.0)},
	} {
		spec.Outcome = "y"
		spec.Running = "x"
		spec.Effects = []string{"mean"}
		if result := estimate(t, data, spec); warns(result, "other-kink") || warns(result, "kink-mismatch") {
			t.Errorf("%s: %+v", spec.Treatment, result.Warnings)
		}
	}
}
