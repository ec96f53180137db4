package engine

import (
	"testing"

	"rkdlab/core/table"
)

func BenchmarkCovariateKinds(b *testing.B) {
	const rows = 1_000_000
	year := make([]float64, rows)
	wage := make([]float64, rows)
	for i := range rows {
		year[i] = float64(2000 + i%20)
		wage[i] = float64(i) / 7
	}
	data, err := table.New([]string{"year", "wage"}, year, wage)
	if err != nil {
		b.Fatal(err)
	}
	for _, text := range []string{"year", "factor(year)", "wage"} {
		b.Run(text, func(b *testing.B) {
			request := CovariateKindsRequest{Covariates: []string{text}}
			for b.Loop() {
				if _, err := covariateKinds(b.Context(), openTable{dataset: &dataset{table: data}}, request); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
