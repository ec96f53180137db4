// Command validate runs the Monte Carlo studies, and rewrites their tables in
// docs/validation.md. Naming tables after the file runs only those.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"rkdlab/core/internal/job"
)

var tables = []struct {
	name string
	make func() grid
}{
	{"coverage", coverage}, {"widths", widths}, {"size", size}, {"whole", whole},
	{"combinations", combinations},
	{"random", random}, {"hard", hard}, {"worst", worst}, {"comparisons", comparisons},
	{"check-size", checkSize}, {"check-power", checkPower},
	{"check-density", checkDensity},
	{"schedules", schedules}, {"noisy-schedules", noisySchedules},
	{"kink-warnings", kinkWarnings},
	{"paper-coverage", paperCoverage}, {"paper-error", paperError},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: validate FILE [TABLE...]")
	}
	path, chosen := os.Args[1], os.Args[2:]
	for _, table := range tables {
		if len(chosen) == 0 || slices.Contains(chosen, table.name) {
			text := table.make().String()
			fmt.Printf("%s\n%s\n", table.name, text)
			replace(path, table.name, text)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// eachSample returns f of each index below samples, computed on every core.
func eachSample[T any](samples int, f func(ctx context.Context, index int) T) []T {
	results := make([]T, samples)
	err := job.Each(context.Background(), samples, func(ctx context.Context, i int) { results[i] = f(ctx, i) })
	return must(results, err)
}

// replace puts text between a table's markers.
func replace(path, name, text string) {
	begin, end := "<!-- "+name+" -->\n", "<!-- end -->"
	before, rest, _ := strings.Cut(string(must(os.ReadFile(path))), begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		log.Fatalf("%s has no markers for the table %s", path, name)
	}
	if err := os.WriteFile(path, []byte(before+begin+text+end+after), 0o644); err != nil {
		log.Fatal(err)
	}
}

// A grid is a table's header and rows.
type grid [][]string

func (g grid) String() string {
	var out strings.Builder
	for i, row := range g {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			out.WriteString("|---|" + strings.Repeat("---:|", len(row)-1) + "\n")
		}
	}
	return out.String()
}
