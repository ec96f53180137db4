package main

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"rkdlab/core/internal/matrix"
)

const (
	matrixRows = 4000
	// Every cell has a few samples. An effect that is over the limit in those is measured again on many fresh ones.
	screenSamples = 80
	freshSamples  = 400
	worstShown    = 5
)

// A finding is one effect in one cell.
type finding struct {
	cell matrix.Cell
	matrix.Tally
}

func runCell(cell matrix.Cell) (findings []finding) {
	first := int(crc32.ChecksumIEEE([]byte(cell.String()))) // so that a new cell moves no other's seeds
	ctx := context.Background()
	for _, tally := range must(cell.Run(ctx, cell.Effects(), matrixRows, first, screenSamples)) {
		if tally.Rate() > matrix.Limit {
			tally = must(cell.Run(ctx, []string{tally.Effect}, matrixRows, first+screenSamples, freshSamples))[0]
			fmt.Printf("%v: %s, again: %s\n", cell, tally.Effect, rate(tally.Rate()))
		}
		findings = append(findings, finding{cell, tally})
	}
	return findings
}

// combinations gives the cells with the most false findings, and those that mostly give no plain answer.
func combinations() grid {
	var findings []finding
	for _, cell := range matrix.Cells() {
		findings = append(findings, runCell(cell)...)
	}
	g := grid{{"Cells", "Effects", "False findings"}}
	worst := slices.SortedStableFunc(slices.Values(findings), func(a, b finding) int { return cmp.Compare(b.Rate(), a.Rate()) })
	for _, f := range worst[:worstShown] {
		g = append(g, []string{f.cell.String(), f.Effect, fmt.Sprintf("%s of %d", rate(f.Rate())+"%", f.Samples)})
	}
	return append(g, unanswered(findings)...)
}

// unanswered groups the cells by their fate, and by the effects that meet it if those are withheld.
func unanswered(findings []finding) (rows grid) {
	type group struct {
		cells   []matrix.Cell
		effects []string
	}
	var keys [][2]string
	groups := map[[2]string]*group{}
	for _, f := range findings {
		if f.Fate() == "" {
			continue
		}
		key := [2]string{f.Fate()}
		if f.Fate() == matrix.Withheld {
			key[1] = fmt.Sprint(f.cell.Spec().Jump)
		}
		if groups[key] == nil {
			keys = append(keys, key)
			groups[key] = &group{}
		}
		g := groups[key]
		g.cells = append(g.cells, f.cell)
		if !slices.Contains(g.effects, f.Effect) {
			g.effects = append(g.effects, f.Effect)
		}
	}
	for _, key := range keys {
		rows = append(rows, []string{describe(groups[key].cells), strings.Join(groups[key].effects, ", "), key[0]})
	}
	return rows
}

// describe names the choices that some cells are confined to.
func describe(cells []matrix.Cell) string {
	levels := func(cells []matrix.Cell, factor int) (names []string) {
		for _, cell := range cells {
			if name := cell.Choices()[factor]; !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return names
	}
	var parts []string
	for factor := range cells[0].Choices() {
		if names := levels(cells, factor); len(names) < len(levels(matrix.Cells(), factor)) {
			parts = append(parts, strings.Join(names, " or "))
		}
	}
	return strings.Join(parts, ", ")
}
