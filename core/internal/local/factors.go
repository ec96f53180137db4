package local

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/job"
)

// Factor is a categorical covariate on a window: each row's level, from 0. Every level occurs.
type Factor struct {
	Codes  []int32
	Levels int
	// Nested says that each level lies within one cluster.
	Nested bool
}

// Within reports whether every level of f lies inside one level of outer.
func (f Factor) Within(outer Factor) bool {
	seen := slices.Repeat([]int32{-1}, f.Levels)
	for i, level := range f.Codes {
		if seen[level] < 0 {
			seen[level] = outer.Codes[i]
		} else if seen[level] != outer.Codes[i] {
			return false
		}
	}
	return true
}

// An absorber projects on the indicators of some factors without building them.
//
// The first factor's levels are groups, whose means are removed. The others' indicators D,
// less their group means, go through the inverse of their own small Gram matrix.
type absorber struct {
	window *Window
	groups []int32
	mass   []float64 // Σ k, by group
	// others holds each further factor's codes, numbered on from the last one's.
	others  [][]int32
	levels  int
	inverse []float64 // levels × levels, and zero for an indicator that the others explain
	// free counts, by factor, the indicators that add something to those before them and a constant.
	free []int
}

// effects are a projection's coefficients.
type effects struct{ groups, others []float64 }

func newAbsorber(w *Window, factors []Factor) *absorber {
	a := &absorber{window: w, groups: factors[0].Codes, mass: make([]float64, factors[0].Levels), free: []int{factors[0].Levels - 1}}
	for b := range w.Blocks() {
		addBy(a.mass, a.groups[b.Lo:b.Hi], b.Of(w.K))
	}
	for _, f := range factors[1:] {
		codes := slices.Clone(f.Codes)
		for i := range codes {
			codes[i] += int32(a.levels)
		}
		a.others, a.levels = append(a.others, codes), a.levels+f.Levels
	}
	if a.levels > 0 {
		kept := a.invert()
		for _, f := range factors[1:] {
			a.free = append(a.free, len(slices.DeleteFunc(slices.Clone(kept[:f.Levels]), func(is bool) bool { return !is })))
			kept = kept[f.Levels:]
		}
	}
	return a
}

// terms counts the indicators that add something to a constant.
func (a *absorber) terms() (n int) {
	for _, free := range a.free {
		n += free
	}
	return n
}

// A group is one level's rows, and the weighted means of the indicators that occur in it.
type group struct {
	number  int
	rows    []int32
	present []int32
	means   []float64 // by indicator
}

// eachGroup yields the groups in turn, in one reused value.
func (a *absorber) eachGroup(yield func(*group) bool) {
	ends := make([]int32, len(a.mass)+1)
	for _, g := range a.groups {
		ends[g+1]++
	}
	for g := range a.mass {
		ends[g+1] += ends[g]
	}
	rows, next := make([]int32, len(a.groups)), slices.Clone(ends)
	for i, g := range a.groups {
		rows[next[g]] = int32(i)
		next[g]++
	}
	g := &group{means: make([]float64, a.levels)}
	for g.number = range a.mass {
		g.rows, g.present = rows[ends[g.number]:ends[g.number+1]], g.present[:0]
		for _, codes := range a.others {
			for _, i := range g.rows {
				if g.means[codes[i]] == 0 && a.window.K[i] > 0 {
					g.present = append(g.present, codes[i])
				}
				g.means[codes[i]] += a.window.K[i] / a.mass[g.number]
			}
		}
		if !yield(g) {
			return
		}
		for _, level := range g.present {
			g.means[level] = 0
		}
		a.window.Job.Tick(4*len(g.rows) + len(g.present)*len(g.present))
	}
}

// pivotShare of an indicator's Σ k must be left once the others are removed. Under it lies the rounding of normal equations.
const pivotShare = 1e-9

