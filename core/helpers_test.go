package core_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func panel(t *testing.T) *table.Table {
	return must(table.Read(t.Context(), must(os.ReadFile("testdata/panel.csv")), table.Options{}))
}

// specOf returns a sharp spec on x and y, with the JSON members in extra laid over it.
func specOf(extra string) core.Spec {
	spec := core.Spec{Outcome: "y", Running: "x", Kink: new(0.0), SlopeLeft: new(0.5), SlopeRight: new(2.5), Draws: 200}
	return must(spec, json.Unmarshal([]byte("{"+extra+"}"), &spec))
}

func estimate(t *testing.T, data *table.Table, spec core.Spec, custom ...core.Custom) *core.Result {
	t.Helper()
	result, err := core.Estimate(t.Context(), data, spec, custom...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// draw returns n rows with a kink in the mean and in the spread.
func draw(seed uint64, n int) (x, y []float64) {
	random := rand.New(rand.NewPCG(seed, 5))
	for range n {
		at := 2*random.Float64() - 1
		x = append(x, at)
		y = append(y, 6+math.Sin(2*at)+max(at, 0)+(0.3+0.2*max(at, 0))*random.NormFloat64())
	}
	return x, y
}

func xy(x, y []float64) *table.Table { return must(table.New([]string{"x", "y"}, x, y)) }

func mapped(values []float64, f func(float64) float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = f(v)
	}
	return out
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

func warns(r *core.Result, code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w core.Warning) bool { return w.Code == code })
}

const allEffects = `"effects": ["mean", "quantile", "distribution", "lorenz", "gini", "sd", "iqr"]`

// refusal returns an error's code and settings, as "code key key".
func refusal(err error) string {
	r, ok := errors.AsType[*message.Refusal](err)
	if !ok {
		return fmt.Sprint("no refusal: ", err)
	}
	return strings.Join(append([]string{r.Code}, r.Settings...), " ")
}

// codeOf returns a reason's code, or "" for none.
func codeOf(why *message.Message) string {
	if why == nil {
		return ""
	}
	return why.Code
}
