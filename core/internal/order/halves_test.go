package order

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"rkdlab/core/internal/job"
)

// The rows are enough for two halves, and a heap lies across their border.
func TestSortingInHalvesKeepsTiesInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 140_000)
	rows := make([]int32, len(x))
	for i := range x {
		x[i] = math.Round(1e4*random.NormFloat64()) * float64(random.IntN(4))
		rows[i] = int32(i)
	}
	sorted := slices.Clone(x)
	_, err := job.Run(context.Background(), func(j *job.Job) (bool, error) {
		Sort(j, sorted, rows)
		return true, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range rows {
		if sorted[i] != x[row] {
			t.Fatalf("row %d has lost its value", row)
		}
		if i > 0 && (sorted[i-1] > sorted[i] || sorted[i-1] == sorted[i] && rows[i-1] >= row) {
			t.Fatalf("place %d is out of order", i)
		}
	}
}