// invert sets the inverse of Σ k·(D − D̄)(D − D̄)ᵀ by Gauss–Jordan sweeps, and reports which indicators it keeps.
func (a *absorber) invert() (kept []bool) {
	n := a.levels
	gram, sizes := make([]float64, n*n), make([]float64, n)
	row := func(level int32) []float64 { return gram[int(level)*n:][:n] }
	for g := range a.eachGroup {
		for _, i := range g.rows {
			for _, first := range a.others {
				sizes[first[i]] += a.window.K[i]
				for _, second := range a.others {
					row(first[i])[second[i]] += a.window.K[i]
				}
			}
		}
		for _, first := range g.present {
			entries, weight := row(first), a.mass[g.number]*g.means[first]
			for _, second := range g.present {
				entries[second] -= weight * g.means[second]
			}
		}
	}
	kept = make([]bool, n)
	for p := range int32(n) {
		pivots, pivot := row(p), row(p)[p]
		kept[p] = pivot > pivotShare*sizes[p]
		if !kept[p] {
			clear(pivots)
			for other := range int32(n) {
				row(other)[p] = 0
			}
			continue
		}
		pivots[p] = 1
		floats.Scale(1/pivot, pivots)
		for other := range int32(n) {
			if factor := row(other)[p]; other != p && factor != 0 {
				row(other)[p] = 0
				addScaled(row(other), -factor, pivots)
			}
		}
		a.window.Job.Tick(n * n / 4)
	}
	a.inverse = gram
	return kept
}

// form returns each row's leverage in the projection, over its k.
func (a *absorber) form() []float64 {
	form := a.window.Job.Floats(len(a.groups))
	if a.levels == 0 {
		for i, g := range a.groups {
			form[i] = 1 / a.mass[g]
		}
		return form
	}
	row := func(level int32) []float64 { return a.inverse[int(level)*a.levels:][:a.levels] }
	solved := make([]float64, a.levels) // the inverse times the group's means
	for g := range a.eachGroup {
		shared := 1 / a.mass[g.number]
		for _, first := range g.present {
			entries, sum := row(first), 0.0
			for _, second := range g.present {
				sum += entries[second] * g.means[second]
			}
			solved[first], shared = sum, shared+sum*g.means[first]
		}
		for _, i := range g.rows {
			form[i] = shared
			for _, first := range a.others {
				form[i] -= 2 * solved[first[i]]
				for _, second := range a.others {
					form[i] += row(first[i])[second[i]]
				}
			}
		}
	}
	return form
}

// zero returns empty sums for add.
func (a *absorber) zero() effects {
	return effects{make([]float64, len(a.mass)), make([]float64, a.levels)}
}

// of returns one factor's part of the effects.
func (e effects) of(factors []Factor, position int) []float64 {
	if position == 0 {
		return e.groups
	}
	rest := e.others
	for _, f := range factors[1:position] {
		rest = rest[f.Levels:]
	}
	return rest[:factors[position].Levels]
}

// add adds a block's k·z to the sums by level, and overwrites z.
func (a *absorber) add(sums effects, z []float64, b Block) {
	Multiply(z, b.Of(a.window.K))
	addBy(sums.groups, a.groups[b.Lo:b.Hi], z)
	for _, codes := range a.others {
		addBy(sums.others, codes[b.Lo:b.Hi], z)
	}
}

// solve turns those sums into the projection's coefficients, and overwrites them.
func (a *absorber) solve(sums effects) effects {
	e := effects{groups: floats.DivTo(make([]float64, len(a.mass)), sums.groups, a.mass), others: make([]float64, a.levels)}
	if a.levels == 0 {
		return e
	}
	// Taking out the group means leaves the others' right-hand side, and taking out the others then leaves the groups'.
	a.takeOut(effects{make([]float64, len(a.mass)), sums.others}, e)
	for level := range e.others {
		e.others[level] = floats.Dot(a.inverse[level*a.levels:][:a.levels], sums.others)
	}
	clear(e.groups)
	a.takeOut(sums, e)
	floats.DivTo(e.groups, sums.groups, a.mass)
	return e
}

// takeOut removes a fit's own sums from the sums.
func (a *absorber) takeOut(sums, e effects) {
	scratch := make([]float64, job.Chunk)
	for b := range a.window.Blocks() {
		z := scratch[:b.Len()]
		clear(z)
		a.subtract(z, e, b)
		a.add(sums, z, b)
	}
}

// subtract takes a projection's fitted values from a block's z.
func (a *absorber) subtract(z []float64, e effects, b Block) {
	subtractBy(z, a.groups[b.Lo:b.Hi], e.groups)
	for _, codes := range a.others {
		subtractBy(z, codes[b.Lo:b.Hi], e.others)
	}
}
